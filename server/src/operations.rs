//! Liveness, readiness and metrics.

use axum::{Router, extract::State, http::header, response::IntoResponse, routing::get};

use crate::{
    api::{ApiError, ReadAccess},
    http::{AppState, HttpError},
};

const OPENMETRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(crate) fn router() -> Router<AppState> {
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get(ready)).route("/metrics", get(metrics))
}

async fn ready(State(app): State<AppState>) -> Result<&'static str, HttpError> {
    app.service.check_ready().await.map(|()| "ready\n").map_err(|error| HttpError::from_service(&error))
}

async fn metrics(State(app): State<AppState>, ReadAccess(actor): ReadAccess) -> Result<impl IntoResponse, ApiError> {
    Ok(([(header::CONTENT_TYPE, OPENMETRICS)], app.service.metrics(&actor)?))
}
