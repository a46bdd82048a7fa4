//! Encrypted objects in compact form (RFC 7516).

pub(crate) mod content;
pub(crate) mod key_management;

use aws_lc_rs::rand;
use strum::VariantNames;
use zeroize::Zeroizing;

use self::content::{ContentEncryption, EncryptedContent};
use self::key_management::{KeyManagement, Recipient};
use crate::compact;
use crate::excerpt::Excerpt;
use crate::format_error::FormatError;
use crate::json::JsonObject;
use crate::server_key::DecryptionKey;

/// The accepted values of `alg`.
pub const KEY_MANAGEMENT_ALGORITHMS: &[&str] = KeyManagement::VARIANTS;
/// The accepted values of `enc`.
pub const CONTENT_ENCRYPTION_ALGORITHMS: &[&str] = ContentEncryption::VARIANTS;

/// Why an encrypted object is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JweError {
    #[error(transparent)]
    Format(#[from] FormatError),
    #[error("Key management algorithm {0} is not accepted; use one of {all}", all = KEY_MANAGEMENT_ALGORITHMS.join(", "))]
    KeyManagement(Excerpt),
    #[error("Content encryption {0} is not accepted; use one of {all}", all = CONTENT_ENCRYPTION_ALGORITHMS.join(", "))]
    ContentEncryption(Excerpt),
    #[error("Compression (the \"zip\" header) is not accepted; encrypt the object uncompressed")]
    Compressed,
    /// Every cryptographic failure, so that none can serve as an oracle.
    #[error("The object could not be decrypted; encrypt it to a key with \"use\": \"enc\" that this server publishes")]
    Undecryptable,
}

/// A well-formed JWE that uses accepted algorithms.
#[derive(Clone, Debug)]
pub struct Jwe {
    header: JsonObject,
    /// The header as it was sent, which the tag covers.
    encoded_header: String,
    recipient: Recipient,
    encryption: ContentEncryption,
    content: EncryptedContent,
}

impl Jwe {
    /// Whether text has the five parts of a JWE, where a JWS has three.
    pub fn is_compact(text: &str) -> bool {
        compact::part_count(text) == 5
    }

    /// Checks the form and the algorithms. No key is used yet.
    pub fn parse(text: &str) -> Result<Self, JweError> {
        let [encoded_header, encrypted_key, iv, ciphertext, tag] = compact::split(text, "JWE")?;
        let header = compact::decode_header(encoded_header)?;
        let (alg, enc) = (compact::required_string(&header, "alg")?, compact::required_string(&header, "enc")?);
        let management = alg.parse().map_err(|_| JweError::KeyManagement(alg.into()))?;
        let encryption = enc.parse().map_err(|_| JweError::ContentEncryption(enc.into()))?;
        if header.contains_key("zip") {
            return Err(JweError::Compressed);
        }
        let recipient = Recipient::new(management, &header, compact::decode(encrypted_key, "encrypted key")?)?;
        let content = EncryptedContent {
            iv: compact::decode(iv, "initialisation vector")?,
            ciphertext: compact::decode(ciphertext, "ciphertext")?,
            tag: compact::decode(tag, "authentication tag")?,
        };
        Ok(Self { header, encoded_header: encoded_header.to_owned(), recipient, encryption, content })
    }

    /// The protected header.
    pub fn header(&self) -> &JsonObject {
        &self.header
    }

    /// Decrypts with the key that `kid` names or, without one, with any key that fits.
    ///
    /// Anyone can encrypt, so the plaintext says nothing about its sender.
    pub fn decrypt(&self, keys: &[DecryptionKey]) -> Result<Vec<u8>, JweError> {
        let kid = compact::kid(&self.header);
        keys.iter()
            .filter(|key| kid.is_none_or(|kid| kid == key.kid()))
            .find_map(|key| self.decrypt_with(key))
            .ok_or(JweError::Undecryptable)
    }

