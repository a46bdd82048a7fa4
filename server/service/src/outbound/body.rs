//! The body of a response, which a host may have compressed.

use std::io::Read;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use jargate_jose::MAX_KEY_SET_BYTES;
use jargate_oauth::text;

use super::error::HttpError;

/// No other response is as large as a key set can be.
pub(super) const MAX_BYTES: usize = MAX_KEY_SET_BYTES;

/// RFC 1952 section 2.3.1. Storage services also serve such files without a `Content-Encoding`.
const GZIP_START: [u8; 2] = [0x1f, 0x8b];

/// The size limit holds for the body as it was sent, and again after inflating. Text is taken as it is, whatever the
/// header says.
pub(super) fn decode(body: Vec<u8>, content_encoding: Option<&str>) -> Result<Vec<u8>, HttpError> {
    let body = within_limit(body)?;
    if body.starts_with(&GZIP_START) {
        return inflate(MultiGzDecoder::new(body.as_slice()));
    }
    match content_encoding.filter(|_| str::from_utf8(&body).is_err()) {
        Some(encoding) if encoding.eq_ignore_ascii_case("deflate") => inflate(ZlibDecoder::new(body.as_slice())),
        Some(encoding) => Err(HttpError::Encoding(text::quote(encoding))),
        None => Ok(body),
    }
}

fn inflate(decoder: impl Read) -> Result<Vec<u8>, HttpError> {
    let mut body = Vec::new();
    decoder.take(MAX_BYTES as u64 + 1).read_to_end(&mut body).map_err(|_| HttpError::Damaged)?;
    within_limit(body)
}

fn within_limit(body: Vec<u8>) -> Result<Vec<u8>, HttpError> {
    if body.len() > MAX_BYTES { Err(HttpError::TooLarge) } else { Ok(body) }
}

#[cfg(test)]
mod tests {
    use flate2::{
        Compression,
        read::{GzEncoder, ZlibEncoder},
    };

    use super::*;

    fn document(length: usize) -> Vec<u8> {
        let mut document = br#"{"keys":[]}"#.to_vec();
        document.resize(length, b' ');
        document
    }

    fn all(mut encoder: impl Read) -> Vec<u8> {
        let mut bytes = Vec::new();
        encoder.read_to_end(&mut bytes).unwrap();
        bytes
    }

    fn gzip(length: usize) -> Vec<u8> {
        all(GzEncoder::new(document(length).as_slice(), Compression::fast()))
    }

    fn message(body: &[u8], encoding: &str) -> String {
        decode(body.to_vec(), Some(encoding)).unwrap_err().to_string()
    }

    #[test]
    fn gzip_is_read_whatever_the_header_says() {
        for encoding in [Some("gzip"), Some("x-gzip"), None] {
            assert_eq!(decode(gzip(100), encoding).unwrap(), document(100), "{encoding:?}");
        }
    }

    #[test]
    fn deflate_is_read() {
        let body = all(ZlibEncoder::new(document(100).as_slice(), Compression::fast()));
        assert_eq!(decode(body, Some("Deflate")).unwrap(), document(100));
    }

    #[test]
    fn plain_json_is_read_under_a_wrong_header() {
        assert_eq!(decode(document(100), Some("UTF-8")).unwrap(), document(100));
    }

    #[test]
    fn the_limit_holds_after_inflating() {
        assert!(decode(gzip(256 * 1024), Some("gzip")).is_ok());
        assert!(message(&gzip(256 * 1024 + 1), "gzip").contains("256 KiB"));
    }

    #[test]
    fn a_damaged_body_or_another_encoding_is_named() {
        assert!(message(&gzip(100)[..20], "gzip").contains("damaged"));
        assert!(message(b"\x0b\x05\x80", "br").contains("'br'"));
    }
}
