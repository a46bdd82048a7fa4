//! A user's sessions and consents, and ending them.

use jargate_oauth::Scopes;
use jargate_store::{Consent, Event, EventType, StoredUser, User};
use jiff::Timestamp;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    audit::{audited, commit},
    directory::UserDirectory,
};
use crate::{Admin, Error, Result, change::change_details};

/// A user, and what they have open.
#[derive(Clone, Debug)]
pub struct UserDetails {
    pub user: User,
    /// In how many browsers they are signed in.
    pub sessions: u64,
    pub consents: Vec<WithdrawableConsent>,
}

/// What a user has allowed a client.
#[derive(Clone, Debug)]
pub struct WithdrawableConsent {
    pub client_id: String,
    pub client_name: String,
    pub scopes: Scopes,
    pub granted_at: Timestamp,
}

impl UserDirectory<'_> {
    pub(super) async fn details(&self, user: User) -> Result<UserDetails> {
        let given = self.store.read().consents(user.id).await?;
        let ids: Vec<&str> = given.iter().map(|consent| consent.client_id.as_str()).collect();
        let clients = self.store.read().clients_with_ids(&ids).await?;
        let consents = given.into_iter().filter_map(|Consent { client_id, scopes, granted_at }| {
            let client_name = clients.iter().find(|stored| stored.client.client_id == client_id)?.client.name.clone();
            Some(WithdrawableConsent { client_id, client_name, scopes, granted_at })
        });
        let consents = consents.collect();
        let sessions = self.store.read().count_user_sessions(user.id, self.clock.now()).await?;
        Ok(UserDetails { user, sessions, consents })
    }

    pub(super) async fn end_sessions(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        let (change, StoredUser { user, .. }) = self.begin_change(admin, id).await?;
        let sessions = change.read().count_user_sessions(id, self.clock.now()).await?;
        change.end_user_sessions(id).await?;
        let details = change_details(&user.name, &json!({ "sessions": sessions }), &json!({ "sessions": 0 }), &[]);
        commit(change, EventType::AdminUserUpdated, &user, details).await
    }

    pub(super) async fn withdraw_consent(&self, admin: Admin<'_>, id: Uuid, client_id: &str) -> Result<()> {
        let (change, StoredUser { user, .. }) = self.begin_change(admin, id).await?;
        let consent = change.read().consent(id, client_id).await?.ok_or(Error::NotFound("consent"))?;
        change.delete_consent(id, client_id).await?;
        change.delete_grants_of_user(id, Some(client_id)).await?;
        let details = change_details(&user.name, &json!({ "consent": consent.scopes.to_string() }), &Value::Null, &[]);
        let event = change.event(EventType::AdminUserUpdated, details);
        change.commit_event(Event { user_id: Some(id), client_id: Some(consent.client_id), ..event }).await
    }

    pub(super) async fn delete(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        let (change, stored) = self.begin_change(admin, id).await?;
        change.delete_user(id).await?;
        let details = change_details(&stored.user.name, &audited(&stored), &Value::Null, &[]);
        commit(change, EventType::AdminUserDeleted, &stored.user, details).await
    }
}
