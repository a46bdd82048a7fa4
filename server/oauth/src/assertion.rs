//! Client authentication with `private_key_jwt` (RFC 7523, OpenID Connect Core section 9).

use jargate_jose::{Algorithm, Jws, PublicKey};
use jiff::{SignedDuration, Timestamp};

use crate::{
    ClientKeys, Fault, Issuer, keys,
    request::{CLOCK_SKEW_SECONDS, audiences, media_type, not_ahead, numeric_date, seconds},
    text,
};

/// The value of `client_assertion_type`.
pub const ASSERTION_TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

const MAX_LIFETIME_SECONDS: f64 = 3600.0;

/// A client assertion that has not been verified.
#[derive(Debug)]
pub struct Assertion(Jws);

/// An assertion that is valid if its `jti` has not been used.
#[derive(Debug)]
pub struct VerifiedAssertion {
    pub jti: String,
    /// When the assertion has expired, so that its `jti` can be forgotten.
    pub worthless_at: Timestamp,
    pub key: PublicKey,
}

/// Why an assertion does not authenticate a client.
#[derive(Debug, thiserror::Error)]
pub enum AssertionError {
    /// A rule that request objects have too.
    #[error(transparent)]
    Jwt(#[from] Fault),
    #[error("This JWT is a request object, which travels through the browser and cannot authenticate a client")]
    RequestObject,
    #[error("The assertion's iss and sub must both be the client id")]
    Subject,
    #[error("The assertion's aud must be the issuer, {0}, or the URL of this endpoint")]
    Audience(String),
    #[error("The assertion needs the claim {0}")]
    Missing(&'static str),
    #[error("The assertion's exp is {0}; it must be in the future and at most an hour ahead")]
    Expiry(String),
}

impl AssertionError {
    /// How to fix it. This is for administrators only, as it can show the client's configuration.
    pub fn advice(&self) -> String {
        let advice = match self {
            Self::Jwt(Fault::Malformed { .. }) => "An assertion is a signed JWT: three base64url parts joined by dots",
            Self::Jwt(fault) => {
                return fault.advice().unwrap_or_else(|| "Correct it where the client signs".to_owned());
            }
            Self::RequestObject => "Have the client sign a separate JWT, without response_type and with the typ JWT",
            Self::Subject => "Have the client put its Client ID in both claims",
            Self::Audience(_) => "Have the client use the issuer from the discovery document, not an internal address",
            Self::Missing(_) => "Have the client send iss, sub, aud, exp and a new jti in each assertion",
            Self::Expiry(_) => {
                "Have the client sign a new assertion for each call, with exp in seconds, and check its clock"
            }
        };
        advice.to_owned()
    }
}

impl Assertion {
    /// Reads the `client_assertion` parameter.
    pub fn parse(compact: &str) -> Result<Self, AssertionError> {
        Ok(Self(Jws::parse(compact).map_err(Fault::malformed)?))
    }

    /// The client that the assertion claims to be from.
    pub fn client_id(&self) -> Result<&str, AssertionError> {
        self.text("sub").filter(|sub| self.text("iss") == Some(sub)).ok_or(AssertionError::Subject)
    }

    /// Checks the assertion for the endpoint named `endpoint`, with the keys of [`Assertion::client_id`].
    pub fn verify(
        &self,
        keys: &ClientKeys,
        issuer: &Issuer,
        endpoint: &str,
        now: Timestamp,
    ) -> Result<VerifiedAssertion, AssertionError> {
        let Self(jws) = self;
        // RFC 9101 section 10.8: both are signed by the same key, so they must not be mistaken for each other.
        let typed_as_request = jws.typ().is_some_and(|typ| media_type(typ) == "oauth-authz-req+jwt");
        if typed_as_request || jws.claims().contains_key("response_type") {
            return Err(AssertionError::RequestObject);
        }
        let algorithm: Algorithm = jws.alg().parse().map_err(|_| Fault::unsupported_algorithm(jws))?;
        let key = keys::signer(&keys::fitting(&keys.named(jws.kid())?, algorithm)?, jws)?;

        // OpenID Connect Core names the token endpoint as the audience, whichever endpoint is called.
        let is_this_server =
            |aud: &&str| issuer.is(aud) || [endpoint, "token"].iter().any(|it| issuer.has_endpoint(it, aud));
        if !audiences(jws.claims())?.is_some_and(|audiences| audiences.iter().any(is_this_server)) {
            return Err(AssertionError::Audience(issuer.to_string()));
        }
        let exp = numeric_date(jws.claims(), "exp")?.ok_or(AssertionError::Missing("exp"))?;
        let remaining = exp - seconds(now);
        if remaining <= -CLOCK_SKEW_SECONDS || remaining > MAX_LIFETIME_SECONDS + CLOCK_SKEW_SECONDS {
            return Err(AssertionError::Expiry(text::moment(exp, now)));
        }
        not_ahead(jws.claims(), now)?;
        let jti = self.text("jti").ok_or(AssertionError::Missing("jti"))?;
        let worthless_at = now + SignedDuration::from_secs_f64(remaining + 2.0 * CLOCK_SKEW_SECONDS);
        Ok(VerifiedAssertion { jti: jti.to_owned(), worthless_at, key: key.clone() })
    }

    fn text(&self, claim: &str) -> Option<&str> {
        self.0.claims().get(claim)?.as_str().filter(|text| !text.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use jargate_jose::testing::TestKey;
    use serde_json::{Value, json};

    use super::*;

    const NOW: i64 = 1_800_000_000;

    fn verify(header: Value, changes: Value) -> Result<VerifiedAssertion, AssertionError> {
        let key = TestKey::generate(Algorithm::Es256);
        let mut claims =
            json!({"iss": "a", "sub": "a", "aud": "https://id.example/oauth", "exp": NOW + 60, "jti": "1"});
        claims.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        let assertion = Assertion::parse(&key.sign_with_header(&header, &claims))?;
        assertion.client_id()?;
        let keys = ClientKeys { uploaded: vec![key.public()], fetched: None };
        assertion.verify(&keys, &"https://id.example".parse().unwrap(), "revoke", Timestamp::from_second(NOW).unwrap())
    }

    #[test]
    fn the_audience_is_the_issuer_or_the_endpoint() {
        for (path, accepted) in [("", true), ("/v1/revoke", true), ("/v1/token", true), ("/v1/authorize", false)] {
            let outcome = verify(json!({}), json!({"aud": format!("https://id.example/oauth{path}")}));
            assert_eq!(outcome.is_ok(), accepted, "{path}");
        }
    }

    #[test]
    fn exp_is_at_most_an_hour_ahead_with_a_minute_of_leeway() {
        for (ahead, accepted) in [(-60, false), (-59, true), (3660, true), (3661, false)] {
            assert_eq!(verify(json!({}), json!({"exp": NOW + ahead})).is_ok(), accepted, "{ahead}");
        }
    }

    #[test]
    fn a_request_object_is_no_assertion() {
        let by_claim = verify(json!({}), json!({"response_type": "code"}));
        let by_type = verify(json!({"typ": "application/OAuth-Authz-Req+JWT"}), json!({}));
        assert!(matches!(by_claim, Err(AssertionError::RequestObject)));
        assert!(matches!(by_type, Err(AssertionError::RequestObject)));
    }

    #[test]
    fn every_claim_is_needed() {
        for claim in ["iss", "sub", "aud", "exp", "jti"] {
            assert!(verify(json!({}), json!({claim: null})).is_err(), "{claim}");
        }
    }
}
