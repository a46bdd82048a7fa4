//! The inspector's view of an assertion or a proof. It has no signature, so nobody can use what a report shows.

use std::{collections::BTreeMap, fmt::Display};

use jargate_jose::{JsonObject, Jws, PublicKey};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::findings::{CredentialCheck, Finding, Findings};
use crate::{CheckStatus, ErrorCode, request::media_type, text};

pub(super) const PROOF_TYPE: &str = "dpop+jwt";

/// The header and the claims of a larger JWT are left out of a report, as events keep reports.
const MAX_SHOWN_BYTES: usize = 8 * 1024;

/// The kinds of JWT that a client sends with a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum CredentialKind {
    ClientAssertion,
    DpopProof,
}

/// What an endpoint does with a client assertion or a DPoP proof, and why.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct CredentialReport {
    pub kind: CredentialKind,
    /// Whether the endpoint accepts it.
    pub accepted: bool,
    /// The OAuth error that the endpoint gives.
    pub error: Option<String>,
    pub checks: Vec<CredentialCheckReport>,
    /// The client whose settings applied.
    pub client_id: Option<String>,
    /// The header, whether or not the JWT verified. A `jwk` that is no public key is left out.
    #[schema(value_type = Option<Object>)]
    pub header: Option<JsonObject>,
    /// The claims, whether or not the JWT verified.
    #[schema(value_type = Option<Object>)]
    pub claims: Option<JsonObject>,
    /// `iat`, `nbf` and `exp` in words.
    pub times: BTreeMap<String, String>,
}

/// How one check went.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct CredentialCheckReport {
    pub id: CredentialCheck,
    pub status: CheckStatus,
    /// What was found and, after a failure, how to fix it.
    pub detail: String,
    /// The stable reason code of a failure.
    pub reason: Option<String>,
}

/// A fault as a report needs it.
pub(super) trait Explained: Display {
    const KIND: CredentialKind;
    const ERROR: ErrorCode;
    /// The checks of its pipeline, in their order.
    const CHECKS: &[CredentialCheck];

    /// The reason code and the advice.
    fn explain(&self) -> (&'static str, String);
}

impl CredentialKind {
    /// What a JWT seems to be. `None` for a request object, and for anything else.
    pub fn of(text: &str) -> Option<Self> {
        let jws = Jws::parse(text).ok()?;
        let has = |claim| jws.claims().contains_key(claim);
        match jws.typ().map(media_type).as_deref() {
            Some(PROOF_TYPE) => Some(Self::DpopProof),
            Some("oauth-authz-req+jwt") => None,
            _ if has("htm") || has("htu") => Some(Self::DpopProof),
            _ if has("response_type") || has("redirect_uri") => None,
            _ => has("sub").then_some(Self::ClientAssertion),
        }
    }
}

impl CredentialReport {
    pub(super) fn new<F: Explained>(
        findings: &Findings<F>,
        accepted: bool,
        jws: Option<&Jws>,
        client_id: Option<String>,
        now: Timestamp,
    ) -> Self {
        let in_words = |claim: &str| Some((claim.to_owned(), text::moment(jws?.claims().get(claim)?.as_f64()?, now)));
        let shown = jws.filter(|jws| jws.as_str().len() <= MAX_SHOWN_BYTES);
        Self {
            kind: F::KIND,
            accepted,
            error: (!accepted).then(|| F::ERROR.to_string()),
            checks: F::CHECKS.iter().map(|id| report_check(*id, findings.get(*id))).collect(),
            client_id,
            header: shown.map(|jws| without_private_key(jws.header().clone())),
            claims: shown.map(|jws| jws.claims().clone()),
            times: ["iat", "nbf", "exp"].into_iter().filter_map(in_words).collect(),
        }
    }
}

fn report_check<F: Explained>(id: CredentialCheck, finding: Option<&Finding<F>>) -> CredentialCheckReport {
    let (status, detail, reason) = match finding {
        Some(Finding::Passed(found)) => (CheckStatus::Passed, format!("{found}."), None),
        Some(Finding::Failed(fault)) => {
            let (reason, advice) = fault.explain();
            (CheckStatus::Failed, format!("{fault}. {advice}."), Some(reason.to_owned()))
        }
        Some(Finding::Skipped(cause)) => (CheckStatus::Skipped, format!("{cause}."), None),
        None => (CheckStatus::Skipped, "An earlier failure leaves nothing to check.".to_owned(), None),
    };
    CredentialCheckReport { id, status, detail, reason }
}

fn without_private_key(mut header: JsonObject) -> JsonObject {
    header.retain(|name, value| name != "jwk" || PublicKey::from_header_jwk(value).is_ok());
    header
}
