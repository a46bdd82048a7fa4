//! The checks on a proof, in their order.

use jargate_jose::{Algorithm, JsonObject, Jws, KeyError, PublicKey};
use jiff::{SignedDuration, Timestamp};

use super::{
    claims::{ProofTarget, check_hash, issued_at, required},
    fault::{MAX_AGE_SECONDS, MAX_PROOF_BYTES, ProofFault},
};
use crate::{
    Client, FAPI_ALGORITHMS, Fault, Issuer, Requirement, Requirements,
    credential::{
        findings::{CredentialCheck as Check, Findings},
        report::{CredentialReport, PROOF_TYPE},
    },
    request::{CLOCK_SKEW_SECONDS, media_type, seconds},
    text,
};

/// Everything that a proof is checked against.
#[derive(Clone, Copy)]
pub struct ProofContext<'a> {
    pub issuer: &'a Issuer,
    pub target: ProofTarget<'a>,
    pub now: Timestamp,
    /// The client whose profile applies.
    pub client: Option<&'a Client>,
}

/// A proof that is valid if its `jti` has not been used.
#[derive(Debug)]
#[non_exhaustive]
pub struct VerifiedProof {
    /// The thumbprint of its key.
    pub jkt: String,
    pub jti: String,
    /// When no replica accepts the proof any more, so that its `jti` can be forgotten.
    pub expires_at: Timestamp,
}

/// What the checks found. It gives a [verdict](Self::verdict) or a [report](Self::report).
#[derive(Debug)]
pub struct ProofExamination {
    findings: Findings<ProofFault>,
    now: Timestamp,
    client_id: Option<String>,
    unmet: Requirements,
    jws: Option<Jws>,
    signer: Option<PublicKey>,
    issued_at: Option<f64>,
}

/// Runs the pipeline on the values of a request's `DPoP` headers, of which there has to be one.
pub fn examine_proof(headers: &[impl AsRef<str>], context: ProofContext<'_>) -> ProofExamination {
    let mut examination = ProofExamination {
        findings: Findings::new(),
        now: context.now,
        client_id: context.client.map(|client| client.client_id.clone()),
        unmet: Requirements::NONE,
        jws: None,
        signer: None,
        issued_at: None,
    };
    let describe = |_: &Jws| format!("A compact JWS with the typ {PROOF_TYPE}");
    let Some(jws) = examination.findings.record(Check::Format, parse(headers), describe) else { return examination };
    if jws.typ().is_none_or(|typ| media_type(typ) != PROOF_TYPE) {
        let actual = jws.typ().map_or_else(|| "absent".to_owned(), text::quote);
        examination.findings.fail(Check::Format, ProofFault::WrongTyp { actual });
    }
    examination.signer = examination.verify_signature(&jws, context.client);
    examination.validate_claims(jws.claims(), context);
    examination.check_access_token(jws.claims(), context.target);
    examination.jws = Some(jws);
    examination
}

impl ProofExamination {
    fn verify_signature(&mut self, jws: &Jws, client: Option<&Client>) -> Option<PublicKey> {
        let parsed = jws.alg().parse::<Algorithm>().map_err(|_| Fault::unsupported_algorithm(jws));
        let algorithm = self.findings.record(Check::Algorithm, parsed, |it| format!("{it} is allowed"));
        let describe =
            |key: &PublicKey| format!("A public {} key whose thumbprint is {}", key.kind(), key.thumbprint());
        let key = self.findings.record(Check::Key, key_of(jws), describe);

        let algorithm = algorithm?;
        self.unmet = self.unmet.with_if(Requirement::ProofAlgorithm, !FAPI_ALGORITHMS.contains(&algorithm));
        if (self.unmet & client.map(Client::requirements).unwrap_or_default()).contains(Requirement::ProofAlgorithm) {
            self.findings.fail(Check::Algorithm, ProofFault::AlgorithmNotInProfile { actual: algorithm });
        }
        let key = key?;
        if !key.fits(algorithm) {
            self.findings.fail(Check::Key, ProofFault::KeyDoesNotFit { algorithm, kind: key.kind() });
            return None;
        }
        self.findings.record(Check::Signature, check_signature(jws, &key), |()| "Verified with that key".to_owned())?;
        Some(key)
    }

