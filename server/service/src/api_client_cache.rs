//! The API clients as the database last gave them, so that metrics can be read while it is unavailable. Nothing else
//! may rely on this copy.

use std::{
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use jargate_store::{ApiClient, Store};

use crate::{BasicCredentials, Error, Result, error::with_timeout, secret};

/// Well within the time that Prometheus allows for a scrape.
const LOAD_TIMEOUT: Duration = Duration::from_secs(2);

pub(crate) struct ApiClientCache {
    store: Store,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    clients: Vec<ApiClient>,
    /// Counts removals, so that a load which began before one does not undo it.
    generation: u64,
}

impl ApiClientCache {
    pub(crate) fn new(store: Store) -> Self {
        Self { store, state: Mutex::default() }
    }

    /// Checks credentials against the database, or against the copy if the database fails.
    pub(crate) async fn authenticate(&self, credentials: &BasicCredentials) -> Result<()> {
        let given = secret::hash(&credentials.secret);
        let matches =
            |client: &ApiClient| client.client_id == credentials.id && secret::same(&client.secret_hash, &given);
        match self.load().await {
            Ok(clients) if clients.iter().any(matches) => Ok(()),
            Ok(_) => Err(Error::Unauthorized),
            Err(_) if self.state().clients.iter().any(matches) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// Reads the API clients, and keeps a copy.
    pub(crate) async fn load(&self) -> Result<Vec<ApiClient>> {
        let generation = self.state().generation;
        let clients = with_timeout(LOAD_TIMEOUT, self.store.read().api_clients()).await?;
        let mut state = self.state();
        if state.generation == generation {
            state.clients.clone_from(&clients);
        }
        Ok(clients)
    }

    /// Forgets a client whose secret has stopped working.
    pub(crate) fn remove(&self, client_id: &str) {
        let mut state = self.state();
        state.clients.retain(|client| client.client_id != client_id);
        state.generation += 1;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
