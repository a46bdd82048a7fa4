//! The FAPI 2.0 profiles, and how they combine with a client's other settings. A profile never rewrites those.

use jargate_jose::Algorithm;
use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr, VariantArray};
use utoipa::ToSchema;

use crate::requirement::{Requirement, Requirements};

/// A set of rules that holds for a client whatever its other settings say.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    ToSchema,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum SecurityProfile {
    #[default]
    None,
    /// The FAPI 2.0 Security Profile.
    Fapi2,
    /// That, with signed requests and responses.
    Fapi2MessageSigning,
}

impl SecurityProfile {
    /// Whether this is one of the FAPI 2.0 profiles.
    pub fn is_fapi(self) -> bool {
        match self {
            Self::None => false,
            Self::Fapi2 | Self::Fapi2MessageSigning => true,
        }
    }

    /// What the profile alone requires.
    pub fn requirements(self) -> Requirements {
        use Requirement::*;
        match self {
            Self::None => Requirements::NONE,
            Self::Fapi2 => Requirements::from([
                PushedRequest,
                Pkce,
                ObjectAlgorithm,
                Dpop,
                ProofAlgorithm,
                PrivateKeyJwt,
                AssertionAlgorithm,
                AssertionAudience,
                CodeLifetime,
            ]),
            Self::Fapi2MessageSigning => Self::Fapi2.requirements() | [SignedRequest, Jarm, ObjectClaims].into(),
        }
    }
}

/// An algorithm that the server has a signing key for.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr, VariantArray,
)]
#[serde(rename_all = "UPPERCASE")]
#[strum(serialize_all = "UPPERCASE")]
pub enum SigningAlgorithm {
    Rs256,
    Ps256,
    Es256,
}

impl From<SigningAlgorithm> for Algorithm {
    fn from(algorithm: SigningAlgorithm) -> Self {
        match algorithm {
            SigningAlgorithm::Rs256 => Self::Rs256,
            SigningAlgorithm::Ps256 => Self::Ps256,
            SigningAlgorithm::Es256 => Self::Es256,
        }
    }
}
