//! What the use cases of identity providers work with.

use jargate_store::{Queries, Store, StoredProvider};

use crate::{
    Clock, Error, Result, change::Changes, configuration_cache::ConfigurationCache, event_log::EventLog,
    jwks::JwksCache, outbound::HttpClient, relying_party::RelyingParty, vault::Vault,
};

/// The use cases of identity providers. The other files of this folder add its methods.
#[derive(Clone, Copy)]
pub struct IdentityProviders<'a> {
    pub(super) store: &'a Store,
    pub(super) changes: Changes<'a>,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) configuration: &'a ConfigurationCache,
    pub(super) http: &'a HttpClient,
    pub(super) jwks: &'a JwksCache,
    pub(super) event_log: &'a EventLog,
    pub(super) relying_party: &'a RelyingParty,
}

pub(super) async fn stored(queries: Queries<'_>, id: &str) -> Result<StoredProvider> {
    queries.identity_provider(id).await?.ok_or(Error::NotFound("identity provider"))
}