    fn validate_claims(&mut self, claims: &JsonObject, ProofContext { issuer, target, now, .. }: ProofContext<'_>) {
        let findings = &mut self.findings;
        findings.record(Check::Method, target.check_method(claims), |method| format!("htm is {method}"));
        findings.record(Check::Url, target.check_url(claims, issuer), |name| format!("htu is the {name} endpoint"));
        self.issued_at =
            findings.record(Check::Expiry, issued_at(claims, now), |iat| format!("iat is {}", text::moment(*iat, now)));
        findings
            .record(Check::Jti, required(claims, "jti"), |_| "There is a jti, which can be used only once".to_owned());
    }

    fn check_access_token(&mut self, claims: &JsonObject, target: ProofTarget<'_>) {
        let ProofTarget::Userinfo { access_token, .. } = target else {
            return self.findings.skip(Check::AccessToken, "This endpoint takes no access token");
        };
        match (required(claims, "ath"), access_token) {
            (Err(fault), _) => self.findings.fail(Check::AccessToken, fault),
            (Ok(_), None) => self.findings.skip(Check::AccessToken, "No access token was given to compare ath with"),
            (Ok(ath), Some(token)) => {
                let describe = |(): &()| "ath is the hash of the access token".to_owned();
                self.findings.record(Check::AccessToken, check_hash(ath, token), describe);
            }
        }
    }

    /// The requirements that the proof does not meet, whether or not the client has them.
    pub fn unmet(&self) -> Requirements {
        self.unmet
    }

    /// Records that the `jti` has been spent, which only the database knows.
    pub fn mark_replayed(&mut self) {
        self.findings.fail(Check::Jti, ProofFault::Replayed);
    }

    /// The proof, if no check failed.
    pub fn verdict(&self) -> Result<VerifiedProof, ProofFault> {
        if let Some(fault) = self.findings.faults().next() {
            return Err(fault.clone());
        }
        // Each missing part comes with a fault. Should one ever not, the proof is still refused.
        let verified = || {
            let remaining = self.issued_at? - seconds(self.now) + MAX_AGE_SECONDS + CLOCK_SKEW_SECONDS;
            Some(VerifiedProof {
                jkt: self.signer.as_ref()?.thumbprint().to_owned(),
                jti: required(self.jws.as_ref()?.claims(), "jti").ok()?.to_owned(),
                expires_at: self.now + SignedDuration::from_secs_f64(remaining),
            })
        };
        verified().ok_or(ProofFault::InvalidSignature)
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

fn parse(headers: &[impl AsRef<str>]) -> Result<Jws, ProofFault> {
    let text = headers.first().map_or("", AsRef::as_ref);
    // A proxy may join repeated headers with a comma (RFC 9110 section 5.3).
    if headers.len() > 1 || text.split(',').filter(|part| part.contains('.')).count() > 1 {
        return Err(ProofFault::SeveralProofs);
    }
    if text.len() > MAX_PROOF_BYTES {
        return Err(ProofFault::TooLarge { actual: text.len() });
    }
    Ok(Jws::parse(text).map_err(Fault::malformed)?)
}

fn key_of(jws: &Jws) -> Result<PublicKey, ProofFault> {
    let jwk = jws.header().get("jwk").filter(|jwk| !jwk.is_null()).ok_or(ProofFault::KeyMissing)?;
    PublicKey::from_header_jwk(jwk).map_err(|error| match error {
        KeyError::Secret(_) => ProofFault::PrivateKey,
        other => ProofFault::UnusableKey { cause: other.to_string() },
    })
}

fn check_signature(jws: &Jws, key: &PublicKey) -> Result<(), ProofFault> {
    match jws.verify(key) {
        true => Ok(()),
        false if jws.has_der_signature() => Err(Fault::DerSignature.into()),
        false => Err(ProofFault::InvalidSignature),
    }
}
