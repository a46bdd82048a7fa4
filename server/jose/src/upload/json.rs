//! JWKs, JWK Sets and arrays of JWKs in an uploaded file.

use serde_json::{Deserializer, Value};

use super::text::normalize;
use crate::key::{KeyError, PublicKey, jwk};

/// The keys of all JSON in `text`, and the text around it.
pub(super) fn take_keys(text: &str) -> Result<(Vec<PublicKey>, String), KeyError> {
    let normalized = normalize(text);
    if !["kty", "keys", "crv", "n"].iter().any(|name| normalized.contains(&format!("\"{name}\""))) {
        return Ok((Vec::new(), text.to_owned()));
    }
    // Normalized text is tried second, so that a `kid` in valid JSON keeps every character.
    scan(text).or_else(|_| scan(&normalized))
}

fn scan(mut text: &str) -> Result<(Vec<PublicKey>, String), KeyError> {
    let mut keys = Vec::new();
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
    around.push_str(text);
    if normalize(&around).contains("\"kty\"") { Err(KeyError::Damaged("JWK")) } else { Ok((keys, around)) }
}

/// Where an object or an array of objects starts. Brackets in prose are skipped.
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
    let is_jwk = |value: &Value| {
        let has = |name| value.get(name).is_some();
        has("kty") || has("crv") || (has("n") && has("e"))
    };
    match value.get("keys").and_then(Value::as_array) {
        Some(entries) => Some(read_set(entries)),
        None if is_jwk(value) => Some(jwk::read(value).map(|key| vec![key])),
        None => value.as_array().filter(|entries| entries.iter().any(is_jwk)).map(|entries| read_set(entries)),
    }
}

/// Sets often publish an encryption key beside the signing key, so those are skipped. Any other error fails the file.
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

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::fixtures::{EC, RSA, assert_reads, assert_refuses};
    use crate::testing::merged;

    #[test]
    fn sets_and_arrays_are_found_also_inside_other_text() {
        let set = json!({ "keys": [RSA.jwk(), EC.jwk()] });
        for file in [
            set.to_string(),
            set["keys"].to_string(),
            json!({ "client_name": "Shop", "jwks": set }).to_string(),
            format!("Hi [team], here's the {{new}} set:\n{set:#}\nRegards"),
        ] {
            assert_reads(file, &[&RSA, &EC]);
        }
    }

    #[test]
    fn an_encryption_key_is_skipped_if_a_signing_key_remains() {
        let encryption = merged(RSA.jwk(), &json!({ "use": "enc" }));
        assert_reads(json!({ "keys": [encryption, EC.jwk()] }).to_string(), &[&EC]);
        assert_refuses(json!({ "keys": [encryption] }).to_string(), "encryption");
    }

    #[test]
    fn any_other_bad_key_fails_the_set_and_is_named() {
        let weak = merged(RSA.jwk(), &json!({ "n": "AQAB" }));
        assert_refuses(json!({ "keys": [EC.jwk(), weak] }).to_string(), "Key 2 of 2: RSA key has 17 bits");
        assert_refuses(r#"{"keys":[]}"#, "no keys");
    }

    #[test]
    fn a_jwk_without_its_type_is_refused_for_that() {
        for key in [&RSA, &EC] {
            assert_refuses(merged(key.jwk(), &json!({ "kty": null })).to_string(), "no \"kty\"");
        }
    }

    #[test]
    fn a_cut_set_does_not_give_its_whole_keys() {
        let set = json!({ "keys": [RSA.jwk(), EC.jwk()] }).to_string();
        assert_refuses(&set[..set.len() - 20], "not valid JSON");
        assert_refuses(&set[12..], "damaged");
    }
}
