//! The `Authorization` and `DPoP` headers.

use axum::http::{HeaderMap, header};
use base64::{Engine, prelude::BASE64_STANDARD_NO_PAD};
use jargate_service::BasicCredentials;

/// What a 401 asks for where Basic credentials are expected.
pub(crate) const BASIC_CHALLENGE: &str = "Basic realm=\"Jargate\"";
/// What a 401 asks for where an access token is expected. RFC 6750 section 3 requires at least one parameter.
pub(crate) const BEARER_CHALLENGE: &str = "Bearer realm=\"Jargate\"";

/// RFC 7617. The text is UTF-8, or else ISO-8859-1, which Python's clients send.
pub(crate) fn basic(headers: &HeaderMap) -> Option<BasicCredentials> {
    let bytes = BASE64_STANDARD_NO_PAD.decode(with_scheme(headers, "Basic")?.trim_end_matches('=')).ok()?;
    let decoded =
        String::from_utf8(bytes).unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect());
    let (id, secret) = decoded.split_once(':')?;
    Some(BasicCredentials { id: id.to_owned(), secret: secret.to_owned() })
}

/// Whether there is a Basic header, readable or not.
pub(crate) fn has_basic_scheme(headers: &HeaderMap) -> bool {
    with_scheme(headers, "Basic").is_some()
}

/// RFC 6750 section 2.1.
pub(crate) fn bearer(headers: &HeaderMap) -> Option<&str> {
    with_scheme(headers, "Bearer")
}

/// RFC 9449 section 7.1.
pub(crate) fn dpop(headers: &HeaderMap) -> Option<&str> {
    with_scheme(headers, "DPoP")
}

/// The value of each `DPoP` header. One that is not text is kept, to be refused as a proof.
pub(crate) fn dpop_proofs(headers: &HeaderMap) -> Vec<String> {
    headers.get_all("dpop").iter().map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned()).collect()
}

/// A client that adds a header to a left-over one sends two.
fn with_scheme<'a>(headers: &'a HeaderMap, expected: &str) -> Option<&'a str> {
    headers.get_all(header::AUTHORIZATION).iter().find_map(|value| {
        let (scheme, credentials) = value.to_str().ok()?.split_once(' ')?;
        scheme.eq_ignore_ascii_case(expected).then(|| credentials.trim())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn basic_credentials_are_found_beside_a_bearer_header() {
        let values = ["Bearer old", "basic YTpi"].map(|value| (header::AUTHORIZATION, value.parse().unwrap()));
        let BasicCredentials { id, secret } = basic(&HeaderMap::from_iter(values)).unwrap();
        assert_eq!([id, secret], ["a", "b"]);
    }
}
