//! The checks on an assertion, in their order.

use jargate_jose::{Algorithm, Jws, PublicKey};
use jiff::{SignedDuration, Timestamp};

use super::error::AssertionError;
use crate::{
    AuthenticationMethod, Client, ClientKeys, FAPI_ALGORITHMS, Fault, Issuer, Requirement, Requirements,
    credential::{
        findings::{CredentialCheck as Check, Findings},
        report::CredentialReport,
    },
    keys,
    request::{CLOCK_SKEW_SECONDS, audiences, media_type, not_ahead, numeric_date, seconds},
    text,
};

const MAX_LIFETIME_SECONDS: f64 = 3600.0;

/// Everything that an assertion is checked against.
#[derive(Clone, Copy)]
pub struct AssertionContext<'a> {
    pub issuer: &'a Issuer,
    /// The name of the endpoint that is called, such as `token`.
    pub endpoint: &'a str,
    pub now: Timestamp,
    /// The client that the assertion names, if there is one.
    pub client: Option<&'a Client>,
    /// Without them the signature is not checked, and the assertion is refused.
    pub keys: Option<&'a ClientKeys>,
}

/// An assertion that is valid if its `jti` has not been used.
#[derive(Debug)]
pub struct VerifiedAssertion {
    pub jti: String,
    /// When the assertion has expired, so that its `jti` can be forgotten.
    pub worthless_at: Timestamp,
    pub key: PublicKey,
}

/// What the checks found. It gives a [verdict](Self::verdict) or a [report](Self::report).
#[derive(Debug)]
pub struct AssertionExamination {
    findings: Findings<AssertionError>,
    now: Timestamp,
    client_id: Option<String>,
    required: Requirements,
    unmet: Requirements,
    jws: Option<Jws>,
    signer: Option<PublicKey>,
    worthless_at: Option<Timestamp>,
}

/// Runs the pipeline on a `client_assertion`.
pub fn examine_assertion(text: &str, context: AssertionContext<'_>) -> AssertionExamination {
    match Jws::parse(text) {
        Ok(jws) => {
            let client = check_client(&jws, context.client);
            let mut examination = examine_without_client(jws, context);
            let found = "iss and sub name an enabled client that uses private_key_jwt";
            examination.findings.record(Check::Client, client, |()| found.to_owned());
            examination
        }
        Err(cause) => {
            let mut examination = AssertionExamination::new(context);
            examination.findings.fail(Check::Format, Fault::malformed(cause).into());
            examination
        }
    }
}

pub(super) fn examine_without_client(jws: Jws, context: AssertionContext<'_>) -> AssertionExamination {
    let mut examination = AssertionExamination::new(context);
    examination.findings.record(Check::Format, check_not_a_request(&jws), |()| "A compact JWS".to_owned());
    examination.signer = examination.verify_signature(&jws, context.keys);
    examination.validate_claims(&jws, context);
    examination.jws = Some(jws);
    examination
}

impl AssertionExamination {
    fn new(AssertionContext { now, client, .. }: AssertionContext<'_>) -> Self {
        Self {
            findings: Findings::new(),
            now,
            client_id: client.map(|client| client.client_id.clone()),
            required: client.map(Client::requirements).unwrap_or_default(),
            unmet: Requirements::NONE,
            jws: None,
            signer: None,
            worthless_at: None,
        }
    }

    /// Notes whether `requirement` is met, and says whether the assertion has to be refused for it.
    fn breaks(&mut self, requirement: Requirement, is_met: bool) -> bool {
        self.unmet = self.unmet.with_if(requirement, !is_met);
        !is_met && self.required.contains(requirement)
    }

    fn verify_signature(&mut self, jws: &Jws, keys: Option<&ClientKeys>) -> Option<PublicKey> {
        let parsed = jws.alg().parse::<Algorithm>().map_err(|_| Fault::unsupported_algorithm(jws));
        let algorithm = self.findings.record(Check::Algorithm, parsed, |it| format!("{it} is allowed"))?;
        if self.breaks(Requirement::AssertionAlgorithm, FAPI_ALGORITHMS.contains(&algorithm)) {
            self.findings.fail(Check::Algorithm, AssertionError::AlgorithmNotInProfile(algorithm));
        }
        let fitting = keys?.named(jws.kid()).and_then(|named| keys::fitting(&named, algorithm));
        let fitting = self.findings.record(Check::Key, fitting, |_| "The client has a key that fits".to_owned())?;
        let describe =
            |key: &&PublicKey| format!("Verified with the {} key whose thumbprint is {}", key.kind(), key.thumbprint());
        self.findings.record(Check::Signature, keys::signer(&fitting, jws), describe).cloned()
    }

