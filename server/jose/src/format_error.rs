//! Errors in the syntax of a JWS, a JWE or their JSON.

use crate::excerpt::Excerpt;
use crate::limits::MAX_JSON_DEPTH;

/// Why text is not a well-formed JWS, JWE or JSON object.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("A compact {form} has {expected} parts separated by dots, but this text has {actual}")]
    PartCount { form: &'static str, expected: usize, actual: usize },
    #[error("The {part} is not base64url; use only letters, digits, \"-\" and \"_\", with no padding or white space")]
    NotBase64 { part: &'static str },
    #[error("The {part} is not valid JSON: {cause}")]
    NotJson { part: &'static str, cause: String },
    #[error("The {part} is {actual}; it must be a JSON object")]
    NotAnObject { part: &'static str, actual: &'static str },
    #[error("The {part} is nested too deeply; at most {MAX_JSON_DEPTH} levels of JSON are accepted")]
    TooDeep { part: &'static str },
    #[error("The {part} has the member {name} more than once; send each member once")]
    DuplicateMember { part: &'static str, name: Excerpt },
    #[error("The header has no \"{name}\", which is required")]
    MissingHeader { name: &'static str },
    #[error("The header's \"{name}\" is {actual}; it must be {expected}")]
    HeaderType { name: &'static str, expected: &'static str, actual: &'static str },
    #[error("The header's \"crit\" requires {0}, but no critical extension is supported; leave \"crit\" out")]
    Critical(Excerpt),
}
