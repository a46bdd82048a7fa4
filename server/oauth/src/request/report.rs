//! The inspector's view of an examination: every check, in words.

use std::collections::BTreeMap;

use jargate_jose::{Algorithm, JsonObject, PublicKey};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use super::{
    check::Check,
    claims::looks_like_milliseconds,
    examination::{Context, Examination},
    pipeline::examine,
};
use crate::{
    Client, ClientKeys, Encryption, Issuer, Parameters,
    fault::{CHALLENGE_OUTSIDE, MILLISECONDS},
    text,
};

/// What the authorization endpoint does with a request, and why.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Report {
    /// Whether the endpoint accepts the request.
    pub accepted: bool,
    /// The OAuth error that the endpoint gives.
    pub error: Option<&'static str>,
    pub checks: Vec<CheckReport>,
    /// The outer `client_id`.
    pub client_id: Option<String>,
    /// The header of the JWE, if the object is encrypted.
    #[schema(value_type = Option<Object>)]
    pub encryption_header: Option<JsonObject>,
    /// The header of the signed object, whether or not it verified.
    #[schema(value_type = Option<Object>)]
    pub header: Option<JsonObject>,
    /// The claims of the signed object, whether or not it verified.
    #[schema(value_type = Option<Object>)]
    pub claims: Option<JsonObject>,
    /// `iat`, `nbf` and `exp` in words.
    pub times: BTreeMap<&'static str, String>,
    /// The parameters beside the request object, which have no effect.
    pub ignored_parameters: BTreeMap<String, String>,
}

/// How one check went.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct CheckReport {
    pub id: Check,
    pub status: CheckStatus,
    /// What was found and, after a failure, how to fix it.
    pub detail: String,
    /// The stable reason code of a failure.
    pub reason: Option<&'static str>,
    /// The check passed, but `detail` points out a likely mistake.
    pub warning: bool,
}

/// The outcome of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum CheckStatus {
    Passed,
    Failed,
    /// It does not apply, or an earlier failure leaves nothing to check.
    Skipped,
}

impl CheckReport {
    fn passed(id: Check, finding: &str, warning: Option<String>) -> Self {
        Self {
            id,
            status: CheckStatus::Passed,
            reason: None,
            warning: warning.is_some(),
            detail: detail(finding, warning),
        }
    }

    pub(super) fn failed(id: Check, reason: Option<&'static str>, finding: &str, advice: Option<String>) -> Self {
        Self { id, status: CheckStatus::Failed, reason, warning: false, detail: detail(finding, advice) }
    }

    pub(super) fn skipped(id: Check, cause: &str) -> Self {
        Self { id, status: CheckStatus::Skipped, reason: None, warning: false, detail: detail(cause, None) }
    }
}

fn detail(finding: &str, advice: Option<String>) -> String {
    advice.map_or_else(|| format!("{finding}."), |advice| format!("{finding}. {advice}."))
}

impl Examination {
    /// Describes the examination of `parameters`.
    pub fn report(&self, parameters: &Parameters) -> Report {
        let refusal = self.refusal();
        let ignored = parameters.iter().filter(|(name, _)| !parameters.takes_effect(name));
        let in_words = |claim| Some((claim, text::moment(self.date(claim)?, self.now)));
        Report {
            accepted: refusal.is_none(),
            error: refusal.map(|refusal| refusal.error.into()),
            checks: Check::VARIANTS.iter().map(|check| self.report_check(*check, parameters)).collect(),
            client_id: parameters.get("client_id").map(str::to_owned),
            encryption_header: self.encryption_header.clone(),
            header: self.object.as_ref().map(|object| object.header().clone()),
            claims: self.object.as_ref().map(|object| object.claims().clone()),
            times: ["iat", "nbf", "exp"].into_iter().filter_map(in_words).collect(),
            ignored_parameters: ignored.map(|(name, value)| (name.to_owned(), value.to_owned())).collect(),
        }
    }

    fn report_check(&self, id: Check, parameters: &Parameters) -> CheckReport {
        match self.findings.failure_of(id) {
            Some(failure) => {
                CheckReport::failed(id, Some(failure.fault.reason()), &failure.fault.to_string(), failure.advice())
            }
            None if self.findings.has_passed(id) => {
                CheckReport::passed(id, &self.why_passed(id), self.warning(id, parameters))
            }
            None => CheckReport::skipped(id, self.why_skipped(id)),
        }
    }

