//! The key sets that were fetched from the JWKS URIs of clients and identity providers.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use jargate_jose::{KeySet, read_key_set};
use jargate_oauth::{ClientKeys, KeySource};
use jargate_store::{JwksFetch, Store};
use moka::sync::Cache;
use tracing::Instrument;

use super::entry::{CacheEntry, FetchReason, Fetched};
use crate::{
    Clock, Error, Result,
    configuration_cache::LoadedClient,
    metrics::Metrics,
    outbound::{HttpClient, Request},
};

const ACCEPT: &str = "application/jwk-set+json, application/json";
const CACHED_SETS: u64 = 10_000;
/// Longer than any set can serve.
const FORGET_AFTER: Duration = Duration::from_secs(26 * 3600);

pub(crate) struct JwksCache {
    store: Store,
    clock: Arc<dyn Clock>,
    metrics: Arc<Metrics>,
    http: Arc<HttpClient>,
    sources: Cache<(Option<String>, String), Arc<Source>>,
}

/// One JWKS URI.
struct Source {
    /// Absent for an identity provider's.
    client_id: Option<String>,
    uri: String,
    entry: Mutex<CacheEntry>,
    /// Held during a fetch, so that concurrent requests share it.
    fetching: tokio::sync::Mutex<()>,
}

/// A key set as one request found it.
pub(crate) struct FetchedKeys {
    pub(crate) set: Result<Arc<KeySet>, String>,
    source: Arc<Source>,
    /// How many fetches there had been before this request asked.
    fetches_before: u64,
    waited_for_fetch: bool,
}

impl JwksCache {
    pub(crate) fn new(http: Arc<HttpClient>, store: Store, clock: Arc<dyn Clock>, metrics: Arc<Metrics>) -> Self {
        let sources = Cache::builder().max_capacity(CACHED_SETS).time_to_idle(FORGET_AFTER).build();
        Self { store, clock, metrics, http, sources }
    }

    /// Says why `uri` could never be fetched, as far as that is clear without a look-up.
    pub(crate) fn check_uri(&self, uri: &str) -> Result<(), String> {
        self.http.check(uri).map(drop).map_err(|error| error.to_string())
    }

    fn source(&self, client_id: Option<&str>, uri: &str) -> Arc<Source> {
        self.sources.get_with((client_id.map(str::to_owned), uri.to_owned()), || Arc::new(Source::new(client_id, uri)))
    }
}

impl Source {
    fn new(client_id: Option<&str>, uri: &str) -> Self {
        Self {
            client_id: client_id.map(str::to_owned),
            uri: uri.to_owned(),
            entry: Mutex::default(),
            fetching: Default::default(),
        }
    }

