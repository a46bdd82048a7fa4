//! The kinds of thing that the inspector explains, and what it calls them.

use jargate_oauth::CredentialKind;
use jargate_service::Inspection;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Request,
    PushedRequest,
    Assertion,
    Proof,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [Self::Request, Self::PushedRequest, Self::Assertion, Self::Proof];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub(super) fn of_request(request: &Inspection) -> Self {
        if request.is_pushed() { Self::PushedRequest } else { Self::Request }
    }

    /// Its value in the form.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::PushedRequest => "pushed_request",
            Self::Assertion => "assertion",
            Self::Proof => "proof",
        }
    }

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Request => "Authorization request",
            Self::PushedRequest => "Pushed request (PAR)",
            Self::Assertion => "Client assertion",
            Self::Proof => "DPoP proof",
        }
    }

    /// Its name within a sentence.
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::PushedRequest => "pushed request",
            Self::Assertion => "client assertion",
            Self::Proof => "DPoP proof",
        }
    }

    /// Whether it is a JWT that comes beside a request, rather than the request.
    pub(super) fn is_credential(self) -> bool {
        match self {
            Self::Request | Self::PushedRequest => false,
            Self::Assertion | Self::Proof => true,
        }
    }

    /// What follows when every check passes.
    pub(super) fn next_step(self) -> &'static str {
        match self {
            Self::Request => "The user is asked to sign in",
            Self::PushedRequest => "The client can send the user to sign in with its request_uri",
            Self::Assertion | Self::Proof => "No check failed",
        }
    }
}

impl From<CredentialKind> for Kind {
    fn from(kind: CredentialKind) -> Self {
        match kind {
            CredentialKind::ClientAssertion => Self::Assertion,
            CredentialKind::DpopProof => Self::Proof,
        }
    }
}
