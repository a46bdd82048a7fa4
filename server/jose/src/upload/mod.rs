//! Key files as people have them: the format is detected from the content, and the wrapping is ignored.

mod json;
mod pem;
mod secret;
mod ssh;
mod text;

use serde_json::json;

pub use self::secret::may_hold_secret;
pub(crate) use self::text::decode_text;
use crate::key::{self, KeyError, MAX_KEYS, PublicKey, der};

/// The largest accepted key file.
pub const MAX_KEY_FILE_BYTES: usize = 64 * 1024;
/// How often a file may be wrapped in a JSON string or in base64, as secret stores do.
const MAX_WRAPPINGS: usize = 3;

/// Reads the public keys in an uploaded or pasted file: at least one, and none twice.
///
/// It takes PEM, DER or bare base64 of a public key or a certificate (of a chain, the first), a JWK, a JWK Set and
/// OpenSSH keys. A private key anywhere in the file refuses all of it.
pub fn read_keys(file: &[u8]) -> Result<Vec<PublicKey>, KeyError> {
    if file.len() > MAX_KEY_FILE_BYTES {
        return Err(KeyError::TooLarge { bytes: file.len() });
    }
    let keys = key::distinct(read_file(file, MAX_WRAPPINGS)?);
    if keys.len() > MAX_KEYS {
        return Err(KeyError::TooMany { count: keys.len() });
    }
    if write_keys(&keys).len() > MAX_KEY_FILE_BYTES {
        return Err(KeyError::TooLargeToStore);
    }
    Ok(keys)
}

/// Writes keys as a compact JWK Set, from which [`read_keys`] gives the same keys if they are within its limits.
pub fn write_keys(keys: &[PublicKey]) -> String {
    json!({ "keys": keys.iter().map(PublicKey::to_jwk).collect::<Vec<_>>() }).to_string()
}

fn read_file(file: &[u8], wrappings_left: usize) -> Result<Vec<PublicKey>, KeyError> {
    if let Some(secret) = secret::find(file) {
        return Err(secret.into());
    }
    if der::is_der(file) {
        return der::read(file);
    }
    if ssh::is_blob(file) {
        return Ok(vec![ssh::read_blob(file)?]);
    }
    let text = decode_text(file);
    let keys = read_text(&text)?;
    if !keys.is_empty() {
        return Ok(keys);
    }
    let inner = serde_json::from_str(&text).map(String::into_bytes).ok();
    match (inner.or_else(|| text::decode_body(&text::flatten(&text))), wrappings_left.checked_sub(1)) {
        (Some(inner), Some(left)) => read_file(&inner, left),
        _ if text.contains("kty") => Err(KeyError::Damaged("JWK")),
        _ => Err(KeyError::Unrecognised),
    }
}

/// Each reader hands on the text that it has no use for, so that a file can mix formats.
fn read_text(text: &str) -> Result<Vec<PublicKey>, KeyError> {
    let mut keys = Vec::new();
    let rest = json::take_keys(text, &mut keys)?;
    let rest = pem::take_keys(&text::flatten(&rest), &mut keys)?;
    keys.extend(ssh::read_lines(&rest)?);
    Ok(keys)
}
