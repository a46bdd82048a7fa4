//! An entry of the activity log, under the names that the JSON API gives it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use strum::{Display, EnumString, IntoStaticStr, VariantArray};
use utoipa::ToSchema;
use uuid::Uuid;

/// Something that happened.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Event {
    /// A version 7 UUID, so that identifiers sort by time. It is the reference on an error page.
    #[schema(value_type = String)]
    pub event_identifier: Uuid,
    pub event_type: EventType,
    /// Milliseconds since the epoch.
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    #[schema(value_type = i64)]
    pub occurred: Timestamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub client_id: Option<String>,
    /// The `sub` of the user's tokens.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub user_id: Option<Uuid>,
    /// Shared by all events of one authorization: the identifier of the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub transaction_id: Option<Uuid>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub client_ip: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub user_agent: Option<String>,
    /// The administrator or API client that made a change.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub event_agent_user: Option<String>,
    /// The stable reason code of a refusal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The `request` parameter as it arrived.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub request_object: Option<String>,
    /// More about it, depending on the type.
    #[serde(skip_serializing_if = "Value::is_null")]
    #[schema(value_type = Option<Object>)]
    pub details: Value,
}

/// The kinds of event.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    ToSchema,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum EventType {
    AuthzRequestAccepted,
    AuthzRequestInvalid,
    AuthzRequestDenied,
    AuthzRequestGrantCreated,
    TokenIssued,
    TokenRequestInvalid,
    TokenRevoked,
    GrantRevoked,
    UserSignedIn,
    UserSignInFailed,
    UserSignedOut,
    AdminSignedIn,
    AdminSignInFailed,
    AdminClientCreated,
    AdminClientUpdated,
    AdminClientDeleted,
    AdminTestKeyTrusted,
    AdminTestKeyRemoved,
    AdminScopeCreated,
    AdminScopeUpdated,
    AdminScopeDeleted,
    AdminIdentityProviderCreated,
    AdminIdentityProviderUpdated,
    AdminIdentityProviderDeleted,
    AdminUserCreated,
    AdminUserUpdated,
    AdminUserDeleted,
    AdminAccountCreated,
    AdminAccountUpdated,
    AdminAccountDeleted,
    AdminApiClientCreated,
    AdminApiClientUpdated,
    AdminApiClientDeleted,
    AdminSettingsUpdated,
    JwtKeysRotated,
    JwtKeyDeleted,
    LogoutRequestInvalid,
}

impl EventType {
    /// Every type.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Whether this is a request event. Those are capped in age and number; all others are kept.
    pub fn is_request_event(self) -> bool {
        match self {
            Self::AuthzRequestAccepted
            | Self::AuthzRequestInvalid
            | Self::AuthzRequestDenied
            | Self::TokenIssued
            | Self::TokenRequestInvalid
            | Self::TokenRevoked
            | Self::UserSignedIn
            | Self::UserSignInFailed
            | Self::UserSignedOut
            | Self::LogoutRequestInvalid
            | Self::AdminSignInFailed => true,
            Self::AuthzRequestGrantCreated
            | Self::GrantRevoked
            | Self::AdminSignedIn
            | Self::AdminClientCreated
            | Self::AdminClientUpdated
            | Self::AdminClientDeleted
            | Self::AdminTestKeyTrusted
            | Self::AdminTestKeyRemoved
            | Self::AdminScopeCreated
            | Self::AdminScopeUpdated
            | Self::AdminScopeDeleted
            | Self::AdminIdentityProviderCreated
            | Self::AdminIdentityProviderUpdated
            | Self::AdminIdentityProviderDeleted
            | Self::AdminUserCreated
            | Self::AdminUserUpdated
            | Self::AdminUserDeleted
            | Self::AdminAccountCreated
            | Self::AdminAccountUpdated
            | Self::AdminAccountDeleted
            | Self::AdminApiClientCreated
            | Self::AdminApiClientUpdated
            | Self::AdminApiClientDeleted
            | Self::AdminSettingsUpdated
            | Self::JwtKeysRotated
            | Self::JwtKeyDeleted => false,
        }
    }
}