    fn why_passed(&self, check: Check) -> String {
        let has =
            |claim| self.object.as_ref().and_then(|object| object.claims().get(claim)).is_some_and(|it| !it.is_null());
        let sentence = match (check, &self.object) {
            (Check::Client, _) => "The client is enabled and has the authorization code grant",
            (Check::Format, _) if self.is_pushed => &format!("{}, sent to the PAR endpoint", self.format()),
            (Check::Format, _) => self.format(),
            (Check::Decryption, _) => "Decrypted with one of the server's keys",
            (Check::Algorithm, Some(object)) => &format!("{} is allowed", object.alg()),
            (Check::Key, Some(object)) if object.kid().is_none() => "There is no kid, so every key that fits is tried",
            (Check::Algorithm | Check::Key, _) => "The client has a key that the kid can mean",
            (Check::Signature, _) => {
                &text::list(self.signer.iter().map(|key| {
                    format!("Verified with the {} key whose thumbprint is {}", key.kind(), key.thumbprint())
                }))
            }
            (Check::Expiry, _) => &self.date("exp").map_or_else(
                || "There is no exp, so the object does not expire".to_owned(),
                |exp| format!("Valid until {}", text::moment(exp, self.now)),
            ),
            (Check::Issuer, _) if has("iss") => "iss is the client id",
            (Check::Issuer, _) => "There is no iss, which is optional",
            (Check::Audience, _) if has("aud") => "aud names this server's issuer",
            (Check::Audience, _) => "There is no aud, which this client may leave out",
            (Check::Parameters, _) => "The required parameters are present and all are well formed",
            (Check::RedirectUri, _) => &format!("{} is registered", text::list(self.target.iter().map(|it| it.uri()))),
            (Check::Scope, _) => &format!("Allowed: {}", text::list(self.scopes.iter().flat_map(|it| it.iter()))),
            (Check::Pkce, _) if self.code_challenge.is_some() => "An S256 code challenge",
            (Check::Pkce, _) => "There is no code challenge, which this client may leave out",
        };
        sentence.to_owned()
    }

    fn format(&self) -> &'static str {
        match (self.has_object, &self.encryption_header) {
            (false, _) => "A plain request, without a request object",
            (true, Some(_)) => "A JWT in a compact JWE",
            (true, None) => "A compact JWS",
        }
    }

    /// A mistake that breaks no rule here, but is not what the client meant.
    fn warning(&self, check: Check, parameters: &Parameters) -> Option<String> {
        match check {
            Check::Expiry => self.date("exp").is_some_and(looks_like_milliseconds).then(|| MILLISECONDS.to_owned()),
            Check::Parameters => self.outer_only_warning(),
            Check::Pkce => (self.code_challenge.is_none() && parameters.get("code_challenge").is_some())
                .then(|| CHALLENGE_OUTSIDE.to_owned()),
            Check::Client
            | Check::Format
            | Check::Decryption
            | Check::Algorithm
            | Check::Key
            | Check::Signature
            | Check::Issuer
            | Check::Audience
            | Check::RedirectUri
            | Check::Scope => None,
        }
    }

    fn why_skipped(&self, check: Check) -> &'static str {
        if !self.has_object && (Check::Decryption..=Check::Audience).contains(&check) {
            "There is no request object"
        } else if check == Check::Decryption && self.object.is_some() {
            "The object is not encrypted, and does not have to be"
        } else {
            "An earlier failure leaves nothing to check"
        }
    }

    fn date(&self, claim: &str) -> Option<f64> {
        self.object.as_ref()?.claims().get(claim)?.as_f64()
    }
}

/// Repeats, as of `then`, the checks that need only the signed object and the key that verified it. The client may
/// have changed or gone since, so the checks on its settings are left out.
pub fn verify_again(object: &str, keys: Vec<PublicKey>, client_id: &str, issuer: &Issuer, then: Timestamp) -> Report {
    let parameters = Parameters::from_iter([("client_id", client_id), ("request", object)]);
    let client = Client {
        client_id: client_id.to_owned(),
        jar_algorithms: Algorithm::SUPPORTED.to_vec(),
        jar_allow_missing_audience: true,
        ..Client::default()
    };
    let keys = ClientKeys { uploaded: keys, fetched: None };
    let context = Context { issuer, now: then, client: Some(&client), keys: &keys, encryption: &Encryption::default() };

    let mut report = examine(&parameters, context).report(&parameters);
    report
        .checks
        .retain(|check| check.id == Check::Format || (Check::Algorithm..=Check::Parameters).contains(&check.id));
    report.accepted = report.checks.iter().all(|check| check.status == CheckStatus::Passed);
    report.error = report.error.filter(|_| !report.accepted);
    report
}
