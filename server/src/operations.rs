//! Liveness, readiness and metrics.

use axum::{Router, extract::State, http::header, response::IntoResponse, routing::get};

use crate::{
    api::{ApiError, Reader},
    http::{App, failure::Failure},
};

const OPENMETRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(crate) fn router() -> Router<App> {
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get(ready)).route("/metrics", get(metrics))
}

async fn ready(State(app): State<App>) -> Result<&'static str, Failure> {
    app.service.check_ready().await.map(|()| "ready\n").map_err(|error| Failure::of_server(&error))
}

async fn metrics(State(app): State<App>, Reader(actor): Reader) -> Result<impl IntoResponse, ApiError> {
    Ok(([(header::CONTENT_TYPE, OPENMETRICS)], app.service.metrics(&actor)?))
}
