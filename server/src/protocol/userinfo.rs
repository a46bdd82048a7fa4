//! The userinfo endpoint.

use axum::{
    Json,
    body::Bytes,
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
};
use jargate_oauth::{ErrorCode, Parameters};
use jargate_service::ProtocolError;

use super::{error::BearerError, form::is_form};
use crate::http::{AppState, credentials};

/// The token comes in the header or in a form, and never in the URL (RFC 6750 section 2).
pub(super) async fn userinfo(
    State(app): State<AppState>,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Response, BearerError> {
    let form = if is_form(&headers) { Parameters::parse(&body) } else { Parameters::default() };
    form.check_not_repeated(&["access_token"]).map_err(|error| ProtocolError::new(ErrorCode::InvalidRequest, error))?;
    match (credentials::bearer(&headers), form.get("access_token")) {
        (Some(token), None) | (None, Some(token)) => Ok(Json(app.service.userinfo(token).await?).into_response()),
        (Some(_), Some(_)) => {
            Err(ProtocolError::new(ErrorCode::InvalidRequest, "The access token was sent in two ways").into())
        }
        // Section 3.1: a request without credentials gets the challenge and no error code.
        (None, None) => {
            Ok((StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, credentials::BEARER_CHALLENGE)]).into_response())
        }
    }
}
