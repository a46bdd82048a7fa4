//! What is known of a user.

use jargate_oauth::IdentityProvider;
use jiff::Timestamp;
use uuid::Uuid;

/// The provider id of users who sign in with a password.
pub const LOCAL_PROVIDER: &str = IdentityProvider::LOCAL_ID;

/// Someone who can sign in to clients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct User {
    /// The `sub` of their tokens.
    pub id: Uuid,
    /// The username.
    pub name: String,
    pub email: Option<String>,
    pub enabled: bool,
    /// Empty for a user of an outside provider.
    pub password_hash: String,
    pub created_at: Timestamp,
}

/// A user, with what their claims are made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredUser {
    pub user: User,
    pub profile: Profile,
    /// Absent for a local user.
    pub external: Option<ExternalId>,
}

/// What an administrator or a provider says about a user.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub email_verified: bool,
    pub groups: Vec<String>,
}

/// Who a user is at an outside provider. The issuer and the subject identify them (OpenID Connect Core section 5.7).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExternalId {
    pub provider_id: String,
    pub issuer: String,
    pub subject: String,
}

impl StoredUser {
    /// The id of their provider, or [`LOCAL_PROVIDER`].
    pub fn provider_id(&self) -> &str {
        self.external.as_ref().map_or(LOCAL_PROVIDER, |external| &external.provider_id)
    }
}
