//! Readiness and metrics.

use std::time::Duration;

use crate::{Actor, Result, Service, error::with_timeout};

/// Shorter than the time that probes usually allow.
const READY_TIMEOUT: Duration = Duration::from_secs(2);

impl Service {
    /// Succeeds while the database answers.
    pub async fn check_ready(&self) -> Result<()> {
        with_timeout(READY_TIMEOUT, self.settings()).await.map(drop)
    }

    /// This process's metrics in the OpenMetrics text format.
    pub fn metrics(&self, _: &Actor) -> Result<String> {
        self.0.metrics.encode()
    }
}
