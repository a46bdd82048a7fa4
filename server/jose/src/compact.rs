//! What the compact forms of JWS and JWE share: dotted base64url parts, the first of them a header.

use serde_json::Value;

use crate::encoding::decode_strict;
use crate::excerpt::Excerpt;
use crate::json::{self, JsonObject, MAX_JSON_DEPTH};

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
    #[error("The header's \"crit\" demands {0}, but no critical extension is supported; leave \"crit\" out")]
    Critical(Excerpt),
}

pub(crate) fn part_count(text: &str) -> usize {
    text.matches('.').count() + 1
}

pub(crate) fn split<'a, const N: usize>(text: &'a str, form: &'static str) -> Result<[&'a str; N], FormatError> {
    let actual = part_count(text);
    if actual != N {
        return Err(FormatError::PartCount { form, expected: N, actual });
    }
    let mut parts = text.split('.');
    Ok(std::array::from_fn(|_| parts.next().unwrap_or_default()))
}

pub(crate) fn decode(encoded: &str, part: &'static str) -> Result<Vec<u8>, FormatError> {
    decode_strict(encoded).ok_or(FormatError::NotBase64 { part })
}

pub(crate) fn decode_object(encoded: &str, part: &'static str) -> Result<JsonObject, FormatError> {
    json::parse_object(&decode(encoded, part)?, part)
}

/// Decodes a protected header: `alg` is a string, `kid` and `typ` are strings if present, and there is no `crit`.
pub(crate) fn decode_header(encoded: &str) -> Result<JsonObject, FormatError> {
    let header = decode_object(encoded, "header")?;
    required_string(&header, "alg")?;
    optional_string(&header, "kid")?;
    optional_string(&header, "typ")?;
    // RFC 7515 section 4.1.11: an extension that is not understood makes the object invalid.
    if let Some(critical) = header.get("crit") {
        let first = critical.get(0).and_then(Value::as_str);
        return Err(FormatError::Critical(first.map_or_else(|| critical.to_string().as_str().into(), Excerpt::from)));
    }
    Ok(header)
}

pub(crate) fn required_string<'a>(header: &'a JsonObject, name: &'static str) -> Result<&'a str, FormatError> {
    optional_string(header, name)?.ok_or(FormatError::MissingHeader { name })
}

pub(crate) fn optional_string<'a>(header: &'a JsonObject, name: &'static str) -> Result<Option<&'a str>, FormatError> {
    match header.get(name) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(text)),
        Some(other) => Err(FormatError::HeaderType { name, expected: "a string", actual: json::type_name(other) }),
    }
}
