//! How what an event describes has ended.

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use crate::EventType;

/// What several types of event have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum EventOutcome {
    Accepted,
    Granted,
    /// The request or the credentials were at fault.
    Refused,
    /// The request was valid, and the user would not or may not go on.
    Denied,
    Revoked,
    Ended,
    Added,
    Changed,
    Deleted,
}

impl EventOutcome {
    /// Every outcome.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Whether its events can have a reason code.
    pub(crate) fn has_reasons(self) -> bool {
        match self {
            Self::Refused | Self::Denied | Self::Revoked => true,
            Self::Accepted | Self::Granted | Self::Ended | Self::Added | Self::Changed | Self::Deleted => false,
        }
    }
}

impl EventType {
    /// The outcome of every event of this type.
    pub fn outcome(self) -> EventOutcome {
        match self {
            Self::AuthzRequestAccepted | Self::UserSignedIn | Self::AdminSignedIn => EventOutcome::Accepted,
            Self::AuthzRequestGrantCreated | Self::TokenIssued => EventOutcome::Granted,
            Self::AuthzRequestInvalid
            | Self::TokenRequestInvalid
            | Self::LogoutRequestInvalid
            | Self::UserSignInFailed
            | Self::AdminSignInFailed => EventOutcome::Refused,
            Self::AuthzRequestDenied => EventOutcome::Denied,
            Self::GrantRevoked => EventOutcome::Revoked,
            Self::TokenRevoked | Self::UserSignedOut => EventOutcome::Ended,
            Self::AdminClientCreated
            | Self::AdminTestKeyTrusted
            | Self::AdminScopeCreated
            | Self::AdminIdentityProviderCreated
            | Self::AdminUserCreated
            | Self::AdminAccountCreated
            | Self::AdminApiClientCreated => EventOutcome::Added,
            Self::AdminClientUpdated
            | Self::AdminScopeUpdated
            | Self::AdminIdentityProviderUpdated
            | Self::AdminUserUpdated
            | Self::AdminAccountUpdated
            | Self::AdminApiClientUpdated
            | Self::AdminSettingsUpdated
            | Self::JwtKeysRotated => EventOutcome::Changed,
            Self::AdminClientDeleted
            | Self::AdminTestKeyRemoved
            | Self::AdminScopeDeleted
            | Self::AdminIdentityProviderDeleted
            | Self::AdminUserDeleted
            | Self::AdminAccountDeleted
            | Self::AdminApiClientDeleted
            | Self::JwtKeyDeleted => EventOutcome::Deleted,
        }
    }
}
