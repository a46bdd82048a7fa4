//! One client's recent traffic, and what it says about Require JAR.

use tracing::instrument;

use super::{state::client_states, stored::stored};
use crate::{Actor, Error, JarReadiness, Readiness, Result, Service, readiness::first_day};

impl Service {
    /// A client's recent traffic, from counters.
    #[instrument(level = "debug", skip_all)]
    pub async fn readiness(&self, _: &Actor, client_id: &str) -> Result<Readiness> {
        stored(self.read(), client_id).await?;
        self.flush_events().await;
        let now = self.now();
        Ok(Readiness::new(&self.read().traffic(client_id, first_day(now)).await?, now))
    }

    /// Whether a client can require JAR without one refused request.
    #[instrument(level = "debug", skip_all)]
    pub async fn jar_readiness(&self, _: &Actor, client_id: &str) -> Result<JarReadiness> {
        let state = client_states(self.read(), &[client_id], self.now()).await?.pop();
        Ok(state.ok_or(Error::NotFound("client"))?.readiness)
    }
}
