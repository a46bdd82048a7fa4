//! Noticing that another process has migrated or replaced the database under this one.

use std::time::Duration;

use crate::{Error, Result, Service, error::with_timeout};

const CHECK_EVERY: Duration = Duration::from_millis(500);
const TIMEOUT: Duration = Duration::from_secs(5);

impl Service {
    /// Checks the schema until the future is dropped. While it is another version's, nothing is written.
    pub async fn watch_schema(&self) {
        let mut was_usable = true;
        loop {
            // An outage keeps the last result, and the requests that meet it report it.
            let _ = with_timeout(TIMEOUT, self.store().check_schema()).await;
            let outcome = self.store().last_schema_check();
            match &outcome {
                Err(cause) if was_usable => tracing::error!(%cause, "stopped serving"),
                Ok(()) if !was_usable => tracing::info!("serving again, as the database has this version's format"),
                Ok(()) | Err(_) => {}
            }
            was_usable = outcome.is_ok();
            tokio::time::sleep(CHECK_EVERY).await;
        }
    }

    /// Fails while [`Service::watch_schema`] finds a database that this process must not use. It makes no query.
    pub fn last_schema_check(&self) -> Result<()> {
        self.store().last_schema_check().map_err(Error::Unavailable)
    }
}
