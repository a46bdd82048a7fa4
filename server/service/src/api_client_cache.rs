//! The API clients as the database last gave them, so that metrics can be read while it is unavailable. Nothing else
//! may rely on this copy.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use jargate_store::{ApiClient, PreviousSecret, Store, StoreError};
use jiff::Timestamp;

use crate::{BasicCredentials, Clock, Error, Result, accepted_secrets::match_api_secret, error::with_timeout};

/// Well within the time that Prometheus allows for a scrape.
const LOAD_TIMEOUT: Duration = Duration::from_secs(2);

pub(crate) struct ApiClientCache {
    store: Store,
    clock: Arc<dyn Clock>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    copy: ApiClients,
    /// Counts removals, so that a load which began before one does not undo it.
    generation: u64,
}

#[derive(Clone, Default)]
pub(crate) struct ApiClients {
    clients: Vec<ApiClient>,
    previous_secrets: HashMap<String, PreviousSecret>,
}

impl ApiClients {
    async fn read(store: &Store) -> Result<Self, StoreError> {
        let queries = store.read();
        Ok(Self { clients: queries.api_clients().await?, previous_secrets: queries.previous_api_secrets().await? })
    }

    fn match_secret(&self, BasicCredentials { id, secret }: &BasicCredentials, now: Timestamp) -> Option<String> {
        let client = self.clients.iter().find(|client| client.client_id == *id)?;
        match_api_secret(client, self.previous_secrets.get(id), secret, now)
    }
}

impl ApiClientCache {
    pub(crate) fn new(store: Store, clock: Arc<dyn Clock>) -> Self {
        Self { store, clock, state: Mutex::default() }
    }

    /// Checks credentials against the database, or against the copy if the database fails. Returns the secret's hash.
    pub(crate) async fn authenticate(&self, credentials: &BasicCredentials) -> Result<String> {
        match self.load().await {
            Ok(clients) => clients.match_secret(credentials, self.clock.now()).ok_or(Error::Unauthorized),
            Err(error) => self.state().copy.match_secret(credentials, self.clock.now()).ok_or(error),
        }
    }

    /// Reads the API clients, and keeps a copy.
    pub(crate) async fn load(&self) -> Result<ApiClients> {
        let generation = self.state().generation;
        let clients = with_timeout(LOAD_TIMEOUT, ApiClients::read(&self.store)).await?;
        let mut state = self.state();
        if state.generation == generation {
            state.copy.clone_from(&clients);
        }
        Ok(clients)
    }

    /// Forgets a client whose secret has stopped working.
    pub(crate) fn remove(&self, client_id: &str) {
        let mut state = self.state();
        state.copy.clients.retain(|client| client.client_id != client_id);
        state.generation += 1;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
