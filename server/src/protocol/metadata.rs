//! Discovery and the server's public keys.

use axum::{Json, extract::State, http::header, response::IntoResponse};
use jargate_service::Result;
use serde_json::Value;

use crate::http::{AppState, HttpError};

pub(super) async fn discovery(State(app): State<AppState>) -> impl IntoResponse {
    briefly_cached(app.service.discovery().await)
}

pub(super) async fn keys(State(app): State<AppState>) -> impl IntoResponse {
    briefly_cached(app.service.published_keys().await)
}

/// A minute, so that a rotation or newly enabled encryption reaches clients soon.
fn briefly_cached(document: Result<Value>) -> impl IntoResponse {
    let cached = |document| ([(header::CACHE_CONTROL, "public, max-age=60")], Json(document));
    document.map(cached).map_err(|error| HttpError::from_service(&error))
}
