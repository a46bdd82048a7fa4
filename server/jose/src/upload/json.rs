//! JWKs, JWK Sets and arrays of JWKs in an uploaded file.

use serde_json::{Deserializer, Value};

use super::text::tidy;
use crate::key::{KeyError, PublicKey, jwk};

/// Adds the keys of all JSON in `text` to `keys`, and returns the text around it.
pub(super) fn take_keys(text: &str, keys: &mut Vec<PublicKey>) -> Result<String, KeyError> {
    // Valid JSON is not tidied, so that a `kid` keeps every character.
    if let Some(found) = serde_json::from_str(text).ok().as_ref().and_then(read_value) {
        keys.extend(found?);
        return Ok(String::new());
    }
    let is_json = |text: &str| text.contains("\"kty\"") || text.contains("\"keys\"");
    let tidied = tidy(text);
    if !is_json(&tidied) {
        return Ok(text.to_owned());
    }
    let mut found = Vec::new();
    let rest = scan(text, &mut found).ok().filter(|_| is_json(text) && !found.is_empty());
    if let Some(rest) = rest.filter(|rest| !is_json(&tidy(rest))) {
        keys.extend(found);
        return Ok(rest);
    }
    scan(&tidied, keys)
}

fn scan(mut text: &str, keys: &mut Vec<PublicKey>) -> Result<String, KeyError> {
    let mut around = String::new();
    while let Some((before, json)) = next_opening(text).and_then(|start| text.split_at_checked(start)) {
        around.push_str(before);
        let mut values = Deserializer::from_str(json).into_iter::<Value>();
        let value = values.next().transpose().map_err(|error| KeyError::Json(error.to_string()))?;
        let consumed = match value.as_ref().and_then(read_value) {
            Some(found) => {
                keys.extend(found?);
                values.byte_offset()
            }
            // Other JSON may have keys further in, as a client registration has.
            None => 1,
        };
        text = json.get(consumed..).unwrap_or_default();
    }
    Ok(around + text)
}

/// Where an object or an array of objects starts. Brackets in prose are passed over.
fn next_opening(text: &str) -> Option<usize> {
    let opens = |&(at, bracket): &(usize, &str)| {
        let next = if bracket == "{" { '"' } else { '{' };
        text.get(at + 1..)
            .is_some_and(|rest| rest.trim_start_matches(|c: char| c == '>' || c.is_whitespace()).starts_with(next))
    };
    text.match_indices(['{', '[']).find(opens).map(|(at, _)| at)
}

/// `None` if the value is no JWK, JWK Set or array of JWKs.
fn read_value(value: &Value) -> Option<Result<Vec<PublicKey>, KeyError>> {
    let is_jwk = |value: &Value| value.get("kty").is_some();
    match value.get("keys").and_then(Value::as_array) {
        Some(entries) => Some(read_set(entries)),
        None if is_jwk(value) => Some(jwk::read(value).map(|key| vec![key])),
        None => value.as_array().filter(|entries| entries.iter().any(is_jwk)).map(|entries| read_set(entries)),
    }
}

/// Sets often publish an encryption key beside the signing key, so those are passed over. Any other fault counts.
fn read_set(entries: &[Value]) -> Result<Vec<PublicKey>, KeyError> {
    let count = entries.len();
    let mut keys = Vec::new();
    let mut if_none = KeyError::EmptySet;
    for (entry, position) in entries.iter().zip(1..) {
        match jwk::read(entry) {
            Ok(key) => keys.push(key),
            Err(cause @ KeyError::ForEncryption(_)) => if_none = cause,
            Err(cause) if count == 1 => return Err(cause),
            Err(cause) => return Err(KeyError::InSet { position, count, cause: Box::new(cause) }),
        }
    }
    if keys.is_empty() { Err(if_none) } else { Ok(keys) }
}
