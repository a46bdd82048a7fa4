//! The pushed authorization request endpoint (RFC 9126).

use axum::{
    Json,
    extract::{Request, State},
    http::StatusCode,
    response::{IntoResponse, Response},
};
use jargate_oauth::ErrorCode;
use jargate_service::{ClientEndpoint, ProtocolError};

use super::{error::OAuthError, token::read_call};
use crate::http::{AppState, credentials};

pub(super) async fn push(State(app): State<AppState>, request: Request) -> Result<Response, OAuthError> {
    let proofs = credentials::dpop_proofs(request.headers());
    let call = read_call(&app, ClientEndpoint::Par, request).await?;
    match app.service.push(&call, &proofs).await {
        Ok(pushed) => Ok((StatusCode::CREATED, Json(pushed)).into_response()),
        // Section 2.3.
        Err(error @ ProtocolError::Refused { error: ErrorCode::TemporarilyUnavailable, .. }) => {
            Ok((StatusCode::TOO_MANY_REQUESTS, OAuthError::from(error)).into_response())
        }
        Err(error) => Err(error.into()),
    }
}
