//! Prometheus metrics. Label values are fixed words, never a caller's text.

use prometheus_client::{
    encoding::text::encode,
    metrics::{counter::Counter, family::Family, gauge::Gauge},
    registry::Registry,
};

use crate::{Error, Result};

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

    /// This process's metrics in the OpenMetrics text format.
    pub(crate) fn encode(&self) -> Result<String> {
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
        let mut text = String::new();
        encode(&mut text, &registry).map_err(Error::internal)?;
        Ok(text)
    }
}
