//! The JSON errors of the endpoints that clients call.

use axum::{
    Json,
    http::{StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use jargate_jose::Algorithm;
use jargate_oauth::{ErrorCode, Scope};
use jargate_service::ProtocolError;
use serde_json::json;

use crate::http::{
    HttpError,
    credentials::{BASIC_CHALLENGE, BEARER_CHALLENGE},
};

/// An error response of RFC 6749 section 5.2.
pub(super) struct OAuthError(ProtocolError);

/// An error response of RFC 6750 section 3, or of RFC 9449 section 7.1 if the call used the scheme `DPoP`.
pub(super) struct ResourceError {
    pub(super) cause: ProtocolError,
    pub(super) is_dpop: bool,
}

impl From<ProtocolError> for OAuthError {
    fn from(cause: ProtocolError) -> Self {
        Self(cause)
    }
}

impl IntoResponse for OAuthError {
    fn into_response(self) -> Response {
        respond(self.0, |error| match error {
            ErrorCode::InvalidClient => (StatusCode::UNAUTHORIZED, Some(BASIC_CHALLENGE.to_owned())),
            _ => (StatusCode::BAD_REQUEST, None),
        })
    }
}

impl IntoResponse for ResourceError {
    fn into_response(self) -> Response {
        let challenge = match self.is_dpop {
            true => format!("DPoP realm=\"Jargate\", algs=\"{}\"", Algorithm::SUPPORTED.map(Algorithm::name).join(" ")),
            false => BEARER_CHALLENGE.to_owned(),
        };
        respond(self.cause, |error| match error {
            ErrorCode::InvalidToken | ErrorCode::InvalidDpopProof => (StatusCode::UNAUTHORIZED, Some(challenge)),
            ErrorCode::InsufficientScope => {
                (StatusCode::FORBIDDEN, Some(format!("{challenge}, scope=\"{}\"", Scope::OPENID)))
            }
            _ => (StatusCode::BAD_REQUEST, Some(challenge)),
        })
    }
}

/// A challenge repeats the error, as some libraries report the challenge and not the body.
fn respond(
    cause: ProtocolError,
    status_and_challenge: impl FnOnce(ErrorCode) -> (StatusCode, Option<String>),
) -> Response {
    let (error, description) = match cause {
        ProtocolError::Refused { error, description } => (error, ErrorCode::description(&description)),
        ProtocolError::Failed(error) => return HttpError::from_service(&error).into_response(),
    };
    let (status, challenge) = status_and_challenge(error);
    let challenge = challenge.map(|start| format!("{start}, error=\"{error}\", error_description=\"{description}\""));
    let headers = AppendHeaders(challenge.map(|challenge| (header::WWW_AUTHENTICATE, challenge)));
    (status, headers, Json(json!({ "error": error.to_string(), "error_description": description }))).into_response()
}
