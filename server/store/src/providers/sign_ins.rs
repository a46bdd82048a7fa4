//! The provider that a user's session or a grant came through, and what it said about the sign-in.

use jargate_oauth::Authentication;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait};
use uuid::Uuid;

use crate::{
    Queries, Transaction, column,
    documents::{AuthenticationDocument, Stored},
    entities::{grants, provider_console_sessions, provider_grants, provider_sessions, user_sessions},
    error::Result,
};

/// A sign-in at a provider. Two providers can have one issuer, and so the same users.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProviderSignIn {
    pub provider_id: String,
    pub authentication: Authentication,
}

impl ProviderSignIn {
    fn from_columns(provider_id: String, authentication: &str) -> Result<Self> {
        Ok(Self { provider_id, authentication: column::from_json::<AuthenticationDocument>(authentication)?.load() })
    }

    fn to_columns(&self) -> Result<(String, String)> {
        Ok((self.provider_id.clone(), column::to_json(&AuthenticationDocument::store(self.authentication.clone()))?))
    }
}

impl Queries<'_> {
    /// The sign-in behind a user's session, unless that was with a password.
    pub async fn sign_in_of_session(&self, token_hash: &str) -> Result<Option<ProviderSignIn>> {
        let row = column::unique(provider_sessions::Entity::find_by_id(token_hash).all(&self.db).await?);
        row.map(|row| ProviderSignIn::from_columns(row.provider_id, &row.authentication)).transpose()
    }

    /// The sign-in behind a grant, unless that was with a password.
    pub async fn sign_in_of_grant(&self, grant_id: Uuid) -> Result<Option<ProviderSignIn>> {
        let row = column::unique(provider_grants::Entity::find_by_id(grant_id).all(&self.db).await?);
        row.map(|row| ProviderSignIn::from_columns(row.provider_id, &row.authentication)).transpose()
    }
}

impl Transaction {
    /// Records the sign-in behind a user's session.
    pub async fn put_sign_in_of_session(&self, token_hash: &str, sign_in: &ProviderSignIn) -> Result<()> {
        let (provider_id, authentication) = sign_in.to_columns()?;
        let row = provider_sessions::Model { token_hash: token_hash.to_owned(), provider_id, authentication };
        self.put(provider_sessions::Entity, row).await
    }

    /// Whether a session's provider is enabled and has not ended it. If so, that stays true until the commit.
    pub(crate) async fn hold_provider_session(&self, provider_id: &str, token_hash: &str) -> Result<bool> {
        let is_enabled = self.hold_identity_provider(provider_id).await?.is_some_and(|it| it.settings.enabled);
        Ok(is_enabled && self.read().sign_in_of_session(token_hash).await?.is_some())
    }

    /// Records the sign-in behind a grant.
    pub async fn put_sign_in_of_grant(&self, grant_id: Uuid, sign_in: &ProviderSignIn) -> Result<()> {
        let (provider_id, authentication) = sign_in.to_columns()?;
        self.put(provider_grants::Entity, provider_grants::Model { grant_id, provider_id, authentication }).await
    }

    /// Ends the sessions, console sessions and grants that came through a provider.
    pub async fn end_provider_sign_ins(&self, provider_id: &str) -> Result<()> {
        let sessions = provider_sessions::Entity::find().filter(provider_sessions::Column::ProviderId.eq(provider_id));
        let hashes = sessions.select_only().column(provider_sessions::Column::TokenHash).into_query();
        let theirs = user_sessions::Column::TokenHash.in_subquery(hashes);
        user_sessions::Entity::delete_many().filter(theirs).exec(&self.db).await?;

        let granted = provider_grants::Entity::find().filter(provider_grants::Column::ProviderId.eq(provider_id));
        let ids = granted.select_only().column(provider_grants::Column::GrantId).into_query();
        grants::Entity::delete_many().filter(grants::Column::Id.in_subquery(ids)).exec(&self.db).await?;

        let theirs = provider_console_sessions::Column::ProviderId.eq(provider_id);
        provider_console_sessions::Entity::delete_many().filter(theirs).exec(&self.db).await?;
        Ok(())
    }
}
