//! Periodic clean-ups. Every replica runs them, and none depends on them for correctness.

use std::time::Duration;

use tracing::instrument;

use crate::{Error, Result, Service, error::with_timeout, server_keys::delete_expired_keys};

const SWEEP_EVERY: Duration = Duration::from_secs(60);
/// Short, so that a flood of requests cannot take the log far past its cap.
const PRUNE_EVERY: Duration = Duration::from_secs(2);
const CHECKPOINT_EVERY: Duration = Duration::from_secs(2);
const LOAD_API_CLIENTS_EVERY: Duration = Duration::from_secs(1);
const REFRESH_CLIENT_INDEX_EVERY: Duration = Duration::from_secs(15);
const WRITE_SECRET_USES_EVERY: Duration = Duration::from_secs(5);
/// A round that is cut short has kept what it committed, and the next continues from there.
const TIMEOUT: Duration = Duration::from_secs(120);

impl Service {
    /// Runs the periodic clean-ups until the future is dropped.
    pub async fn keep_house(&self) {
        tokio::join!(
            every(SWEEP_EVERY, || self.sweep()),
            every(PRUNE_EVERY, || self.event_log().pruner.prune_events_over_limit()),
            every(CHECKPOINT_EVERY, || async { self.store().checkpoint().await.map(drop).map_err(Error::from) }),
            // The other tasks log an outage.
            every(LOAD_API_CLIENTS_EVERY, || async { self.0.api_clients.load().await.map(drop).or(Ok(())) }),
            every(REFRESH_CLIENT_INDEX_EVERY, || async { self.0.client_index.refresh().await.or(Ok(())) }),
            every(WRITE_SECRET_USES_EVERY, || async { self.event_log().secret_uses.write().await.or(Ok(())) }),
        );
    }

    /// Removes expired rows, events past their caps, and keys that were retired long ago.
    #[instrument(level = "debug", skip_all)]
    pub async fn sweep(&self) -> Result<()> {
        self.store().sweep(self.now()).await?;
        self.event_log().pruner.prune_old_events().await?;
        self.event_log().pruner.prune_events_over_limit().await?;
        delete_expired_keys(self).await
    }
}

async fn every<F: Future<Output = Result<()>>>(pause: Duration, task: impl Fn() -> F) {
    loop {
        if let Err(error) = with_timeout(TIMEOUT, task()).await {
            error.log();
        }
        tokio::time::sleep(pause).await;
    }
}
