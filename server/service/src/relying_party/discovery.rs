//! The discovery documents that were fetched. Each provider has its own lock, so one that hangs delays no other.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use jargate_oauth::{ProviderFault, ProviderMetadata};
use jargate_store::StoredProvider;
use jiff::{SignedDuration, Timestamp};
use moka::sync::Cache;
use tokio::sync::Mutex;

use super::calls;
use crate::outbound::HttpClient;

const LIFETIME: SignedDuration = SignedDuration::from_mins(5);
const FORGET_AFTER: Duration = Duration::from_secs(3600);

type Outcome = Result<Arc<ProviderMetadata>, ProviderFault>;

/// By issuer and revision, so that saving a provider starts afresh.
pub(super) struct DiscoveryCache(Cache<(String, i64), Arc<Mutex<Option<Fetch>>>>);

struct Fetch {
    outcome: Outcome,
    ended: Instant,
    expires_at: Timestamp,
}

impl DiscoveryCache {
    pub(super) fn new() -> Self {
        Self(Cache::builder().time_to_idle(FORGET_AFTER).build())
    }

    /// A failure is shared only by those who were waiting for it, so a provider works as soon as it is back.
    pub(super) async fn get(&self, http: &HttpClient, provider: &StoredProvider, now: Timestamp) -> Outcome {
        let (asked, entry) = (Instant::now(), self.0.get_with(key(provider), Arc::default));
        let mut last = entry.lock().await;
        let serves = |fetch: &&Fetch| fetch.ended > asked || (fetch.outcome.is_ok() && now < fetch.expires_at);
        if let Some(fetch) = last.as_ref().filter(serves) {
            return fetch.outcome.clone();
        }
        let outcome = calls::discover(http, &provider.settings).await.map(Arc::new);
        last.insert(Fetch { outcome, ended: Instant::now(), expires_at: now + LIFETIME }).outcome.clone()
    }

    pub(super) fn forget(&self, provider: &StoredProvider) {
        self.0.invalidate(&key(provider));
    }
}

fn key(provider: &StoredProvider) -> (String, i64) {
    (provider.settings.issuer_uri.clone(), provider.revision)
}
