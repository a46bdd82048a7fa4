//! What a client's requests and token calls can be required to meet.
//!
//! An endpoint works out which requirements a call does not meet, whatever the client's settings. It refuses the call
//! if the client has one of them, and otherwise counts them for readiness, so the two cannot disagree.

use std::{
    fmt,
    ops::{BitAnd, BitOr, Sub},
};

use jargate_jose::Algorithm;
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// The algorithms of FAPI 2.0 (Security Profile section 5.4.1) that this server has.
pub const FAPI_ALGORITHMS: [Algorithm; 2] = [Algorithm::Ps256, Algorithm::Es256];

/// The longest that a code lives under FAPI 2.0 (Security Profile section 5.3.2.1).
pub const FAPI_CODE_LIFETIME: SignedDuration = SignedDuration::from_secs(60);

/// One rule of a profile or a switch. A rule on an object, a proof or an assertion is met by a call that has none.
///
/// The numbers are stored, so they never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Requirement {
    /// The authorization request is a signed object.
    SignedRequest = 0,
    /// The authorization request was pushed.
    PushedRequest = 1,
    /// The authorization request has a `code_challenge`.
    Pkce = 2,
    /// The authorization request asks for a signed response.
    Jarm = 3,
    /// A request object is signed with one of [`FAPI_ALGORITHMS`].
    ObjectAlgorithm = 4,
    /// A request object has `aud`, and `nbf` and `exp` at most 60 minutes apart.
    ObjectClaims = 5,
    /// A token call has a DPoP proof.
    Dpop = 6,
    /// A proof is signed with one of [`FAPI_ALGORITHMS`].
    ProofAlgorithm = 7,
    /// The client authenticates with an assertion.
    PrivateKeyJwt = 8,
    /// An assertion is signed with one of [`FAPI_ALGORITHMS`].
    AssertionAlgorithm = 9,
    /// An assertion's `aud` is the issuer, as a string.
    AssertionAudience = 10,
    /// A code is redeemed within [`FAPI_CODE_LIFETIME`].
    CodeLifetime = 11,
}

/// A set of [`Requirement`]s, with `|`, `&` and `-`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Requirements(u32);

impl Requirements {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The set that [`Self::bits`] gave this number for.
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The stored form.
    pub fn bits(self) -> u32 {
        self.0
    }

    /// This set, and `requirement` too if `condition` holds.
    #[must_use]
    pub fn with_if(self, requirement: Requirement, condition: bool) -> Self {
        Self(self.0 | u32::from(condition) << requirement as u32)
    }

    /// Whether `requirement` is in the set.
    pub fn contains(self, requirement: Requirement) -> bool {
        self.0 & 1 << requirement as u32 != 0
    }

    /// Whether the set has no member.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The members, in the order of [`Requirement`].
    pub fn iter(self) -> impl Iterator<Item = Requirement> {
        Requirement::VARIANTS.iter().copied().filter(move |requirement| self.contains(*requirement))
    }
}

impl FromIterator<Requirement> for Requirements {
    fn from_iter<I: IntoIterator<Item = Requirement>>(requirements: I) -> Self {
        requirements.into_iter().fold(Self::NONE, |set, requirement| set.with_if(requirement, true))
    }
}

impl<const N: usize> From<[Requirement; N]> for Requirements {
    fn from(requirements: [Requirement; N]) -> Self {
        requirements.into_iter().collect()
    }
}

impl BitOr for Requirements {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Requirements {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Requirements {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for Requirements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
