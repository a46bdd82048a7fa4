//! Base64, strict for protocol messages and lenient for key files, and the encodings of text.

use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD, URL_SAFE_NO_PAD};
use base64::{Engine, alphabet};

const LENIENT: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));

pub(crate) fn base64url(bytes: impl AsRef<[u8]>) -> String {
    URL_SAFE_NO_PAD.encode(bytes)
}

/// Decodes unpadded, canonical base64url, so that no two texts give the same bytes.
pub(crate) fn decode_strict(text: &str) -> Option<Vec<u8>> {
    URL_SAFE_NO_PAD.decode(text).ok()
}

/// Decodes either alphabet, with or without padding and white space.
pub(crate) fn decode_lenient(text: &str) -> Option<Vec<u8>> {
    let standard = text.split_whitespace().collect::<String>().replace('-', "+").replace('_', "/");
    LENIENT.decode(standard.trim_end_matches('=')).ok()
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

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn decode_text(bytes: &[u8]) -> String {
    let units = bytes.as_chunks::<2>().0;
    let utf16 =
        |unit: fn([u8; 2]) -> u16| String::from_utf16_lossy(&units.iter().copied().map(unit).collect::<Vec<_>>());
    // Keys are ASCII, so nearly every unit of UTF-16 has a zero on the same side.
    let nearly_all = |test: fn(&&[u8; 2]) -> bool| units.iter().filter(test).count() * 10 > units.len() * 9;
    let text = if bytes.starts_with(b"\xff\xfe") || nearly_all(|[_, high]| *high == 0) {
        utf16(u16::from_le_bytes)
    } else if bytes.starts_with(b"\xfe\xff") || nearly_all(|[high, _]| *high == 0) {
        utf16(u16::from_be_bytes)
    } else {
        String::from_utf8_lossy(bytes).into_owned()
    };
    text.replace('\0', "").trim_start_matches('\u{feff}').to_owned()
}
