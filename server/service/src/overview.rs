//! The state of all clients at a glance.

use std::{sync::Arc, time::Duration};

use jiff::Timestamp;
use strum::VariantArray;
use tracing::instrument;

use crate::{
    Actor, ClientCounts, ClientQuery, FirstSteps, JarReadiness, Readiness, Result, Service, Warning, WarningKind,
    client_index::ClientIndex,
};

/// How long a page that only reads waits for the events that are still queued.
const FLUSH_TIMEOUT: Duration = Duration::from_millis(250);

/// All clients at one moment. Asking it for anything makes no query.
#[derive(Clone)]
pub struct Overview(Arc<ClientIndex>);

impl Overview {
    /// When it was read. Only traffic and fetches can be newer; administrative changes never are.
    pub fn read_at(&self) -> Timestamp {
        self.0.read_at
    }

    /// How far the clients have come.
    pub fn counts(&self) -> &ClientCounts {
        &self.0.counts
    }

    /// The authorization requests of all clients together.
    pub fn traffic(&self) -> &Readiness {
        &self.0.traffic
    }

    /// The id and name of the first clients that are ready for JAR, by name.
    pub fn ready_clients(&self, limit: usize) -> Vec<(String, String)> {
        let query = ClientQuery { readiness: Some(JarReadiness::Ready), ..ClientQuery::default() };
        self.0.find(&query).take(limit).map(|found| (found.client_id().to_owned(), found.name().to_owned())).collect()
    }

    /// The warnings of one kind, or all; the most urgent first.
    pub fn warnings(&self, kind: Option<WarningKind>) -> &[Warning] {
        self.0.warnings(kind)
    }

    /// Each kind of warning that occurs, with its warnings.
    pub fn warnings_by_kind(&self) -> impl Iterator<Item = (WarningKind, &[Warning])> {
        let of_kind = |&kind| (kind, self.warnings(Some(kind)));
        WarningKind::VARIANTS.iter().map(of_kind).filter(|(_, warnings)| !warnings.is_empty())
    }

    /// What a new server still has to do, until its first signed sign-in.
    pub fn first_steps(&self) -> Option<&FirstSteps> {
        self.0.first_steps.as_ref()
    }
}

impl Service {
    /// The state of all clients.
    #[instrument(level = "debug", skip_all)]
    pub async fn overview(&self, _: &Actor) -> Result<Overview> {
        self.client_index().await.map(Overview)
    }

    /// The index, after the requests that this process has just answered are counted.
    pub(crate) async fn client_index(&self) -> Result<Arc<ClientIndex>> {
        // A database that cannot be written still has its pages.
        _ = tokio::time::timeout(FLUSH_TIMEOUT, self.flush_events()).await;
        self.0.client_index.current().await
    }
}
