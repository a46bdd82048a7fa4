//! The endpoints that clients post forms to: token, revocation and introspection.

use axum::{
    Json,
    body::Bytes,
    extract::{FromRequest, Request, State},
    http::{StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use jargate_jose::JsonObject;
use jargate_oauth::{ErrorCode, Parameters};
use jargate_service::{Caller, ClientCall, ProtocolError};
use serde_json::json;

use super::is_form;
use crate::http::{App, credentials, failure::Failure};

/// A client's form, with its credentials.
pub(super) struct Call(ClientCall);

/// An error response of RFC 6749 section 5.2 or RFC 6750 section 3.
pub(super) struct OAuthError {
    cause: ProtocolError,
    /// Only a client that tried the `Authorization` header is challenged, as libraries report that in place of `error`.
    tried_header: bool,
}

pub(super) async fn token(State(app): State<App>, Call(call): Call) -> Result<impl IntoResponse, OAuthError> {
    let tokens = app.service.token(&call).await.map_err(answer_to(&call))?;
    Ok(([(header::PRAGMA, "no-cache")], Json(tokens)))
}

pub(super) async fn revoke(State(app): State<App>, Call(call): Call) -> Result<(), OAuthError> {
    app.service.revoke(&call).await.map_err(answer_to(&call))
}

pub(super) async fn introspect(State(app): State<App>, Call(call): Call) -> Result<Json<JsonObject>, OAuthError> {
    app.service.introspect(&call).await.map(Json).map_err(answer_to(&call))
}

fn answer_to(call: &ClientCall) -> impl FnOnce(ProtocolError) -> OAuthError {
    |cause| OAuthError { cause, tried_header: call.basic.is_some() }
}

impl FromRequest<App> for Call {
    type Rejection = OAuthError;

    async fn from_request(mut request: Request, app: &App) -> Result<Self, OAuthError> {
        let basic = credentials::basic(request.headers());
        if basic.is_none() && request.headers().contains_key(header::AUTHORIZATION) {
            let description = "The Authorization header does not hold Basic credentials";
            return Err(OAuthError {
                cause: ProtocolError::new(ErrorCode::InvalidClient, description),
                tried_header: true,
            });
        }
        let not_a_form = || ProtocolError::new(ErrorCode::InvalidRequest, Failure::NOT_A_FORM.description);
        if !is_form(request.headers()) {
            return Err(not_a_form().into());
        }
        let caller = request.extensions_mut().remove::<Caller>().unwrap_or_default();
        let form = Bytes::from_request(request, app).await.map_err(|_| not_a_form())?;
        Ok(Self(ClientCall { form: Parameters::parse(&form), basic, caller }))
    }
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
            ProtocolError::Failed(error) => return Failure::of_server(&error).into_response(),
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
