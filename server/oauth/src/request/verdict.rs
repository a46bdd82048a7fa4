//! The endpoint's view of an examination: an accepted request, or a refusal.

use jargate_jose::{Jws, PublicKey};

use super::{
    check::Check,
    examination::{Examination, SingleUse},
    options::Options,
    response::{AuthorizationResponse, RedirectTarget},
};
use crate::{CodeChallenge, ErrorCode, Fault, Requirements, Scopes};

/// A request that passed every check. Only [`Examination::verdict`] can make one.
#[derive(Debug)]
#[non_exhaustive]
pub struct AuthorizationRequest {
    pub target: RedirectTarget,
    pub scopes: Scopes,
    pub code_challenge: Option<CodeChallenge>,
    pub options: Options,
    /// Passed on to an identity provider. For a password there is only one level.
    pub acr_values: Option<String>,
    /// The thumbprint of the DPoP key that the code is bound to.
    pub dpop_jkt: Option<String>,
    /// The requirements that it does not meet, none of which the client has.
    pub unmet: Requirements,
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

/// Why a request is refused.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub error: ErrorCode,
    pub check: Check,
    pub fault: Fault,
    advice: Option<String>,
    target: Option<RedirectTarget>,
}

impl Refusal {
    /// The refusal of an object whose `jti` was spent while the user was signing in.
    pub fn replayed() -> Self {
        Self::on_page(ErrorCode::InvalidRequestObject, Check::Parameters, Fault::Replayed)
    }

    /// The refusal of a pushed request that gave its code to another page while the user was signing in.
    pub fn request_uri_used() -> Self {
        Self::on_page(ErrorCode::InvalidRequestUri, Check::Format, Fault::RequestUriUsed)
    }

    /// The refusal of a valid push, when `limit` others are waiting to be used.
    pub fn too_many_pushes(limit: u64, per_address: bool) -> Self {
        Self::on_page(ErrorCode::TemporarilyUnavailable, Check::Client, Fault::TooManyPushes { limit, per_address })
    }

    fn on_page(error: ErrorCode, check: Check, fault: Fault) -> Self {
        Self { error, check, advice: fault.advice(), fault, target: None }
    }

    /// The cause and the fix, for administrators only. It can say more than [`Fault::advice`].
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }

    /// Where the error goes, unless the browser must stay on an error page.
    pub fn target(&self) -> Option<&RedirectTarget> {
        self.target.as_ref()
    }

    /// The unsigned response for [`Refusal::target`].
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
            Box::new(Refusal::on_page(ErrorCode::InvalidRequest, Check::Format, fault))
        })
    }

    pub(super) fn refusal(&self) -> Option<Refusal> {
        let first = self.findings.first()?;
        let (error, _) = error_for(&first.fault, self.has_object);
        let may_redirect =
            self.findings.faults().all(|fault| error_for(fault, self.has_object).1 == Delivery::Redirect);
        let target = self.target.clone().filter(|_| may_redirect);
        Some(Refusal { error, check: first.check, fault: first.fault.clone(), advice: first.advice(), target })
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
            acr_values: self.acr_values,
            dpop_jkt: self.dpop_jkt,
            unmet: self.findings.unmet,
            signed,
        })
    }
}

/// Where an error goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Delivery {
    Page,
    /// To the redirect URI, if that is registered and no other fault needs a page.
    Redirect,
}

/// The OAuth error for a fault. With an object, only a fault that leaves the object valid may be redirected.
fn error_for(fault: &Fault, has_object: bool) -> (ErrorCode, Delivery) {
    use Delivery::{Page, Redirect};
    use Fault::*;
    let redirect_if_plain = if has_object { Page } else { Redirect };
    let invalid = if has_object { ErrorCode::InvalidRequestObject } else { ErrorCode::InvalidRequest };
    match fault {
        ClientIdMissing | RepeatedParameter { decides_target: true, .. } => (ErrorCode::InvalidRequest, Page),
        UnknownClient { .. } | ClientDisabled => (ErrorCode::InvalidClient, Page),
        TooLarge { .. } | RedirectUriNotRegistered { .. } => (invalid, Page),
        RequestAndRequestUri | RequestUriPushed | DpopJktMismatch { .. } => (ErrorCode::InvalidRequest, Page),
        TooManyPushes { .. } => (ErrorCode::TemporarilyUnavailable, Page),
        UnknownRequestUri
        | RequestUriExpired { .. }
        | RequestUriUsed
        | RequestUriOfOtherClient
        | PushNoLongerAllowed => (ErrorCode::InvalidRequestUri, Page),

        RepeatedParameter { decides_target: false, .. } => (ErrorCode::InvalidRequest, redirect_if_plain),
        RequestUriNotSupported => (ErrorCode::RequestUriNotSupported, redirect_if_plain),
        ParameterMissing { .. } | InvalidValue { .. } => (invalid, redirect_if_plain),

        Malformed { .. }
        | NotSignedInside
        | WrongTyp { .. }
        | EncryptionDisabled
        | EncryptionRequired
        | DecryptionFailed { .. }
        | UnsupportedAlgorithm { .. }
        | AlgorithmNotAllowed { .. }
        | AlgorithmNotInProfile { .. }
        | KeyDoesNotFit { .. }
        | NoKeys
        | JwksUnavailable { .. }
        | UnusableKey { .. }
        | UnknownKid { .. }
        | InvalidSignature { .. }
        | DerSignature
        | Expired { .. }
        | NotYetValid { .. }
        | StrictClaimMissing { .. }
        | LifetimeTooLong { .. }
        | ProfileClaimMissing { .. }
        | ProfileLifetimeTooLong { .. }
        | Replayed
        | WrongIssuer { .. }
        | AudienceMissing { .. }
        | WrongAudience { .. }
        | ClientIdMismatch { .. }
        | NestedRequest { .. } => (ErrorCode::InvalidRequestObject, Page),

        GrantNotAllowed => (ErrorCode::UnauthorizedClient, Redirect),
        UnsupportedResponseType { .. } => (ErrorCode::UnsupportedResponseType, Redirect),
        ScopeNotAllowed { .. } => (ErrorCode::InvalidScope, Redirect),
        JarRequired
        | ParRequired
        | JarmRequired { .. }
        | ProfileNeedsPkce { .. }
        | UnsupportedResponseMode { .. }
        | InvalidPrompt { .. }
        | InvalidIdTokenHint
        | PkceRequired { .. }
        | UnsupportedPkceMethod { .. }
        | InvalidCodeChallenge { .. } => (ErrorCode::InvalidRequest, Redirect),
    }
}
