//! The `error` values of OAuth 2.0 and OpenID Connect.

use strum::{Display, IntoStaticStr, VariantNames};

/// An error as a client sees it (RFC 6749 sections 4.1.2.1 and 5.2, RFC 6750 section 3.1, RFC 9101 section 6.3,
/// OpenID Connect Core section 3.1.2.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum ErrorCode {
    AccessDenied,
    ConsentRequired,
    InsufficientScope,
    InvalidClient,
    InvalidGrant,
    InvalidRequest,
    InvalidRequestObject,
    InvalidRequestUri,
    InvalidScope,
    InvalidToken,
    LoginRequired,
    RequestUriNotSupported,
    ServerError,
    TemporarilyUnavailable,
    UnauthorizedClient,
    UnsupportedGrantType,
    UnsupportedResponseType,
    /// RFC 9449 section 5.
    InvalidDpopProof,
}

impl ErrorCode {
    /// `sentence` in the characters that RFC 6749 section 5.2 allows in `error_description`.
    pub fn description(sentence: &str) -> String {
        let allowed = |character| match character {
            '"' => '\'',
            '\\' => '/',
            ' '..='~' => character,
            _ => '?',
        };
        sentence.chars().map(allowed).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn descriptions_are_safe_in_a_quoted_header() {
        assert_eq!(ErrorCode::description("a \"b\"\\\r\né"), "a 'b'/???");
    }
}
