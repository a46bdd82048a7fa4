//! What the token, userinfo, introspection and revocation endpoints work with.

use std::sync::Arc;

use jargate_oauth::Issuer;
use jargate_store::{Grant, GroupCommit, ProviderSignIn, Store, StoredUser, Write};
use jiff::Timestamp;

use crate::{
    Clock, Result, configuration_cache::ConfigurationCache, event_log::EventLog, jwks::JwksCache, metrics::Metrics,
    vault::Vault,
};

/// The other files of this folder add its methods.
pub(crate) struct Tokens<'a> {
    pub(super) store: &'a Store,
    pub(super) group_commit: &'a GroupCommit,
    pub(super) issuer: &'a Issuer,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) configuration: &'a ConfigurationCache,
    pub(super) jwks: &'a Arc<JwksCache>,
    pub(super) event_log: &'a EventLog,
    pub(super) metrics: &'a Metrics,
}

impl Tokens<'_> {
    pub(super) async fn user_of(&self, grant: &Grant) -> Result<Option<StoredUser>> {
        let Some(user_id) = grant.user_id else { return Ok(None) };
        Ok(self.store.read().stored_user(user_id).await?)
    }

    /// The sign-in at a provider behind a grant. Only a provider's user can have one.
    pub(super) async fn sign_in_of(&self, grant: &Grant, user: Option<&StoredUser>) -> Result<Option<ProviderSignIn>> {
        if user.is_none_or(|user| user.external.is_none()) {
            return Ok(None);
        }
        Ok(self.store.read().sign_in_of_grant(grant.id).await?)
    }

    /// Returns whether the identifier was unused. It stays used whatever becomes of the call.
    pub(super) async fn spend(&self, id: String, expires_at: Timestamp) -> Result<bool> {
        let mut write = Write::default();
        write.spend(id, expires_at);
        Ok(Box::pin(self.group_commit.commit(write)).await?.is_ok())
    }
}
