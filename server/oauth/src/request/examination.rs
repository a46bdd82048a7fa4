//! What the pipeline is given, and what it collects.

use jargate_jose::{JsonObject, Jws, PublicKey};
use jiff::Timestamp;

use super::{
    check::{Check, Findings},
    options::Options,
    response::RedirectTarget,
};
use crate::{Client, ClientKeys, CodeChallenge, Encryption, Fault, Issuer, Scopes};

/// Everything that a request is checked against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub issuer: &'a Issuer,
    /// When the request arrived.
    pub now: Timestamp,
    /// The client that the outer `client_id` names, if there is one.
    pub client: Option<&'a Client>,
    pub keys: &'a ClientKeys,
    pub encryption: &'a Encryption,
}

/// What the checks found. It gives a [verdict](Examination::verdict) or a [report](Examination::report).
#[derive(Debug, Default)]
pub struct Examination {
    pub(super) now: Timestamp,
    pub(super) findings: Findings,
    pub(super) is_pushed: bool,
    pub(super) has_object: bool,
    pub(super) encryption_header: Option<JsonObject>,
    pub(super) object: Option<Jws>,
    pub(super) signer: Option<PublicKey>,
    pub(super) single_use: Option<SingleUse>,
    pub(super) options: Option<Options>,
    pub(super) id_token_hint: Option<String>,
    pub(super) acr_values: Option<String>,
    pub(super) outer_only: Vec<&'static str>,
    pub(super) target: Option<RedirectTarget>,
    pub(super) scopes: Option<Scopes>,
    pub(super) code_challenge: Option<CodeChallenge>,
    pub(super) dpop_jkt: Option<String>,
}

/// The `jti` of a strict client's object.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SingleUse {
    pub jti: String,
    pub expires_at: Timestamp,
}

impl Examination {
    /// Whether newer keys from the client's JWKS URI could change the outcome.
    pub fn might_need_newer_keys(&self) -> bool {
        self.findings.faults().any(Fault::might_need_newer_keys)
    }

    /// The `jti` that a strict client's verified object will spend.
    pub fn single_use(&self) -> Option<&SingleUse> {
        self.single_use.as_ref().filter(|_| self.signer.is_some())
    }

    /// Records that [`Examination::single_use`] has been spent, which only the database knows.
    pub fn mark_replayed(&mut self) {
        self.findings.fail(Check::Parameters, Fault::Replayed, None);
    }

    /// The `id_token_hint`, which the caller has to verify with the server's keys.
    pub fn id_token_hint(&self) -> Option<&str> {
        self.id_token_hint.as_deref()
    }

    /// Records that [`Examination::id_token_hint`] is not an ID token of this server.
    pub fn mark_invalid_id_token_hint(&mut self) {
        self.findings.fail(Check::Parameters, Fault::InvalidIdTokenHint, None);
    }

    /// The optional parameters that were sent beside the object and not in it, and so have no effect.
    pub fn outer_only_parameters(&self) -> &[&'static str] {
        &self.outer_only
    }

    /// Tells an administrator about [`Examination::outer_only_parameters`], if there are any.
    pub fn outer_only_warning(&self) -> Option<String> {
        (!self.outer_only.is_empty()).then(|| {
            let names = self.outer_only.join(", ");
            format!("Ignored, because sent outside the request object only: {names}. Add each to the signed claims")
        })
    }
}
