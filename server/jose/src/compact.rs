//! What the compact forms of JWS and JWE share: dotted base64url parts, the first of them a header.

use serde_json::Value;

use crate::encoding::decode_strict;
use crate::excerpt::Excerpt;
use crate::format_error::FormatError;
use crate::json::{self, JsonObject};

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

/// The header's `kid`. Some libraries send an empty one for a key that has no id.
pub(crate) fn kid(header: &JsonObject) -> Option<&str> {
    header.get("kid").and_then(Value::as_str).filter(|kid| !kid.is_empty())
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
