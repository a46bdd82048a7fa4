//! The claims that tie a proof to one call (RFC 9449 section 4.3).

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::JsonObject;
use jiff::Timestamp;
use url::{Position, Url};

use super::fault::{MAX_AGE_SECONDS, ProofFault};
use crate::{
    Fault, Issuer,
    request::{CLOCK_SKEW_SECONDS, not_ahead, numeric_date, seconds},
    text,
};

/// The call that a proof is for.
#[derive(Clone, Copy)]
pub enum ProofTarget<'a> {
    Token,
    Par,
    /// Only the inspector has no access token to compare `ath` with.
    Userinfo {
        method: &'a str,
        access_token: Option<&'a str>,
    },
}

impl<'a> ProofTarget<'a> {
    /// Whether a proof with these claims has this endpoint as its `htu`.
    pub fn is_named_in(self, claims: &JsonObject, issuer: &Issuer) -> bool {
        self.check_url(claims, issuer).is_ok()
    }

    fn endpoint(self) -> &'static str {
        match self {
            Self::Token => "token",
            Self::Par => "par",
            Self::Userinfo { .. } => "userinfo",
        }
    }

    pub(super) fn check_method(self, claims: &JsonObject) -> Result<&'a str, ProofFault> {
        let expected = match self {
            Self::Token | Self::Par => "POST",
            Self::Userinfo { method, .. } => method,
        };
        match required(claims, "htm")? {
            htm if htm == expected => Ok(expected),
            htm => Err(ProofFault::WrongMethod { actual: text::quote(htm), expected: expected.to_owned() }),
        }
    }

    /// `htu` is normalized, and compared without its query and fragment. The request's `Host` header plays no part.
    pub(super) fn check_url(self, claims: &JsonObject, issuer: &Issuer) -> Result<&'static str, ProofFault> {
        let (htu, endpoint) = (required(claims, "htu")?, self.endpoint());
        if Url::parse(htu).is_ok_and(|url| issuer.has_endpoint(endpoint, &url[..Position::AfterPath])) {
            return Ok(endpoint);
        }
        Err(ProofFault::WrongUrl { actual: text::quote(htu), expected: issuer.endpoint(endpoint) })
    }
}

pub(super) fn required<'a>(claims: &'a JsonObject, claim: &'static str) -> Result<&'a str, ProofFault> {
    let value =
        claims.get(claim).filter(|value| !value.is_null() && *value != "").ok_or(ProofFault::ClaimMissing { claim })?;
    Ok(value.as_str().ok_or_else(|| Fault::invalid_value(claim, value, "a string"))?)
}

/// `iat`, if the proof can be used now.
pub(super) fn issued_at(claims: &JsonObject, now: Timestamp) -> Result<f64, ProofFault> {
    let iat = numeric_date(claims, "iat")?.ok_or(ProofFault::ClaimMissing { claim: "iat" })?;
    not_ahead(claims, now)?;
    if seconds(now) - iat > MAX_AGE_SECONDS {
        return Err(ProofFault::TooOld { actual: text::moment(iat, now) });
    }
    match numeric_date(claims, "exp")? {
        Some(exp) if exp + CLOCK_SKEW_SECONDS <= seconds(now) => {
            Err(ProofFault::Expired { actual: text::moment(exp, now) })
        }
        _ => Ok(iat),
    }
}

pub(super) fn check_hash(ath: &str, access_token: &str) -> Result<(), ProofFault> {
    let expected = BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, access_token.as_bytes()));
    if ath == expected { Ok(()) } else { Err(ProofFault::WrongAccessTokenHash) }
}
