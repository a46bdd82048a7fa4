//! Prometheus metrics. Label values are fixed words, never a caller's text.

use prometheus_client::{
    encoding::text::encode,
    metrics::{
        counter::Counter,
        family::Family,
        gauge::{ConstGauge, Gauge},
    },
    registry::Registry,
};
use strum::VariantArray;

use crate::{Error, JarReadiness, Result, WarningKind, client_index::ClientIndex};

type Labels<const N: usize> = [(&'static str, &'static str); N];

#[derive(Default)]
pub(crate) struct Metrics {
    authorization_requests: Family<Labels<2>, Counter>,
    pushed_requests: Family<Labels<1>, Counter>,
    token_requests: Family<Labels<1>, Counter>,
    dpop_proofs: Family<Labels<1>, Counter>,
    jwks_fetches: Family<Labels<1>, Counter>,
    pub(crate) event_queue_depth: Gauge,
    pub(crate) events_written: Counter,
    pub(crate) events_dropped: Counter,
}

impl Metrics {
    pub(crate) fn authorization_request(&self, outcome: &'static str, reason: &'static str) {
        self.authorization_requests.get_or_create(&[("outcome", outcome), ("reason", reason)]).inc();
    }

    pub(crate) fn pushed_request(&self, outcome: &'static str) {
        self.pushed_requests.get_or_create(&[("outcome", outcome)]).inc();
    }

    pub(crate) fn token_request(&self, outcome: &'static str) {
        self.token_requests.get_or_create(&[("outcome", outcome)]).inc();
    }

    pub(crate) fn dpop_proof(&self, outcome: &'static str) {
        self.dpop_proofs.get_or_create(&[("outcome", outcome)]).inc();
    }

    pub(crate) fn jwks_fetch(&self, outcome: &'static str) {
        self.jwks_fetches.get_or_create(&[("outcome", outcome)]).inc();
    }

    /// This process's metrics in the OpenMetrics text format, and those of `clients` if they have been read.
    pub(crate) fn encode(&self, clients: Option<&ClientIndex>) -> Result<String> {
        let mut registry = Registry::with_prefix("jargate");
        let requests = self.authorization_requests.clone();
        registry.register("authorization_requests", "Authorization requests by outcome and reason", requests);
        registry.register("pushed_requests", "Calls to the PAR endpoint by outcome", self.pushed_requests.clone());
        registry.register("token_requests", "Token requests by outcome", self.token_requests.clone());
        registry.register("dpop_proofs", "DPoP proofs by outcome", self.dpop_proofs.clone());
        registry.register("jwks_fetches", "Fetches of JWKS URIs by outcome", self.jwks_fetches.clone());
        registry.register(
            "event_queue_depth",
            "Request events that wait to be written",
            self.event_queue_depth.clone(),
        );
        registry.register("events_written", "Request events written from the queue", self.events_written.clone());
        registry.register("events_dropped", "Request events that could not be written", self.events_dropped.clone());
        if let Some(clients) = clients {
            register_clients(&mut registry, clients);
        }
        let mut text = String::new();
        encode(&mut text, &registry).map_err(Error::internal)?;
        Ok(text)
    }
}

/// What the overview shows. Every label value has a series, also at 0, so that an alert can end.
fn register_clients(registry: &mut Registry, clients: &ClientIndex) {
    let by_readiness = gauges("readiness", |readiness: JarReadiness| clients.counts.that_are(readiness));
    registry.register("clients", "Web Clients by their readiness for JAR", by_readiness);
    let by_kind = gauges("kind", |kind: WarningKind| clients.warnings(Some(kind)).len());
    registry.register("client_warnings", "Clients that need attention, by kind of problem", by_kind);
    let read_at = ConstGauge::new(clients.read_at.as_second());
    registry.register("clients_read_timestamp_seconds", "When the clients were last read from the database", read_at);
}

fn gauges<T>(label: &'static str, count: impl Fn(T) -> usize) -> Family<Labels<1>, Gauge>
where
    T: VariantArray + Copy + Into<&'static str>,
{
    let family = Family::<Labels<1>, Gauge>::default();
    for &value in T::VARIANTS {
        family.get_or_create(&[(label, value.into())]).set(count(value) as i64);
    }
    family
}
