//! A JWK Set fetched from a client. Unlike an upload, it is still used if one key is unusable.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::encoding::decode_text;
use crate::excerpt::truncate;
use crate::key::{self, PublicKey, jwk};
use crate::limits::{MAX_KEY_SET_BYTES, MAX_KEYS};

const MAX_SKIPPED: usize = 32;

/// The keys that a JWKS URI served.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeySet {
    /// The keys that can verify a signature. There may be none.
    pub keys: Vec<PublicKey>,
    /// The first 32 of the others.
    pub skipped: Vec<SkippedKey>,
}

/// A key of a set that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SkippedKey {
    /// Its id, truncated if it is long.
    pub kid: Option<String>,
    /// A sentence for the administrator.
    pub reason: String,
}

/// Why a whole document is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KeySetError {
    #[error("The key set is larger than the limit of {} KiB; publish only the keys in use", MAX_KEY_SET_BYTES / 1024)]
    TooLarge,
    #[error("The response is not JSON ({0}); the JWKS URI must serve a JWK Set")]
    NotJson(String),
    #[error("The response has no \"keys\" array; the JWKS URI must serve a JWK Set, such as {{\"keys\": [...]}}")]
    NotASet,
    #[error("The response is a discovery document, not a JWK Set; use the address in its \"jwks_uri\"")]
    Discovery,
    #[error("The key set has {count} usable keys; at most {MAX_KEYS} are accepted, so publish only the keys in use")]
    TooMany { count: usize },
}

/// Reads a fetched JWK Set, each key on its own (RFC 7517 section 5).
pub fn read_key_set(document: &[u8]) -> Result<KeySet, KeySetError> {
    if document.len() > MAX_KEY_SET_BYTES {
        return Err(KeySetError::TooLarge);
    }
    let document: Value =
        serde_json::from_str(&decode_text(document)).map_err(|error| KeySetError::NotJson(error.to_string()))?;
    let Some(entries) = document.get("keys").and_then(Value::as_array) else {
        return Err(if document.get("jwks_uri").is_some() { KeySetError::Discovery } else { KeySetError::NotASet });
    };

    let (mut keys, mut skipped) = (Vec::new(), Vec::new());
    for entry in entries {
        match jwk::read(entry) {
            Ok(key) => keys.push(key),
            Err(reason) if skipped.len() < MAX_SKIPPED => {
                let kid = entry.get("kid").and_then(Value::as_str).filter(|kid| !kid.is_empty()).map(truncate);
                skipped.push(SkippedKey { kid, reason: reason.to_string() });
            }
            Err(_) => {}
        }
    }
    let keys = key::distinct(keys);
    if keys.len() > MAX_KEYS {
        return Err(KeySetError::TooMany { count: keys.len() });
    }
    Ok(KeySet { keys, skipped })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::fixtures::{EC, RSA};
    use crate::testing::merged;

    fn read(entries: Vec<Value>) -> Result<KeySet, KeySetError> {
        read_key_set(json!({ "keys": entries }).to_string().as_bytes())
    }

    #[test]
    fn unusable_keys_are_skipped_with_their_reason() {
        let bad = [
            (json!({ "kid": "a", "use": "enc" }), "encryption"),
            (json!({ "kid": "b", "n": "AQAB" }), "17 bits"),
            (json!({ "kid": "c", "d": "c2VjcmV0" }), "private"),
            (json!({ "kid": "d", "kty": "AKP" }), "AKP"),
        ];
        let entries = bad.iter().map(|(changes, _)| merged(RSA.jwk(), changes));
        let set = read(entries.chain([json!(7), EC.jwk(), EC.jwk()]).collect()).unwrap();
        assert_eq!((set.keys, set.skipped.len()), (vec![EC.public()], 5));
        for (skipped, (changes, words)) in set.skipped.iter().zip(bad) {
            assert_eq!(skipped.kid.as_deref(), changes["kid"].as_str());
            assert!(skipped.reason.contains(words), "{skipped:?}");
            assert!(!skipped.reason.contains("c2VjcmV0"), "{skipped:?}");
        }
    }

    #[test]
    fn the_list_of_skipped_keys_is_bounded() {
        let set = read([vec![json!({ "kid": "k".repeat(500) }); 100], vec![EC.jwk()]].concat()).unwrap();
        assert_eq!((set.keys.len(), set.skipped.len()), (1, MAX_SKIPPED));
        assert_eq!(set.skipped[0].kid, Some("k".repeat(64) + "…"));
    }

    #[test]
    fn a_set_has_at_most_32_usable_keys() {
        let keys = |count| (0..count).map(|n| EC.clone().with_kid(&format!("{n}")).jwk()).chain([json!({})]).collect();
        assert_eq!(read(keys(32)).unwrap().keys.len(), 32);
        assert!(read(keys(33)).unwrap_err().to_string().contains("at most 32"));
    }

    #[test]
    fn a_set_has_at_most_256_kib() {
        let mut document = b"\xef\xbb\xbf{\"keys\":[]}".to_vec();
        document.resize(MAX_KEY_SET_BYTES, b' ');
        assert_eq!(read_key_set(&document), Ok(KeySet::default()));
        document.push(b' ');
        assert!(read_key_set(&document).unwrap_err().to_string().contains("256 KiB"));
    }

    #[test]
    fn other_documents_each_get_their_own_error() {
        assert!(matches!(read_key_set(b"<html>"), Err(KeySetError::NotJson(_))));
        assert_eq!(read_key_set(EC.jwk().to_string().as_bytes()), Err(KeySetError::NotASet));
        assert_eq!(read_key_set(br#"{"jwks_uri":"https://client.example/keys"}"#), Err(KeySetError::Discovery));
    }
}