    fn entry(&self) -> MutexGuard<'_, CacheEntry> {
        self.entry.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl JwksCache {
    /// The keys of a client's active source, for request objects and assertions alike.
    pub(crate) async fn client_keys(
        self: &Arc<Self>,
        client: &LoadedClient,
    ) -> Result<(ClientKeys, Option<FetchedKeys>)> {
        let fetched = match client.settings.key_source() {
            Some(KeySource::JwksUri(uri)) => Some(self.fetched_keys(Some(&client.settings.client_id), uri).await?),
            _ => None,
        };
        let keys =
            ClientKeys { uploaded: client.plain_keys.clone(), fetched: fetched.as_ref().map(|it| it.set.clone()) };
        Ok((keys, fetched))
    }

    /// Puts a newer fetched set into `keys`, and returns whether there was one.
    pub(crate) async fn renew_keys(self: &Arc<Self>, keys: &mut ClientKeys, seen: Option<FetchedKeys>) -> Result<bool> {
        let Some(seen) = seen else { return Ok(false) };
        let newer = self.newer_keys(&seen).await?;
        Ok(newer.map(|set| keys.fetched = Some(set)).is_some())
    }

    /// The key set of a client or a provider, fetched if the cache has none that is fresh.
    pub(crate) async fn fetched_keys(self: &Arc<Self>, client_id: Option<&str>, uri: &str) -> Result<FetchedKeys> {
        let source = self.source(client_id, uri);
        let (fetches_before, is_due) = {
            let entry = source.entry();
            (entry.fetches(), entry.allows(FetchReason::Expiry, self.clock.now()))
        };
        if is_due {
            self.share_fetch(&source, fetches_before, FetchReason::Expiry).await?;
        }
        let set = source.entry().usable(self.clock.now());
        Ok(FetchedKeys { set, source, fetches_before, waited_for_fetch: is_due })
    }

    /// A set that is newer than `seen`, if one can be had: the keys may have been rotated.
    pub(crate) async fn newer_keys(
        self: &Arc<Self>,
        seen: &FetchedKeys,
    ) -> Result<Option<Result<Arc<KeySet>, String>>> {
        if seen.waited_for_fetch {
            return Ok(None);
        }
        self.share_fetch(&seen.source, seen.fetches_before, FetchReason::Mismatch).await?;
        let entry = seen.source.entry();
        Ok((entry.fetches() > seen.fetches_before).then(|| entry.usable(self.clock.now())))
    }

    /// Fetches, unless someone else has meanwhile. It is a task of its own, so a caller who hangs up cancels nothing.
    async fn share_fetch(
        self: &Arc<Self>,
        source: &Arc<Source>,
        fetches_before: u64,
        reason: FetchReason,
    ) -> Result<()> {
        let (cache, source) = (self.clone(), source.clone());
        let fetching = async move {
            let _fetching = source.fetching.lock().await;
            if source.entry().claim(fetches_before, reason, cache.clock.now()) {
                let fetch = cache.fetch_into(&source).await;
                let Some(client_id) = source.client_id.clone() else { return };
                let storing = async move { cache.store_fetch(&client_id, &fetch).await.inspect_err(Error::log) };
                tokio::spawn(storing.in_current_span());
            }
        };
        tokio::spawn(fetching.in_current_span()).await.map_err(Error::internal)
    }

    /// Fetches a client's saved URI whatever the cache holds.
    pub(crate) async fn refresh_keys(&self, client_id: &str, uri: &str) -> Result<JwksFetch> {
        let fetch = self.refresh(&self.source(Some(client_id), uri)).await;
        self.store_fetch(client_id, &fetch).await?;
        Ok(fetch)
    }

    /// Fetches a provider's URI whatever the cache holds.
    pub(crate) async fn refresh_provider_keys(&self, uri: &str) -> JwksFetch {
        self.refresh(&self.source(None, uri)).await
    }

    async fn refresh(&self, source: &Source) -> JwksFetch {
        let _fetching = source.fetching.lock().await;
        self.fetch_into(source).await
    }

    /// Fetches a URI that no client has yet, and keeps nothing.
    pub(crate) async fn try_uri(&self, uri: &str) -> JwksFetch {
        self.fetch_into(&Source::new(None, uri)).await
    }

    async fn fetch_into(&self, source: &Source) -> JwksFetch {
        let outcome = self.fetch(&source.uri).await;
        self.metrics.jwks_fetch(if outcome.is_ok() { "ok" } else { "failed" });
        let (error, now) = (outcome.as_ref().err().cloned(), self.clock.now());
        if let Some(cause) = &error {
            tracing::warn!(client_id = source.client_id, cause, "a JWKS URI could not be fetched");
        }
        let mut entry = source.entry();
        entry.store_fetch_result(outcome, now);
        let set = entry.usable(now).map(Arc::unwrap_or_clone).unwrap_or_default();
        JwksFetch { uri: source.uri.clone(), fetched_at: now, error, set }
    }

    async fn fetch(&self, uri: &str) -> Result<Fetched, String> {
        let response = self.http.get(Request::new(uri, ACCEPT)).await.map_err(|error| error.to_string())?;
        Ok(Fetched { set: read_key_set(&response.body).map_err(|error| error.to_string())?, max_age: response.max_age })
    }

    /// Stores the outcome for the console, whichever replica serves it.
    async fn store_fetch(&self, client_id: &str, fetch: &JwksFetch) -> Result<()> {
        let transaction = self.store.begin().await?;
        if transaction.read().client(client_id).await?.is_some() {
            transaction.put_jwks_fetch(client_id, fetch).await?;
        }
        Ok(transaction.commit().await?)
    }
}
