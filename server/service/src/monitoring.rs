//! Readiness and metrics.

use std::time::Duration;

use jargate_store::StoreError;
use tracing::instrument;

use crate::{Actor, BasicCredentials, Result, Service, error::with_timeout};

/// Shorter than the time that probes usually allow.
const READY_TIMEOUT: Duration = Duration::from_secs(2);
/// After this, a scrape takes the clients as they were last read.
const CLIENTS_TIMEOUT: Duration = Duration::from_secs(1);

impl Service {
    /// Succeeds while the database can be read and written, and this process can decrypt its keys.
    pub async fn check_ready(&self) -> Result<()> {
        self.last_schema_check()?;
        if self.event_log().waits_for_space() {
            return Err(StoreError::disk_full().into());
        }
        let read_and_write = async {
            self.settings().await?;
            self.configuration().await?;
            self.0.write_probe.check().await
        };
        with_timeout(READY_TIMEOUT, read_and_write).await
    }

    /// [`Service::metrics`] for an API client. It also works while the database is unavailable, for the API clients
    /// that this process last saw there.
    #[instrument(level = "debug", skip_all)]
    pub async fn metrics_for_api_client(&self, credentials: &BasicCredentials) -> Result<String> {
        let hash = self.0.api_clients.authenticate(credentials).await?;
        self.event_log().secret_uses.record(&hash, self.now());
        let clients = with_timeout(CLIENTS_TIMEOUT, self.0.client_index.current()).await.ok();
        self.0.metrics.encode(clients.or_else(|| self.0.client_index.last()).as_deref())
    }

    /// This process's metrics in the OpenMetrics text format.
    pub fn metrics(&self, _: &Actor) -> Result<String> {
        self.0.metrics.encode(self.0.client_index.last().as_deref())
    }
}
