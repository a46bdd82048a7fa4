//! Encrypted objects in compact form (RFC 7516).

pub(crate) mod content;
pub(crate) mod key_management;

use aws_lc_rs::rand;
use serde_json::Value;
use strum::VariantNames;
use zeroize::Zeroizing;

use self::content::{ContentEncryption, Sealed};
use self::key_management::{KeyManagement, Recipient};
use crate::compact::{self, FormatError};
use crate::excerpt::Excerpt;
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
    sealed: Sealed,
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
        let sealed = Sealed {
            iv: compact::decode(iv, "initialisation vector")?,
            ciphertext: compact::decode(ciphertext, "ciphertext")?,
            tag: compact::decode(tag, "authentication tag")?,
        };
        Ok(Self { header, encoded_header: encoded_header.to_owned(), recipient, encryption, sealed })
    }

    /// The protected header.
    pub fn header(&self) -> &JsonObject {
        &self.header
    }

    /// Decrypts with the key that `kid` names or, without one, with any key that fits.
    ///
    /// Anyone can encrypt, so the plaintext says nothing about its sender.
    pub fn decrypt(&self, keys: &[DecryptionKey]) -> Result<Vec<u8>, JweError> {
        let kid = self.header.get("kid").and_then(Value::as_str);
        keys.iter()
            .filter(|key| kid.is_none_or(|kid| kid == key.kid()))
            .find_map(|key| self.decrypt_with(key))
            .ok_or(JweError::Undecryptable)
    }

    fn decrypt_with(&self, key: &DecryptionKey) -> Option<Vec<u8>> {
        // RFC 7516 section 11.5: carry on with a random key, so that a bad key and a bad tag take the same path.
        let mut random = Zeroizing::new(vec![0; self.encryption.key_len()]);
        rand::fill(&mut random).ok()?;
        let recovered = self.recipient.content_key(key.private(), self.encryption);
        let content_key = recovered.filter(|recovered| recovered.len() == random.len()).unwrap_or(random);
        self.encryption.open(&content_key, self.encoded_header.as_bytes(), &self.sealed).ok()
    }
}
