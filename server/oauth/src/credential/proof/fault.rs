//! Every reason for refusing a proof, and how to fix it.

use jargate_jose::{Algorithm, KeyKind};
use strum::IntoStaticStr;

use crate::{
    ErrorCode, FAPI_ALGORITHMS, Fault,
    credential::{
        findings::CredentialCheck,
        report::{CredentialKind, Explained, PROOF_TYPE},
    },
    fault::MILLISECONDS,
    text,
};

pub(super) const MAX_PROOF_BYTES: usize = 8 * 1024;
/// A minute for the call to arrive, and one for a clock that is behind.
pub(super) const MAX_AGE_SECONDS: f64 = 120.0;

/// A broken rule. The sentence is shown to whoever sent the proof.
#[derive(Clone, Debug, PartialEq, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum ProofFault {
    /// A rule that request objects have too.
    #[error(transparent)]
    Jwt(#[from] Fault),
    #[error("The request has more than one DPoP header")]
    SeveralProofs,
    #[error("The proof has {actual} bytes; at most {MAX_PROOF_BYTES} are accepted")]
    TooLarge { actual: usize },
    #[error("The proof's typ is {actual}; expected {PROOF_TYPE}")]
    WrongTyp { actual: String },
    #[error("The proof is signed with {actual}; the client's security profile allows {}", text::list(FAPI_ALGORITHMS))]
    AlgorithmNotInProfile { actual: Algorithm },
    #[error("The proof's header has no jwk")]
    KeyMissing,
    #[error("The proof's jwk holds a private key")]
    PrivateKey,
    #[error("The proof's jwk cannot be used: {cause}")]
    UnusableKey { cause: String },
    #[error("The algorithm is {algorithm}, which does not fit the proof's {kind} key")]
    KeyDoesNotFit { algorithm: Algorithm, kind: KeyKind },
    #[error("The signature does not verify with the proof's own jwk")]
    InvalidSignature,
    #[error("The proof needs the claim {claim}")]
    ClaimMissing { claim: &'static str },
    #[error("htm is {actual}; expected {expected}")]
    WrongMethod { actual: String, expected: String },
    #[error("htu is {actual}; expected {expected}")]
    WrongUrl { actual: String, expected: String },
    #[error("iat is {actual}; a proof may be at most {MAX_AGE_SECONDS} seconds old")]
    TooOld { actual: String },
    #[error("The proof expired at {actual}")]
    Expired { actual: String },
    #[error("ath is not the hash of the access token")]
    WrongAccessTokenHash,
    #[error("The proof's jti has been used")]
    Replayed,
}

impl ProofFault {
    /// The stable reason code.
    pub fn reason(&self) -> &'static str {
        if let Self::Jwt(fault) = self { fault.reason() } else { self.into() }
    }

    /// How to fix it.
    pub fn advice(&self) -> String {
        let advice = match self {
            Self::Jwt(Fault::Malformed { .. }) => "A proof is a signed JWT: three base64url parts joined by dots",
            Self::Jwt(Fault::UnsupportedAlgorithm { .. }) | Self::KeyDoesNotFit { .. } => {
                "Have the client sign with an algorithm that fits its DPoP key, such as ES256 with a P-256 key"
            }
            Self::Jwt(Fault::NotYetValid { in_milliseconds: true, .. }) => MILLISECONDS,
            Self::Jwt(fault) => &fault.advice().unwrap_or_else(|| "Correct it where the client signs".to_owned()),
            Self::SeveralProofs => {
                "Have the client replace the header when it repeats a call, and check that no proxy adds one"
            }
            Self::TooLarge { .. } => "Have the client leave certificates and other extras out of the proof",
            Self::WrongTyp { .. } => "Have the client set typ in the proof's header",
            Self::AlgorithmNotInProfile { .. } => {
                "Have the client sign with PS256 if its DPoP key is RSA, or with ES256 and a P-256 key"
            }
            Self::KeyMissing | Self::UnusableKey { .. } => {
                "Have the client put its public key in the header, as a JWK object"
            }
            Self::PrivateKey => {
                "Have the client make a new key pair, as this one has been sent, and send only the public half"
            }
            Self::InvalidSignature => "Have the client sign with the private half of the key in jwk",
            Self::ClaimMissing { .. } => {
                "Have the client send jti, htm, htu and iat in each proof, and ath with an access token"
            }
            Self::WrongMethod { .. } => {
                "Have the client make a proof for each call, with that call's method in capitals"
            }
            Self::WrongUrl { .. } => {
                "Have the client use the endpoint's URL from the discovery document, not an internal address"
            }
            Self::TooOld { .. } | Self::Expired { .. } => {
                "Have the client sign a new proof for each call, and check its clock"
            }
            Self::WrongAccessTokenHash => "ath is the SHA-256 hash of the access token, in base64url without padding",
            Self::Replayed => "Have the client sign a new proof, with a new jti, for each call and each retry",
        };
        advice.to_owned()
    }
}

impl Explained for ProofFault {
    const KIND: CredentialKind = CredentialKind::DpopProof;
    const ERROR: ErrorCode = ErrorCode::InvalidDpopProof;
    const CHECKS: &[CredentialCheck] = {
        use CredentialCheck as Check;
        &[
            Check::Format,
            Check::Algorithm,
            Check::Key,
            Check::Signature,
            Check::Method,
            Check::Url,
            Check::Expiry,
            Check::AccessToken,
            Check::Jti,
        ]
    };

    fn explain(&self) -> (&'static str, String) {
        (self.reason(), self.advice())
    }
}
