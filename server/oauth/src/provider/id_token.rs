//! Validating a provider's ID token (OpenID Connect Core section 3.1.3.7).

use jargate_jose::{Algorithm, JsonObject, Jws, KeySet};
use jiff::Timestamp;
use serde_json::Value;

use super::fault::ProviderFault;
use crate::{
    request::{CLOCK_SKEW_SECONDS, audiences, numeric_date, seconds},
    text,
};

const WHAT: &str = "ID token";
/// OpenID Connect Core section 2.
const MAX_SUBJECT_BYTES: usize = 255;
const JWE_PARTS: usize = 5;
/// Google documents that its tokens may name it without the scheme.
const GOOGLE: (&str, &str) = ("https://accounts.google.com", "accounts.google.com");

/// What an ID token must say.
#[derive(Clone, Copy)]
pub struct ExpectedIdToken<'a> {
    pub issuer: &'a str,
    pub client_id: &'a str,
    pub nonce: &'a str,
    /// The `max_age` that was sent, and when.
    pub max_age: Option<(u64, Timestamp)>,
    pub now: Timestamp,
}

/// An ID token that passed every check.
#[derive(Clone, Debug)]
pub struct IdToken {
    pub(super) subject: String,
    pub(super) claims: JsonObject,
    pub(super) authentication: Authentication,
}

/// When and how a user signed in. What the provider did not say is absent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Authentication {
    pub auth_time: Option<Timestamp>,
    pub acr: Option<String>,
    pub amr: Vec<String>,
}

impl IdToken {
    /// Checks the signature with `keys`, and then the claims.
    pub fn verify(compact: &str, keys: &KeySet, expected: ExpectedIdToken<'_>) -> Result<Self, ProviderFault> {
        if compact.split('.').count() == JWE_PARTS {
            return Err(ProviderFault::EncryptedIdToken);
        }
        let jws = Jws::parse(compact).map_err(|cause| ProviderFault::invalid(WHAT, cause))?;
        check_signature(&jws, keys)?;
        let claims = jws.claims();
        check_issuer(claims, expected.issuer)?;
        check_audience(claims, expected.client_id)?;
        check_times(claims, expected.now)?;
        if string(claims, "nonce") != Some(expected.nonce) {
            return Err(ProviderFault::WrongNonce);
        }
        let authentication = authentication(claims)?;
        check_max_age(&authentication, expected)?;
        Ok(Self { subject: subject(claims)?.to_owned(), authentication, claims: claims.clone() })
    }
}

fn string<'a>(claims: &'a JsonObject, name: &str) -> Option<&'a str> {
    claims.get(name)?.as_str().filter(|text| !text.is_empty())
}

fn quoted(text: Option<&str>) -> String {
    text.map_or_else(|| "absent".to_owned(), text::quote)
}

fn date(claims: &JsonObject, name: &'static str) -> Result<Option<f64>, ProviderFault> {
    numeric_date(claims, name).map_err(|_| ProviderFault::invalid(WHAT, format!("its {name} is not a number")))
}

fn check_signature(jws: &Jws, set: &KeySet) -> Result<(), ProviderFault> {
    if jws.alg().parse::<Algorithm>().is_err() {
        return Err(ProviderFault::UnsupportedAlgorithm { actual: text::quote(jws.alg()) });
    }
    let mut named = set.keys.iter().filter(|key| jws.kid().is_none() || key.kid().is_none() || key.kid() == jws.kid());
    if named.any(|key| jws.verify(key)) {
        return Ok(());
    }
    let known = text::list(set.keys.iter().map(|key| text::quote(key.kid().unwrap_or(key.thumbprint()))));
    Err(ProviderFault::InvalidSignature { actual: quoted(jws.kid()), known })
}

fn check_issuer(claims: &JsonObject, issuer: &str) -> Result<(), ProviderFault> {
    match string(claims, "iss") {
        Some(iss) if iss == issuer || (issuer, iss) == GOOGLE => Ok(()),
        iss => Err(ProviderFault::WrongIssuer { what: WHAT, actual: quoted(iss), expected: text::quote(issuer) }),
    }
}

/// A token with several audiences counts only if it says that it was issued to this one.
fn check_audience(claims: &JsonObject, client_id: &str) -> Result<(), ProviderFault> {
    let wrong = |claim, actual| Err(ProviderFault::WrongAudience { claim, actual, expected: text::quote(client_id) });
    let audiences = audiences(claims).ok().flatten().unwrap_or_default();
    if !audiences.contains(&client_id) {
        return wrong("aud", text::quote(&text::list(audiences)));
    }
    match claims.get("azp").filter(|azp| !azp.is_null()) {
        Some(azp) if azp == client_id => Ok(()),
        None if audiences.iter().all(|audience| *audience == client_id) => Ok(()),
        azp => wrong("azp", quoted(azp.and_then(Value::as_str))),
    }
}

fn check_times(claims: &JsonObject, now: Timestamp) -> Result<(), ProviderFault> {
    let invalid = |claim, date| Err(ProviderFault::InvalidTime { claim, actual: text::moment(date, now) });
    let exp = date(claims, "exp")?.ok_or_else(|| ProviderFault::invalid(WHAT, "it has no exp"))?;
    if exp <= seconds(now) {
        return invalid("exp", exp);
    }
    for claim in ["nbf", "iat", "auth_time"] {
        if let Some(date) = date(claims, claim)?.filter(|date| *date > seconds(now) + CLOCK_SKEW_SECONDS) {
            return invalid(claim, date);
        }
    }
    Ok(())
}

/// Section 3.1.2.1: with `max_age`, the client is owed an `auth_time` that meets it.
fn check_max_age(authentication: &Authentication, expected: ExpectedIdToken<'_>) -> Result<(), ProviderFault> {
    let Some((max_age, sent_at)) = expected.max_age else { return Ok(()) };
    let actual = match authentication.auth_time.map(seconds) {
        Some(time) if seconds(sent_at) - time <= max_age as f64 + CLOCK_SKEW_SECONDS => return Ok(()),
        Some(time) => text::moment(time, expected.now),
        None => quoted(None),
    };
    Err(ProviderFault::MaxAgeNotMet { max_age, actual })
}

fn subject(claims: &JsonObject) -> Result<&str, ProviderFault> {
    let is_usable = |sub: &&str| sub.len() <= MAX_SUBJECT_BYTES && text::name(sub, MAX_SUBJECT_BYTES).is_ok();
    let unusable =
        || ProviderFault::invalid(WHAT, format!("its sub must be a string of 1 to {MAX_SUBJECT_BYTES} bytes"));
    string(claims, "sub").filter(is_usable).ok_or_else(unusable)
}

fn authentication(claims: &JsonObject) -> Result<Authentication, ProviderFault> {
    Ok(Authentication {
        auth_time: date(claims, "auth_time")?.and_then(|time| Timestamp::from_second(time as i64).ok()),
        acr: string(claims, "acr").map(str::to_owned),
        amr: one_or_many(claims.get("amr")).iter().filter_map(Value::as_str).map(str::to_owned).collect(),
    })
}

/// The items of a claim that is a list, or a single item in place of one.
pub(super) fn one_or_many(claim: Option<&Value>) -> &[Value] {
    claim.map_or(&[], |claim| claim.as_array().map_or(std::slice::from_ref(claim), Vec::as_slice))
}
