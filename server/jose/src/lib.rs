//! Public keys, JWS and JWE for Jargate. This crate does no I/O, and all of its cryptography is AWS-LC's.
//!
//! - [`read_keys`] reads a key file that an administrator supplied, and [`read_key_set`] a fetched JWK Set.
//! - [`Jws`] parses and verifies a signed object, and [`Jwe`] decrypts an encrypted one.
//! - [`SigningKey`] and [`DecryptionKey`] are the server's own keys.

mod algorithm;
mod compact;
mod encoding;
mod excerpt;
#[cfg(test)]
mod fixtures;
mod format_error;
mod json;
mod jwe;
mod jws;
mod key;
mod key_set;
mod limits;
mod server_key;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod upload;

pub use algorithm::{Algorithm, AlgorithmError, Curve, KeyKind};
pub use excerpt::Excerpt;
pub use format_error::FormatError;
pub use json::{JsonObject, parse_json_object};
pub use jwe::{CONTENT_ENCRYPTION_ALGORITHMS, Jwe, JweError, KEY_MANAGEMENT_ALGORITHMS};
pub use jws::Jws;
pub use key::{Certificate, KeyError, PublicKey, Secret};
pub use key_set::{KeySet, KeySetError, SkippedKey, read_key_set};
pub use limits::{MAX_JSON_DEPTH, MAX_KEY_FILE_BYTES, MAX_KEY_SET_BYTES, MAX_KEYS};
pub use server_key::{DecryptionKey, ServerKeyError, ServerKeyType, SigningKey, generate_private_key};
pub use upload::{may_hold_secret, read_keys, write_keys};
