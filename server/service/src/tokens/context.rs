//! What the token, userinfo, introspection and revocation endpoints work with.

use std::sync::Arc;

use jargate_oauth::Issuer;
use jargate_store::Store;
use jiff::Timestamp;

use crate::{
    Clock, Result, configuration_cache::ConfigurationCache, event_log::EventLog, jwks::JwksCache, metrics::Metrics,
    vault::Vault,
};

/// The other files of this folder add its methods.
pub(crate) struct Tokens<'a> {
    pub(super) store: &'a Store,
    pub(super) issuer: &'a Issuer,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) configuration: &'a ConfigurationCache,
    pub(super) jwks: &'a Arc<JwksCache>,
    pub(super) event_log: &'a EventLog,
    pub(super) metrics: &'a Metrics,
}

impl Tokens<'_> {
    /// Returns whether the identifier was unused. It stays used whatever becomes of the call.
    pub(super) async fn spend(&self, id: String, expires_at: Timestamp) -> Result<bool> {
        let transaction = self.store.begin().await?;
        let was_unused = transaction.spend(id, expires_at).await?;
        transaction.commit().await?;
        Ok(was_unused)
    }
}
