//! When the index is read again.
//!
//! An administrative change, on any replica, outdates it at once. So does its age, as traffic changes too. The age that
//! is allowed grows with the cost of reading it: a small server always shows the present, and on a large one the
//! periodic [`ClientIndexCache::refresh`] comes first, so that no page waits for all clients' counters.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use jargate_store::{ConfigurationVersion, Store};
use jiff::SignedDuration;

use super::{index::ClientIndex, load::Loader};
use crate::{Clock, Result, configuration_cache::settings_lost, error::with_timeout};

const MAX_AGE_PER_CLIENT_MILLISECONDS: i64 = 3;
const MAX_AGE: SignedDuration = SignedDuration::from_secs(60);
/// Less than a request may take.
const LOAD_TIMEOUT: Duration = Duration::from_secs(25);

pub(crate) struct ClientIndexCache {
    store: Store,
    clock: Arc<dyn Clock>,
    /// With the generation in which reading it began.
    cached: Mutex<Option<(Arc<ClientIndex>, u64)>>,
    /// Counts the calls of [`ClientIndexCache::invalidate`].
    generation: AtomicU64,
    /// Held during a load, so that concurrent pages share it.
    loading: tokio::sync::Mutex<()>,
}

impl ClientIndexCache {
    pub(crate) fn new(store: Store, clock: Arc<dyn Clock>) -> Self {
        Self { store, clock, cached: Mutex::default(), generation: AtomicU64::new(0), loading: Default::default() }
    }

    pub(crate) async fn current(&self) -> Result<Arc<ClientIndex>> {
        if let Some(index) = self.if_current(self.version().await?) {
            return Ok(index);
        }
        let _loading = self.loading.lock().await;
        let version = self.version().await?;
        match self.if_current(version) {
            Some(index) => Ok(index),
            None => self.load(version).await,
        }
    }

    /// The last one that was read, however old. It makes no query.
    pub(crate) fn last(&self) -> Option<Arc<ClientIndex>> {
        self.cached().as_ref().map(|(index, _)| index.clone())
    }

    /// Reads it again. Meanwhile, pages keep the one that they have.
    pub(crate) async fn refresh(&self) -> Result<()> {
        let _loading = self.loading.lock().await;
        self.load(self.version().await?).await.map(drop)
    }

    /// For what an administrator changes without a new version of the configuration.
    pub(crate) fn invalidate(&self) {
        self.generation.fetch_add(1, Ordering::SeqCst);
    }

    async fn version(&self) -> Result<ConfigurationVersion> {
        self.store.read().configuration_version().await?.ok_or_else(settings_lost)
    }

    fn if_current(&self, version: ConfigurationVersion) -> Option<Arc<ClientIndex>> {
        let (index, generation) = self.cached().clone()?;
        let max_age = SignedDuration::from_millis(MAX_AGE_PER_CLIENT_MILLISECONDS * index.entries.len() as i64);
        let is_young = self.clock.now().duration_since(index.read_at).abs() < max_age.min(MAX_AGE);
        (is_young && index.version == version && generation == self.generation.load(Ordering::SeqCst)).then_some(index)
    }

    async fn load(&self, version: ConfigurationVersion) -> Result<Arc<ClientIndex>> {
        let (previous, generation) = (self.last(), self.generation.load(Ordering::SeqCst));
        let loader = Loader { queries: self.store.read(), previous: previous.as_deref(), now: self.clock.now() };
        let index = Arc::new(with_timeout(LOAD_TIMEOUT, Box::pin(loader.load(version))).await?);
        *self.cached() = Some((index.clone(), generation));
        Ok(index)
    }

    fn cached(&self) -> MutexGuard<'_, Option<(Arc<ClientIndex>, u64)>> {
        self.cached.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
