//! The stored configuration at one revision.

use std::collections::BTreeMap;

use jargate_oauth::Scope;
use jargate_store::{Settings, Store, StoredClient, StoredProvider};

use crate::{Error, Result, configuration_cache::settings};

/// How often to start again when someone else changes the configuration meanwhile.
pub(super) const ATTEMPTS: usize = 5;

pub(super) struct Snapshot {
    pub(super) settings: Settings,
    pub(super) scopes: Vec<Scope>,
    pub(super) providers: Vec<StoredProvider>,
    /// By id, in an order that does not depend on the database's collation.
    pub(super) clients: BTreeMap<String, StoredClient>,
}

impl Snapshot {
    pub(super) async fn read(store: &Store) -> Result<Self> {
        for _ in 0..ATTEMPTS {
            let before = settings(store).await?;
            let (scopes, clients) = (store.read().scopes().await?, store.read().all_clients().await?);
            let providers = store.read().identity_providers().await?;
            if settings(store).await?.revision == before.revision {
                let clients = clients.into_iter().map(|stored| (stored.client.client_id.clone(), stored)).collect();
                return Ok(Self { settings: before, scopes, providers, clients });
            }
        }
        Err(changed_meanwhile())
    }
}

pub(super) fn changed_meanwhile() -> Error {
    Error::conflict("revision", "Someone else has changed the configuration meanwhile; try again")
}