    fn validate_claims(&mut self, jws: &Jws, context: AssertionContext<'_>) {
        let AssertionContext { issuer, now, .. } = context;
        self.findings.record(Check::Audience, check_audience(jws, context), |()| "aud names this server".to_owned());
        if let Some(aud) = jws.claims().get("aud")
            && self.breaks(Requirement::AssertionAudience, aud == issuer.as_str())
        {
            let (actual, expected) = (text::quote(&aud.to_string()), issuer.to_string());
            self.findings.fail(Check::Audience, AssertionError::AudienceNotInProfile { actual, expected });
        }
        let describe = |exp: &f64| format!("exp is {}", text::moment(*exp, now));
        let exp = self.findings.record(Check::Expiry, expiry(jws, now), describe);
        self.worthless_at =
            exp.map(|exp| now + SignedDuration::from_secs_f64(exp - seconds(now) + 2.0 * CLOCK_SKEW_SECONDS));
        let jti = claim(jws, "jti").ok_or(AssertionError::Missing("jti"));
        self.findings.record(Check::Jti, jti, |_| "There is a jti, which can be used only once".to_owned());
    }

    /// The requirements that the assertion does not meet, whether or not the client has them.
    pub fn unmet(&self) -> Requirements {
        self.unmet
    }

    /// Whether newer keys from the client's JWKS URI could change the outcome.
    pub fn might_need_newer_keys(&self) -> bool {
        matches!(self.findings.faults().next(), Some(AssertionError::Jwt(fault)) if fault.might_need_newer_keys())
    }

    /// Records that the `jti` has been spent, which only the database knows.
    pub fn mark_replayed(&mut self) {
        self.findings.fail(Check::Jti, AssertionError::Replayed);
    }

    /// The assertion, if no check failed.
    pub fn verdict(&self) -> Result<VerifiedAssertion, AssertionError> {
        if let Some(fault) = self.findings.faults().next() {
            return Err(fault.clone());
        }
        let verified = || {
            let jti = claim(self.jws.as_ref()?, "jti")?.to_owned();
            Some(VerifiedAssertion { jti, worthless_at: self.worthless_at?, key: self.signer.clone()? })
        };
        verified().ok_or(Fault::NoKeys.into())
    }

    /// Every check, in words.
    pub fn report(&self) -> CredentialReport {
        CredentialReport::new(
            &self.findings,
            self.verdict().is_ok(),
            self.jws.as_ref(),
            self.client_id.clone(),
            self.now,
        )
    }
}

fn claim<'a>(jws: &'a Jws, name: &str) -> Option<&'a str> {
    jws.claims().get(name)?.as_str().filter(|text| !text.is_empty())
}

pub(super) fn subject(jws: &Jws) -> Result<&str, AssertionError> {
    claim(jws, "sub").filter(|sub| claim(jws, "iss") == Some(sub)).ok_or(AssertionError::Subject)
}

/// RFC 9101 section 10.8: both are signed by the same key, so they must not be mistaken for each other.
fn check_not_a_request(jws: &Jws) -> Result<(), AssertionError> {
    let typed_as_request = jws.typ().is_some_and(|typ| media_type(typ) == "oauth-authz-req+jwt");
    if typed_as_request || jws.claims().contains_key("response_type") {
        Err(AssertionError::RequestObject)
    } else {
        Ok(())
    }
}

fn check_client(jws: &Jws, client: Option<&Client>) -> Result<(), AssertionError> {
    let client_id = subject(jws)?;
    match client.filter(|client| client.client_id == client_id) {
        None => Err(Fault::UnknownClient { actual: text::quote(client_id) }.into()),
        Some(client) if !client.enabled => Err(Fault::ClientDisabled.into()),
        Some(client) if client.client_authentication_method != AuthenticationMethod::PrivateKeyJwt => {
            Err(AssertionError::OtherMethod)
        }
        Some(_) => Ok(()),
    }
}

/// OpenID Connect Core names the token endpoint as the audience, whichever endpoint is called.
fn check_audience(
    jws: &Jws,
    AssertionContext { issuer, endpoint, .. }: AssertionContext<'_>,
) -> Result<(), AssertionError> {
    let is_this_server =
        |aud: &&str| issuer.is(aud) || [endpoint, "token"].iter().any(|it| issuer.has_endpoint(it, aud));
    match audiences(jws.claims())? {
        Some(audiences) if audiences.iter().any(is_this_server) => Ok(()),
        _ => Err(AssertionError::Audience(issuer.to_string())),
    }
}

fn expiry(jws: &Jws, now: Timestamp) -> Result<f64, AssertionError> {
    let exp = numeric_date(jws.claims(), "exp")?.ok_or(AssertionError::Missing("exp"))?;
    let remaining = exp - seconds(now);
    if remaining <= -CLOCK_SKEW_SECONDS || remaining > MAX_LIFETIME_SECONDS + CLOCK_SKEW_SECONDS {
        return Err(AssertionError::Expiry(text::moment(exp, now)));
    }
    not_ahead(jws.claims(), now)?;
    Ok(exp)
}
