//! The registered JWT claims: the checks `expiry`, `issuer` and `audience`, and strict mode.

use jargate_jose::JsonObject;
use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

use super::{
    check::Check,
    examination::{Context, Examination, SingleUse},
    options::Source,
};
use crate::{Fault, Issuer, Requirement, text};

/// How far ahead a client's clock may run.
pub(crate) const CLOCK_SKEW_SECONDS: f64 = 60.0;

/// The most from `nbf` to `exp`, in strict mode and under FAPI 2.0 Message Signing (section 5.3.1).
pub(super) const STRICT_LIFETIME_SECONDS: f64 = 3600.0;

impl Examination {
    pub(super) fn validate_claims(&mut self, claims: &JsonObject, client_id: Option<&str>, context: Context<'_>) {
        let Context { issuer, now, client, .. } = context;
        self.findings.record(Check::Expiry, not_expired(claims, now).and_then(|()| not_ahead(claims, now)));
        if let Some(client_id) = client_id {
            self.findings.record(Check::Issuer, check_issuer(claims, client_id));
        }
        self.require_message_signing_claims(claims);
        let may_be_missing = client.is_some_and(|client| client.jar_allow_missing_audience);
        self.findings.record(Check::Audience, check_audience(claims, issuer, may_be_missing));

        if client.is_some_and(|client| client.jar_strict) {
            let expires_at = self.findings.record(Check::Expiry, strict_expiry(claims, now));
            let jti = Source::Object(claims)
                .text("jti")
                .and_then(|jti| jti.ok_or(Fault::StrictClaimMissing { claim: "jti" }));
            let jti = self.findings.record(Check::Parameters, jti);
            self.single_use =
                jti.zip(expires_at).map(|(jti, expires_at)| SingleUse { jti: jti.into_owned(), expires_at });
        }
    }

    fn require_message_signing_claims(&mut self, claims: &JsonObject) {
        for (claim, check) in [("exp", Check::Expiry), ("nbf", Check::Expiry), ("aud", Check::Audience)] {
            let is_present = claims.get(claim).is_some_and(|value| !value.is_null());
            self.findings
                .require(Requirement::ObjectClaims, is_present, check, || Fault::ProfileClaimMissing { claim });
        }
        let date = |claim| claims.get(claim)?.as_f64();
        if let Some((exp, nbf)) = date("exp").zip(date("nbf")) {
            let too_long = || Fault::ProfileLifetimeTooLong {
                actual: lifetime(nbf, exp),
                in_milliseconds: looks_like_milliseconds(exp),
            };
            self.findings.require(
                Requirement::ObjectClaims,
                exp - nbf <= STRICT_LIFETIME_SECONDS,
                Check::Expiry,
                too_long,
            );
        }
    }
}

/// `time` as a JWT counts it.
pub(crate) fn seconds(time: Timestamp) -> f64 {
    time.as_duration().as_secs_f64()
}

/// Whether a numeric date only makes sense when read as milliseconds: as seconds it is past the year 5000.
pub(super) fn looks_like_milliseconds(date: f64) -> bool {
    date > 1e11
}

pub(crate) fn numeric_date(claims: &JsonObject, name: &'static str) -> Result<Option<f64>, Fault> {
    let read =
        |value: &Value| value.as_f64().ok_or_else(|| Fault::invalid_value(name, value, "a JSON number of seconds"));
    claims.get(name).filter(|value| !value.is_null()).map(read).transpose()
}

fn not_expired(claims: &JsonObject, now: Timestamp) -> Result<(), Fault> {
    match numeric_date(claims, "exp")? {
        Some(exp) if exp <= seconds(now) => Err(Fault::Expired { actual: text::moment(exp, now) }),
        _ => Ok(()),
    }
}

pub(crate) fn not_ahead(claims: &JsonObject, now: Timestamp) -> Result<(), Fault> {
    for claim in ["nbf", "iat"] {
        if let Some(date) = numeric_date(claims, claim)?.filter(|date| *date > seconds(now) + CLOCK_SKEW_SECONDS) {
            let in_milliseconds = looks_like_milliseconds(date);
            return Err(Fault::NotYetValid { claim, actual: text::moment(date, now), in_milliseconds });
        }
    }
    Ok(())
}

/// The time at which a strict client's object expires.
fn strict_expiry(claims: &JsonObject, now: Timestamp) -> Result<Timestamp, Fault> {
    let required = |claim| numeric_date(claims, claim)?.ok_or(Fault::StrictClaimMissing { claim });
    let (exp, nbf) = (required("exp")?, required("nbf")?);
    if exp - nbf > STRICT_LIFETIME_SECONDS {
        return Err(Fault::LifetimeTooLong {
            actual: lifetime(nbf, exp),
            in_milliseconds: looks_like_milliseconds(exp),
        });
    }
    let remaining = (exp - seconds(now)).clamp(0.0, STRICT_LIFETIME_SECONDS + CLOCK_SKEW_SECONDS);
    Ok(now + SignedDuration::from_secs_f64(remaining))
}

fn lifetime(nbf: f64, exp: f64) -> String {
    format!("{} seconds", (exp - nbf).ceil() as u64)
}

fn check_issuer(claims: &JsonObject, client_id: &str) -> Result<(), Fault> {
    match Source::Object(claims).text_as_sent("iss")? {
        Some(iss) if iss != client_id => {
            Err(Fault::WrongIssuer { actual: text::quote(&iss), expected: text::quote(client_id) })
        }
        _ => Ok(()),
    }
}

/// The values of `aud`, if it is present.
pub(crate) fn audiences(claims: &JsonObject) -> Result<Option<Vec<&str>>, Fault> {
    let Some(aud) = claims.get("aud").filter(|aud| !aud.is_null()) else { return Ok(None) };
    let values = aud.as_array().map_or(std::slice::from_ref(aud), Vec::as_slice);
    let audiences: Option<Vec<&str>> = values.iter().map(Value::as_str).collect();
    audiences.map(Some).ok_or_else(|| Fault::invalid_value("aud", aud, "a string or an array of strings"))
}

fn check_audience(claims: &JsonObject, issuer: &Issuer, may_be_missing: bool) -> Result<(), Fault> {
    match audiences(claims)? {
        None if may_be_missing => Ok(()),
        None => Err(Fault::AudienceMissing { expected: issuer.to_string() }),
        Some(audiences) if audiences.iter().any(|aud| issuer.is(aud)) => Ok(()),
        Some(audiences) => Err(Fault::WrongAudience {
            actual: text::quote(&audiences.join(", ")),
            expected: issuer.to_string(),
            is_endpoint: audiences
                .iter()
                .any(|aud| ["authorize", "par", "token"].iter().any(|it| issuer.has_endpoint(it, aud))),
        }),
    }
}
