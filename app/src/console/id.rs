//! The `id` in the address of a page about one thing.

use axum::{
    extract::{FromRequestParts, Query},
    http::{StatusCode, request::Parts},
};
use serde::Deserialize;

/// Reads what [`with_id`](super::paths::with_id) wrote.
#[derive(Deserialize)]
pub(crate) struct Id {
    pub(crate) id: String,
}

impl<S: Sync> FromRequestParts<S> for Id {
    type Rejection = StatusCode;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        Query::try_from_uri(&request.uri).map(|Query(id)| id).map_err(|_| StatusCode::NOT_FOUND)
    }
}
