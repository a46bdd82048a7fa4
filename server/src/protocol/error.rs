//! The JSON errors of the endpoints that clients call.

use axum::{
    Json,
    http::{StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use jargate_oauth::ErrorCode;
use jargate_service::ProtocolError;
use serde_json::json;

use crate::http::{HttpError, credentials};

/// An error response of RFC 6749 section 5.2 or RFC 6750 section 3.
pub(super) struct OAuthError {
    pub(super) cause: ProtocolError,
    /// Only a client that tried the `Authorization` header is challenged, as libraries report that in place of `error`.
    pub(super) tried_header: bool,
}

impl From<ProtocolError> for OAuthError {
    fn from(cause: ProtocolError) -> Self {
        Self { cause, tried_header: false }
    }
}

impl IntoResponse for OAuthError {
    fn into_response(self) -> Response {
        let (error, description) = match self.cause {
            ProtocolError::Refused { error, description } => (error, ErrorCode::description(&description)),
            ProtocolError::Failed(error) => return HttpError::from_service(&error).into_response(),
        };
        let bearer = || format!("Bearer error=\"{error}\", error_description=\"{description}\"");
        let (status, challenge) = match error {
            ErrorCode::InvalidClient => {
                (StatusCode::UNAUTHORIZED, self.tried_header.then(|| credentials::BASIC_CHALLENGE.to_owned()))
            }
            ErrorCode::InvalidToken => (StatusCode::UNAUTHORIZED, Some(bearer())),
            ErrorCode::InsufficientScope => (StatusCode::FORBIDDEN, Some(bearer())),
            _ => (StatusCode::BAD_REQUEST, None),
        };
        let challenge = AppendHeaders(challenge.map(|challenge| (header::WWW_AUTHENTICATE, challenge)));
        (status, challenge, Json(json!({ "error": error.to_string(), "error_description": description })))
            .into_response()
    }
}
