//! The endpoint's view of an examination: a request to go on with, or a refusal.

use jargate_jose::{Jws, PublicKey};
use jiff::Timestamp;

use super::{AuthorizationResponse, Check, Examination, Fault, Options, RedirectTarget};
use crate::{CodeChallenge, ErrorCode, Scopes};

/// A request that passed every check. Only [`Examination::verdict`] can make one.
#[derive(Debug)]
#[non_exhaustive]
pub struct AuthorizationRequest {
    pub target: RedirectTarget,
    pub scopes: Scopes,
    pub code_challenge: Option<CodeChallenge>,
    pub options: Options,
    /// Absent for a plain request.
    pub signed: Option<SignedRequest>,
}

/// The proof that the client made a request.
#[derive(Debug)]
#[non_exhaustive]
pub struct SignedRequest {
    /// The signed object, decrypted if it came encrypted.
    pub object: Jws,
    pub key: PublicKey,
    pub single_use: Option<SingleUse>,
}

/// The `jti` of a strict client's object.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SingleUse {
    pub jti: String,
    pub expires_at: Timestamp,
}

/// Why a request goes no further.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub error: ErrorCode,
    pub check: Check,
    pub fault: Fault,
    target: Option<RedirectTarget>,
}

impl Refusal {
    /// The refusal of an object whose `jti` was spent while the user was signing in.
    pub fn replayed() -> Self {
        Self { error: Fault::Replayed.error_code(true), check: Check::Parameters, fault: Fault::Replayed, target: None }
    }

    /// The answer for the client, unless the browser must stay on an error page.
    pub fn response(&self) -> Option<AuthorizationResponse> {
        Some(self.target.as_ref()?.error(self.error, &self.fault.to_string()))
    }
}

impl Examination {
    /// The request, if no check failed.
    pub fn verdict(self) -> Result<AuthorizationRequest, Box<Refusal>> {
        if let Some(refusal) = self.refusal() {
            return Err(Box::new(refusal));
        }
        // Each missing part comes with a fault. Should one ever not, the request is still refused.
        self.into_request().ok_or_else(|| {
            let fault = Fault::malformed("The request could not be checked");
            Box::new(Refusal { error: ErrorCode::InvalidRequest, check: Check::Format, fault, target: None })
        })
    }

    pub(super) fn refusal(&self) -> Option<Refusal> {
        let (check, fault) = self.findings.first()?.clone();
        let may_redirect = self.findings.faults().all(|fault| fault.allows_redirect(self.has_object));
        let target = self.target.clone().filter(|_| may_redirect);
        Some(Refusal { error: fault.error_code(self.has_object), check, fault, target })
    }

    fn into_request(self) -> Option<AuthorizationRequest> {
        let signed = match self.has_object {
            true => Some(SignedRequest { object: self.object?, key: self.signer?, single_use: self.single_use }),
            false => None,
        };
        Some(AuthorizationRequest {
            target: self.target?,
            scopes: self.scopes?,
            code_challenge: self.code_challenge,
            options: self.options?,
            signed,
        })
    }
}
