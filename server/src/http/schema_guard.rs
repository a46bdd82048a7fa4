//! A server whose database a newer version has migrated could ignore rules that it does not know, so it serves nothing.

use axum::{
    extract::{Request, State},
    middleware::Next,
    response::Response,
};

use super::{error::HttpError, state::AppState};

pub(crate) async fn guard(State(app): State<AppState>, request: Request, next: Next) -> Response {
    match app.service.last_schema_check() {
        Ok(()) => next.run(request).await,
        Err(error) => HttpError::from_service(&error).respond(&app, request.headers()),
    }
}