    fn decrypt_with(&self, key: &DecryptionKey) -> Option<Vec<u8>> {
        // RFC 7516 section 11.5: continue with a random key, so that a bad key and a bad tag take the same path.
        let mut random = Zeroizing::new(vec![0; self.encryption.key_len()]);
        rand::fill(&mut random).ok()?;
        let recovered = self.recipient.content_key(key.private(), self.encryption);
        let content_key = recovered.filter(|recovered| recovered.len() == random.len()).unwrap_or(random);
        self.encryption.decrypt(&content_key, self.encoded_header.as_bytes(), &self.content).ok()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use proptest::prelude::*;
    use proptest::sample::select;
    use serde_json::{Value, json};

    use super::key_management::Mode;
    use super::*;
    use crate::encoding::{base64url, decode_strict};
    use crate::fixtures::{EC, Edit, RSA, seeded};
    use crate::testing::{TestKey, encrypt, encrypt_with_header, merged};
    use crate::{Algorithm, ServerKeyType, generate_private_key};

    const PLAINTEXT: &[u8] = b"header.payload.signature";

    /// An older pair of keys, then the pair that is encrypted to.
    static KEYS: LazyLock<[DecryptionKey; 4]> = LazyLock::new(|| {
        [ServerKeyType::Rsa, ServerKeyType::Ec, ServerKeyType::Rsa, ServerKeyType::Ec]
            .map(|key_type| DecryptionKey::from_pkcs8(&generate_private_key(key_type).unwrap()).unwrap())
    });

    fn encrypted(alg: &str, enc: &str, header: Value) -> String {
        let recipient = match alg.parse::<KeyManagement>().unwrap().mode() {
            Mode::Oaep(_) => &KEYS[2],
            Mode::DirectAgreement | Mode::AgreementWithWrap(_) => &KEYS[3],
        };
        encrypt_with_header(PLAINTEXT, &recipient.published_jwk(), alg, enc, &header)
    }

    fn decrypted(text: &str) -> Result<Vec<u8>, JweError> {
        Jwe::parse(text)?.decrypt(&*KEYS)
    }

    fn pairs() -> impl Iterator<Item = (&'static str, &'static str)> {
        KEY_MANAGEMENT_ALGORITHMS
            .iter()
            .flat_map(|&alg| CONTENT_ENCRYPTION_ALGORITHMS.iter().map(move |&enc| (alg, enc)))
    }

    #[test]
    fn all_30_pairs_decrypt_with_and_without_optional_headers() {
        assert_eq!(pairs().count(), 30);
        for (alg, enc) in pairs() {
            for header in [json!({}), json!({ "kid": null, "cty": null, "apu": "c2hvcA", "apv": "b3A" })] {
                let text = encrypted(alg, enc, header);
                assert!(Jwe::is_compact(&text));
                assert_eq!(decrypted(&text).as_deref(), Ok(PLAINTEXT), "{alg} {enc}");
            }
        }
    }

    #[test]
    fn an_empty_kid_is_absent() {
        assert_eq!(decrypted(&encrypted("ECDH-ES", "A128GCM", json!({ "kid": "" }))).as_deref(), Ok(PLAINTEXT));
    }

    #[test]
    fn a_wrong_key_or_kid_is_undecryptable() {
        for text in [
            encrypted("RSA-OAEP", "A128GCM", json!({ "kid": "unknown" })),
            encrypted("RSA-OAEP", "A128GCM", json!({ "kid": KEYS[0].kid() })),
            encrypted("ECDH-ES", "A128GCM", json!({ "kid": KEYS[2].kid() })),
            encrypt(PLAINTEXT, &RSA.jwk(), "RSA-OAEP-256", "A128CBC-HS256"),
            encrypt(PLAINTEXT, &EC.jwk(), "ECDH-ES+A128KW", "A256GCM"),
        ] {
            assert_eq!(decrypted(&text), Err(JweError::Undecryptable));
        }
    }

    #[test]
    fn a_part_of_the_wrong_length_is_undecryptable() {
        let changes: [fn(&mut Vec<Vec<u8>>); 8] = [
            |parts| parts[1].extend([0; 8]),
            |parts| parts[1] = vec![0; 8],
            |parts| parts[2].push(0),
            |parts| parts[3].clear(),
            |parts| parts[4].truncate(8),
            |parts| parts[4].clear(),
            |parts| {
                let moved = parts[4].remove(0);
                parts[3].push(moved);
            },
            |parts| {
                let moved = parts[3].remove(0);
                parts[2].push(moved);
            },
        ];
        for (alg, enc) in pairs() {
            let text = encrypted(alg, enc, json!({}));
            for change in changes {
                let mut parts = text.split('.').map(|part| decode_strict(part).unwrap()).collect();
                change(&mut parts);
                let altered = parts.iter().map(base64url).collect::<Vec<_>>().join(".");
                assert_eq!(decrypted(&altered), Err(JweError::Undecryptable), "{alg} {enc}");
            }
        }
    }

    #[test]
    fn a_content_key_of_the_wrong_length_is_undecryptable() {
        for alg in ["RSA-OAEP", "ECDH-ES+A256KW"] {
            for (used, claimed) in [("A128GCM", "A256GCM"), ("A256GCM", "A128GCM")] {
                assert_eq!(decrypted(&encrypted(alg, used, json!({ "enc": claimed }))), Err(JweError::Undecryptable));
            }
        }
    }

    #[test]
    fn an_ephemeral_key_off_the_curve_is_undecryptable() {
        let off_curve = merged(EC.jwk(), &json!({ "y": EC.jwk()["x"] }));
        for epk in [off_curve, TestKey::generate(Algorithm::Es384).jwk(), RSA.jwk(), json!({})] {
            assert_eq!(
                decrypted(&encrypted("ECDH-ES", "A128GCM", json!({ "epk": epk }))),
                Err(JweError::Undecryptable)
            );
        }
    }

    #[test]
    fn what_is_not_supported_is_refused_by_name() {
        for (header, words) in [
            (json!({ "alg": "RSA1_5" }), "\"RSA1_5\" is not accepted; use one of RSA-OAEP, "),
            (json!({ "alg": "dir" }), "\"dir\""),
            (json!({ "enc": "XC20P" }), "\"XC20P\""),
            (json!({ "enc": null }), "no \"enc\""),
            (json!({ "zip": "DEF" }), "\"zip\""),
            (json!({ "crit": ["exp"] }), "\"crit\""),
            (json!({ "epk": null }), "no \"epk\""),
            (json!({ "apu": "a=" }), "\"apu\" is not base64url"),
        ] {
            let message = Jwe::parse(&encrypted("ECDH-ES", "A128GCM", header)).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_altered_object_decrypts((alg, enc) in select(pairs().collect::<Vec<_>>()), edit in Edit::any()) {
            let original = encrypted(alg, enc, json!({}));
            let altered = String::from_utf8_lossy(&edit.apply(original.as_bytes())).into_owned();
            prop_assert_eq!(decrypted(&altered).is_ok(), altered == original);
        }

        #[test]
        fn no_arbitrary_parts_decrypt((alg, enc) in select(pairs().collect::<Vec<_>>()), parts: [Vec<u8>; 4]) {
            let header = base64url(json!({ "alg": alg, "enc": enc, "epk": EC.jwk() }).to_string());
            let text = format!("{header}.{}", parts.map(base64url).join("."));
            prop_assert_eq!(decrypted(&text), Err(JweError::Undecryptable));
        }
    }
}
