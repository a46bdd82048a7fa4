//! Housekeeping. Every replica does it, and none depends on it for correctness.

use std::time::Duration;

use crate::{Result, Service, error::in_time};

const SWEEP_EVERY: Duration = Duration::from_secs(60);
/// Short, so that a flood of requests cannot take the log far past its cap.
const PRUNE_EVERY: Duration = Duration::from_secs(2);
/// A round that is cut short has kept what it committed, and the next goes on from there.
const PATIENCE: Duration = Duration::from_secs(120);

impl Service {
    /// Keeps house until the future is dropped.
    pub async fn keep_house(&self) {
        tokio::join!(every(SWEEP_EVERY, || self.sweep()), every(PRUNE_EVERY, || self.prune_events_over_limit()));
    }

    /// Removes expired rows, request events past their age or number, and keys that were retired long ago.
    pub async fn sweep(&self) -> Result<()> {
        self.0.store.sweep(self.now()).await?;
        self.prune_old_events().await?;
        self.prune_events_over_limit().await?;
        self.delete_expired_keys().await
    }
}

async fn every<F: Future<Output = Result<()>>>(pause: Duration, task: impl Fn() -> F) {
    loop {
        if let Err(error) = in_time(PATIENCE, task()).await {
            error.log();
        }
        tokio::time::sleep(pause).await;
    }
}
