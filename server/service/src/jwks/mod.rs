//! Clients' JWKS URIs: the cache, what may be fetched, and fetching it.

mod address;
mod fetch;
mod slot;

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use fetch::Fetcher;
use ipnet::IpNet;
use jargate_jose::KeySet;
use jargate_oauth::Issuer;
use jargate_store::JwksFetch;
use moka::sync::Cache;
use slot::{Occasion, Slot};

use crate::{Error, Result, Service, StartError};

const CACHED_SETS: u64 = 10_000;
/// Longer than any set can serve.
const FORGET_AFTER: Duration = Duration::from_secs(26 * 3600);

/// What may be fetched besides `https` on public addresses, and whom to trust besides the system's authorities.
#[derive(Clone, Debug, Default)]
pub struct JwksSettings {
    pub allowed_networks: Vec<IpNet>,
    pub ca_file: Option<PathBuf>,
}

pub(crate) struct JwksCache {
    fetcher: Fetcher,
    sources: Cache<(String, String), Arc<Source>>,
}

/// One client's JWKS URI.
struct Source {
    client_id: String,
    uri: String,
    slot: Mutex<Slot>,
    /// Held during a fetch, so that concurrent requests share it.
    fetching: tokio::sync::Mutex<()>,
}

/// A client's key set as one request found it.
pub(crate) struct FetchedKeys {
    pub(crate) set: Result<Arc<KeySet>, String>,
    source: Arc<Source>,
    /// How many fetches there had been before this request asked.
    fetches_before: u64,
    waited_for_fetch: bool,
}

impl JwksCache {
    pub(crate) fn new(settings: JwksSettings, issuer: &Issuer) -> Result<Self, StartError> {
        let sources = Cache::builder().max_capacity(CACHED_SETS).time_to_idle(FORGET_AFTER).build();
        Ok(Self { fetcher: Fetcher::new(settings, issuer)?, sources })
    }

    /// Says why `uri` could never be fetched, as far as that is clear without a look-up.
    pub(crate) fn check_uri(&self, uri: &str) -> Result<(), String> {
        self.fetcher.check(uri).map(drop).map_err(|error| error.to_string())
    }

    fn source(&self, client_id: &str, uri: &str) -> Arc<Source> {
        self.sources.get_with((client_id.to_owned(), uri.to_owned()), || Arc::new(Source::new(client_id, uri)))
    }
}

impl Source {
    fn new(client_id: &str, uri: &str) -> Self {
        Self {
            client_id: client_id.to_owned(),
            uri: uri.to_owned(),
            slot: Mutex::default(),
            fetching: Default::default(),
        }
    }

    fn slot(&self) -> MutexGuard<'_, Slot> {
        self.slot.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Service {
    /// The client's key set, fetched if the cache has none that is fresh.
    pub(crate) async fn fetched_keys(&self, client_id: &str, uri: &str) -> Result<FetchedKeys> {
        let source = self.0.jwks.source(client_id, uri);
        let (fetches_before, is_due) = {
            let slot = source.slot();
            (slot.fetches(), slot.allows(Occasion::Expiry, self.now()))
        };
        if is_due {
            self.share_fetch(&source, fetches_before, Occasion::Expiry).await?;
        }
        let set = source.slot().usable(self.now());
        Ok(FetchedKeys { set, source, fetches_before, waited_for_fetch: is_due })
    }

    /// A set that is newer than `seen`, if one can be had: the client may have rotated its keys.
    pub(crate) async fn newer_keys(&self, seen: &FetchedKeys) -> Result<Option<Result<Arc<KeySet>, String>>> {
        if seen.waited_for_fetch {
            return Ok(None);
        }
        self.share_fetch(&seen.source, seen.fetches_before, Occasion::Mismatch).await?;
        let slot = seen.source.slot();
        Ok((slot.fetches() > seen.fetches_before).then(|| slot.usable(self.now())))
    }

    /// Fetches, unless someone else has meanwhile. It is a task of its own, so a caller who hangs up cancels nothing.
    async fn share_fetch(&self, source: &Arc<Source>, fetches_before: u64, occasion: Occasion) -> Result<()> {
        let (service, source) = (self.clone(), source.clone());
        let task = tokio::spawn(async move {
            let _fetching = source.fetching.lock().await;
            if source.slot().claim(fetches_before, occasion, service.now()) {
                let (fetch, client_id) = (service.fetch_into(&source).await, source.client_id.clone());
                tokio::spawn(async move { service.note_fetch(&client_id, &fetch).await.inspect_err(Error::log) });
            }
        });
        task.await.map_err(Error::internal)
    }

    /// Fetches a client's saved URI whatever the cache holds.
    pub(crate) async fn refresh_keys(&self, client_id: &str, uri: &str) -> Result<JwksFetch> {
        let source = self.0.jwks.source(client_id, uri);
        let fetch = {
            let _fetching = source.fetching.lock().await;
            self.fetch_into(&source).await
        };
        self.note_fetch(client_id, &fetch).await?;
        Ok(fetch)
    }

    /// Fetches a URI that no client has yet, and keeps nothing.
    pub(crate) async fn try_uri(&self, uri: &str) -> JwksFetch {
        self.fetch_into(&Source::new("", uri)).await
    }

    async fn fetch_into(&self, source: &Source) -> JwksFetch {
        let outcome = self.0.jwks.fetcher.fetch(&source.uri).await.map_err(|error| error.to_string());
        self.0.metrics.jwks_fetch(if outcome.is_ok() { "ok" } else { "failed" });
        let (error, now) = (outcome.as_ref().err().cloned(), self.now());
        if let Some(cause) = &error {
            tracing::warn!(client_id = source.client_id, cause, "a JWKS URI could not be fetched");
        }
        let mut slot = source.slot();
        slot.settle(outcome, now);
        let set = slot.usable(now).map(Arc::unwrap_or_clone).unwrap_or_default();
        JwksFetch { uri: source.uri.clone(), fetched_at: now, error, set }
    }

    /// Stores the outcome for the console, whichever replica serves it.
    async fn note_fetch(&self, client_id: &str, fetch: &JwksFetch) -> Result<()> {
        let transaction = self.0.store.begin().await?;
        if transaction.read().client(client_id).await?.is_some() {
            transaction.put_jwks_fetch(client_id, fetch).await?;
        }
        Ok(transaction.commit().await?)
    }
}
