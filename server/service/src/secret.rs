//! Random secrets, and the form in which they are stored.

use aws_lc_rs::{
    constant_time,
    digest::{Context, SHA256},
    hmac,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jiff::Timestamp;

use crate::{Error, Result};

/// The length of [`new_secret`], and of the time that [`new_token`] puts before it.
const SECRET_LENGTH: usize = 43;
const TIME_LENGTH: usize = 12;

pub(crate) fn random<const BYTES: usize>() -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    aws_lc_rs::rand::fill(&mut bytes).map_err(Error::internal)?;
    Ok(bytes)
}

/// 256 random bits as text that needs no escaping.
pub fn new_secret() -> Result<String> {
    Ok(BASE64_URL_SAFE_NO_PAD.encode(random::<32>()?))
}

/// A code or an opaque token: the time in hexadecimal, and a secret.
pub(crate) fn new_token(now: Timestamp) -> Result<String> {
    Ok(format!("{:0TIME_LENGTH$x}{}", now.as_millisecond(), new_secret()?))
}

/// What is stored in place of a code or a token: the time that it starts with, and its hash. New ones then share a page
/// of their index, where a hash alone would make the database write a page for each. A JWT has no such time, nor has a
/// token from format 1.
pub(crate) fn token_key(token: &str) -> String {
    let is_time = |start: &&str| start.bytes().all(|byte| byte.is_ascii_hexdigit());
    let time = token.get(..TIME_LENGTH).filter(|_| token.len() == TIME_LENGTH + SECRET_LENGTH).filter(is_time);
    [time.unwrap_or_default(), &hash(token)].concat()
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
    let mut text = String::with_capacity(2 * bytes.len());
    text.extend(bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]).filter_map(|it| char::from_digit(it.into(), 16)));
    text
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
    fn bytes_are_two_digits_each() {
        assert_eq!(hex(&[0x00, 0x0f, 0xa1]), "000fa1");
    }

    #[test]
    fn a_token_is_stored_under_its_time_and_its_hash() {
        let token = new_token(Timestamp::from_millisecond(0x0190_0000_00ff).unwrap()).unwrap();
        assert_eq!(token_key(&token), format!("0190000000ff{}", hash(&token)));
    }

    #[test]
    fn any_other_text_is_stored_under_its_hash() {
        for text in ["a".repeat(43), "\0".repeat(55), format!("a{}", "é".repeat(27)), String::new()] {
            assert_eq!(token_key(&text), hash(&text), "{text:?}");
        }
    }

    #[test]
    fn parts_cannot_run_into_each_other() {
        assert_ne!(hash_parts(&["ab", "c"]), hash_parts(&["a", "bc"]));
    }
}
