//! The body of a response, which a host may have compressed.

use std::io::Read;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use jargate_jose::{KeySet, KeySetError, MAX_KEY_SET_BYTES, read_key_set};
use jargate_oauth::text;

/// RFC 1952 section 2.3.1. Storage services also serve such files without a `Content-Encoding`.
const GZIP_START: [u8; 2] = [0x1f, 0x8b];

#[derive(Debug, thiserror::Error)]
pub(super) enum BodyError {
    #[error("The compressed response is damaged or incomplete")]
    Damaged,
    #[error(
        "The response is not JSON, and its Content-Encoding is {0}; have the host send it with gzip or uncompressed"
    )]
    Encoding(String),
    #[error(transparent)]
    KeySet(#[from] KeySetError),
}

/// The size limit holds for the body as it was sent, and again after inflating.
pub(super) fn read(body: &[u8], content_encoding: Option<&str>) -> Result<KeySet, BodyError> {
    if body.len() > MAX_KEY_SET_BYTES {
        return Err(KeySetError::TooLarge.into());
    }
    if body.starts_with(&GZIP_START) {
        return inflate(MultiGzDecoder::new(body));
    }
    match (read_key_set(body), content_encoding) {
        (Err(KeySetError::NotJson(_)), Some(encoding)) if encoding.eq_ignore_ascii_case("deflate") => {
            inflate(ZlibDecoder::new(body))
        }
        (Err(KeySetError::NotJson(_)), Some(encoding)) => Err(BodyError::Encoding(text::quote(encoding))),
        (outcome, _) => Ok(outcome?),
    }
}

fn inflate(decoder: impl Read) -> Result<KeySet, BodyError> {
    let mut document = Vec::new();
    // One byte past the limit is enough for the reader to refuse it.
    decoder.take(MAX_KEY_SET_BYTES as u64 + 1).read_to_end(&mut document).map_err(|_| BodyError::Damaged)?;
    Ok(read_key_set(&document)?)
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
        read(body, Some(encoding)).unwrap_err().to_string()
    }

    #[test]
    fn gzip_is_read_whatever_the_header_says() {
        for encoding in [Some("gzip"), Some("x-gzip"), None] {
            assert!(read(&gzip(100), encoding).is_ok(), "{encoding:?}");
        }
    }

    #[test]
    fn deflate_is_read() {
        let body = all(ZlibEncoder::new(document(100).as_slice(), Compression::fast()));
        assert!(read(&body, Some("Deflate")).is_ok());
    }

    #[test]
    fn plain_json_is_read_under_a_wrong_header() {
        assert!(read(&document(100), Some("UTF-8")).is_ok());
    }

    #[test]
    fn the_limit_holds_after_inflating() {
        assert!(read(&gzip(256 * 1024), Some("gzip")).is_ok());
        assert!(message(&gzip(256 * 1024 + 1), "gzip").contains("256 KiB"));
    }

    #[test]
    fn a_damaged_body_or_another_encoding_is_named() {
        assert!(message(&gzip(100)[..20], "gzip").contains("damaged"));
        assert!(message(b"\x0b\x05\x80", "br").contains("'br'"));
    }
}
