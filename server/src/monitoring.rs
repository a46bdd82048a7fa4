//! Liveness, readiness and metrics.

use axum::{
    Router,
    extract::State,
    http::{HeaderMap, header},
    response::IntoResponse,
    routing::get,
};
use jargate_service::Error;

use crate::{
    api::ApiError,
    http::{AppState, HttpError, credentials},
};

const OPENMETRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(crate) fn router() -> Router<AppState> {
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get(ready)).route("/metrics", get(metrics))
}

async fn ready(State(app): State<AppState>) -> Result<&'static str, HttpError> {
    app.service.check_ready().await.map(|()| "ready\n").map_err(|error| HttpError::from_service(&error))
}

async fn metrics(State(app): State<AppState>, headers: HeaderMap) -> Result<impl IntoResponse, ApiError> {
    let credentials = credentials::basic(&headers).ok_or(Error::Unauthorized)?;
    Ok(([(header::CONTENT_TYPE, OPENMETRICS)], app.service.metrics_for_api_client(&credentials).await?))
}
