//! Liveness, readiness and metrics.

use std::time::Duration;

use axum::{Router, extract::State, http::header, response::IntoResponse, routing::get};
use jargate_service::Error;

use crate::{
    api::{ApiError, Reader},
    http::{App, failure::Failure},
};

/// Shorter than the time that probes usually allow.
const READY_TIMEOUT: Duration = Duration::from_secs(2);
const OPENMETRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(crate) fn router() -> Router<App> {
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get(ready)).route("/metrics", get(metrics))
}

async fn ready(State(app): State<App>) -> Result<&'static str, Failure> {
    let ready = tokio::time::timeout(READY_TIMEOUT, app.service.check_ready()).await.unwrap_or(Err(Error::Busy));
    ready.map(|()| "ready\n").map_err(|error| Failure::of_server(&error))
}

async fn metrics(State(app): State<App>, Reader(actor): Reader) -> Result<impl IntoResponse, ApiError> {
    Ok(([(header::CONTENT_TYPE, OPENMETRICS)], app.service.metrics(&actor)?))
}
