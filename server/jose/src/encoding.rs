//! Base64, strict for protocol messages and forgiving for key files.

use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD, URL_SAFE_NO_PAD};
use base64::{Engine, alphabet};

const FORGIVING: GeneralPurpose =
    GeneralPurpose::new(&alphabet::STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));

pub(crate) fn base64url(bytes: impl AsRef<[u8]>) -> String {
    URL_SAFE_NO_PAD.encode(bytes)
}

/// Decodes unpadded, canonical base64url, so that no two texts give the same bytes.
pub(crate) fn decode_strict(text: &str) -> Option<Vec<u8>> {
    URL_SAFE_NO_PAD.decode(text).ok()
}

/// Decodes either alphabet, with or without padding and white space.
pub(crate) fn decode_forgiving(text: &str) -> Option<Vec<u8>> {
    let standard = text.split_whitespace().collect::<String>().replace('-', "+").replace('_', "/");
    FORGIVING.decode(standard.trim_end_matches('=')).ok()
}

/// Whether a character is a digit of either alphabet.
pub(crate) fn is_base64_digit(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '-' | '_')
}

/// A PEM block (RFC 7468).
pub(crate) fn pem(label: &str, der: &[u8]) -> String {
    const BYTES_PER_LINE: usize = 48;
    let body: String = der.chunks(BYTES_PER_LINE).map(|line| STANDARD.encode(line) + "\n").collect();
    format!("-----BEGIN {label}-----\n{body}-----END {label}-----\n")
}
