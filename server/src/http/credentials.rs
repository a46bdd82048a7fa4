//! The `Authorization` header.

use axum::http::{HeaderMap, header};
use base64::{Engine, prelude::BASE64_STANDARD};
use jargate_service::BasicCredentials;

/// What a 401 asks for where Basic credentials are expected.
pub(crate) const BASIC_CHALLENGE: &str = "Basic realm=\"Jargate\"";

/// RFC 7617.
pub(crate) fn basic(headers: &HeaderMap) -> Option<BasicCredentials> {
    let decoded = String::from_utf8(BASE64_STANDARD.decode(with_scheme(headers, "Basic")?).ok()?).ok()?;
    let (id, secret) = decoded.split_once(':')?;
    Some(BasicCredentials { id: id.to_owned(), secret: secret.to_owned() })
}

/// RFC 6750 section 2.1.
pub(crate) fn bearer(headers: &HeaderMap) -> Option<&str> {
    with_scheme(headers, "Bearer")
}

fn with_scheme<'a>(headers: &'a HeaderMap, expected: &str) -> Option<&'a str> {
    let (scheme, credentials) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case(expected).then(|| credentials.trim())
}
