//! Listing and searching clients.

use jargate_oauth::{Client, SecurityProfile};
use tracing::instrument;

use super::keys::KeyHealth;
use crate::{Actor, ClientFilter, Result, Service, client_index::ClientIndex};

/// The most clients on a page of the console.
pub const CLIENTS_PER_PAGE: usize = 25;

/// A page of clients, by name.
#[derive(Clone, Debug)]
pub struct ClientPage {
    pub clients: Vec<ClientSummary>,
    /// How many match on all pages.
    pub total: usize,
}

/// A row of the list.
#[derive(Clone, Debug)]
pub struct ClientSummary {
    pub client: Client,
    /// Absent for a client without keys.
    pub key_health: Option<KeyHealth>,
}

impl Service {
    /// A page of the clients that match. The first page is 0.
    #[instrument(level = "debug", skip_all)]
    pub async fn search_clients(&self, actor: &Actor, filter: &ClientFilter, page: u32) -> Result<ClientPage> {
        self.search_clients_by_profile(actor, filter, None, page).await
    }

    /// Like [`Service::search_clients`], among the clients that have `profile` if one is given.
    #[instrument(level = "debug", skip_all)]
    pub async fn search_clients_by_profile(
        &self,
        _: &Actor,
        filter: &ClientFilter,
        profile: Option<SecurityProfile>,
        page: u32,
    ) -> Result<ClientPage> {
        let configuration = self.configuration().await?;
        let load = || async { self.read().client_listings().await.map(ClientIndex::new) };
        let found = configuration.client_index.get_or_try_init(load).await?.find(filter, profile);
        let ids = found.chunks(CLIENTS_PER_PAGE).nth(page as usize).unwrap_or_default();

        let mut stored = self.read().clients_with_ids(ids).await?;
        stored.sort_by_key(|stored| ids.iter().position(|id| *id == stored.client.client_id));
        let fetches = self.read().jwks_fetches(ids).await?;
        let summarise = |client: Client| ClientSummary {
            key_health: KeyHealth::of(&client, fetches.get(&client.client_id), self.now()),
            client,
        };
        Ok(ClientPage {
            clients: stored.into_iter().map(|stored| summarise(stored.client)).collect(),
            total: found.len(),
        })
    }

    /// A run of all clients, by id.
    #[instrument(level = "debug", skip_all)]
    pub async fn clients(&self, _: &Actor, offset: u64, limit: u64) -> Result<Vec<Client>> {
        Ok(self.read().clients(offset, limit).await?.into_iter().map(|stored| stored.client).collect())
    }
}
