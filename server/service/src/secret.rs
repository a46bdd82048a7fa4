//! Random secrets, and the form in which they are stored.

use std::fmt::Write;

use aws_lc_rs::{
    constant_time,
    digest::{Context, SHA256},
    hmac,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};

use crate::{Error, Result};

pub(crate) fn random<const BYTES: usize>() -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    aws_lc_rs::rand::fill(&mut bytes).map_err(Error::internal)?;
    Ok(bytes)
}

/// 256 random bits as text that needs no escaping.
pub fn new_secret() -> Result<String> {
    Ok(BASE64_URL_SAFE_NO_PAD.encode(random::<32>()?))
}

/// A client id that nobody has.
pub fn new_client_id() -> Result<String> {
    Ok(hex(&random::<12>()?))
}

/// What is stored in place of a random secret. With 256 bits to guess, a fast hash is enough.
pub(crate) fn hash(secret: &str) -> String {
    hash_parts(&[secret])
}

/// Compares in a time that does not depend on where the two differ.
pub(crate) fn same(a: &str, b: &str) -> bool {
    constant_time::verify_slices_are_equal(a.as_bytes(), b.as_bytes()).is_ok()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::with_capacity(bytes.len() * 2), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

/// A hash of several texts that no other division of the same bytes gives.
pub(crate) fn hash_parts(parts: &[&str]) -> String {
    let mut context = Context::new(&SHA256);
    with_lengths(parts, |bytes| context.update(bytes));
    hex(context.finish().as_ref())
}

/// Like [`hash_parts`], with a key.
pub(crate) fn hmac_parts(key: &hmac::Key, parts: &[&str]) -> hmac::Tag {
    let mut context = hmac::Context::with_key(key);
    with_lengths(parts, |bytes| context.update(bytes));
    context.sign()
}

fn with_lengths(parts: &[&str], mut update: impl FnMut(&[u8])) {
    for part in parts {
        update(&(part.len() as u64).to_be_bytes());
        update(part.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_cannot_run_into_each_other() {
        assert_ne!(hash_parts(&["ab", "c"]), hash_parts(&["a", "bc"]));
    }
}
