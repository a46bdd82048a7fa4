//! Every reason for refusing an assertion, and how to fix it.

use jargate_jose::Algorithm;

use crate::{
    ErrorCode, FAPI_ALGORITHMS, Fault,
    credential::{
        findings::CredentialCheck,
        report::{CredentialKind, Explained},
    },
    text,
};

/// Why an assertion does not authenticate a client.
#[derive(Clone, Debug, thiserror::Error)]
pub enum AssertionError {
    /// A rule that request objects have too.
    #[error(transparent)]
    Jwt(#[from] Fault),
    #[error("This JWT is a request object, which travels through the browser and cannot authenticate a client")]
    RequestObject,
    #[error("The assertion's iss and sub must both be the client id")]
    Subject,
    #[error("The assertion's aud must be the issuer, {0}, or the URL of this endpoint")]
    Audience(String),
    #[error("The assertion needs the claim {0}")]
    Missing(&'static str),
    #[error("The assertion's exp is {0}; it must be in the future and at most an hour ahead")]
    Expiry(String),
    #[error("The client is not registered to send a private_key_jwt assertion")]
    OtherMethod,
    #[error("The assertion is signed with {0}; the client's security profile allows {allowed}", allowed = text::list(FAPI_ALGORITHMS))]
    AlgorithmNotInProfile(Algorithm),
    #[error("The assertion's aud is {actual}; the client's security profile needs the issuer as a string, {expected}")]
    AudienceNotInProfile { actual: String, expected: String },
    #[error("The assertion's jti has been used")]
    Replayed,
}

impl AssertionError {
    /// How to fix it. This is for administrators only, as it can show the client's configuration.
    pub fn advice(&self) -> String {
        let advice = match self {
            Self::Jwt(Fault::Malformed { .. }) => "An assertion is a signed JWT: three base64url parts joined by dots",
            Self::Jwt(fault) => {
                return fault.advice().unwrap_or_else(|| "Correct it where the client signs".to_owned());
            }
            Self::RequestObject => "Have the client sign a separate JWT, without response_type and with the typ JWT",
            Self::Subject => "Have the client put its Client ID in both claims",
            Self::Audience(_) => "Have the client use the issuer from the discovery document, not an internal address",
            Self::Missing(_) => "Have the client send iss, sub, aud, exp and a new jti in each assertion",
            Self::Expiry(_) => {
                "Have the client sign a new assertion for each call, with exp in seconds, and check its clock"
            }
            Self::OtherMethod => "Choose the authentication method Private key JWT on the client's page",
            Self::AlgorithmNotInProfile(_) => {
                "Have the client sign with PS256 if its key is RSA, or with ES256 and a P-256 key"
            }
            Self::AudienceNotInProfile { .. } => {
                "Have the client send the issuer alone: no array, and no endpoint's URL"
            }
            Self::Replayed => "Have the client sign a new assertion, with a new jti, for each call",
        };
        advice.to_owned()
    }

    /// The stable reason code.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Jwt(fault) => fault.reason(),
            Self::RequestObject => "request_object",
            Self::Subject => "wrong_subject",
            Self::Audience(_) => "wrong_audience",
            Self::Missing(_) => "claim_missing",
            Self::Expiry(_) => "wrong_expiry",
            Self::OtherMethod => "wrong_authentication_method",
            Self::AlgorithmNotInProfile(_) => "algorithm_not_in_profile",
            Self::AudienceNotInProfile { .. } => "audience_not_in_profile",
            Self::Replayed => "replayed",
        }
    }
}

impl Explained for AssertionError {
    const KIND: CredentialKind = CredentialKind::ClientAssertion;
    const ERROR: ErrorCode = ErrorCode::InvalidClient;
    const CHECKS: &[CredentialCheck] = {
        use CredentialCheck as Check;
        &[
            Check::Format,
            Check::Client,
            Check::Algorithm,
            Check::Key,
            Check::Signature,
            Check::Audience,
            Check::Expiry,
            Check::Jti,
        ]
    };

    fn explain(&self) -> (&'static str, String) {
        (self.reason(), self.advice())
    }
}
