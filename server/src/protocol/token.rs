//! The endpoints that clients post forms to: token, revocation and introspection.

use axum::{
    Json,
    body::Bytes,
    extract::{FromRequest, Request, State},
    http::header,
    response::IntoResponse,
};
use jargate_jose::JsonObject;
use jargate_oauth::{ErrorCode, Parameters};
use jargate_service::{Caller, ClientCall, ProtocolError};

use super::{error::OAuthError, form::is_form};
use crate::http::{AppState, HttpError, credentials};

/// A client's form, with its credentials.
pub(super) struct ClientRequest(ClientCall);

pub(super) async fn token(
    State(app): State<AppState>,
    ClientRequest(call): ClientRequest,
) -> Result<impl IntoResponse, OAuthError> {
    let tokens = app.service.token(&call).await.map_err(to_oauth_error(&call))?;
    Ok(([(header::PRAGMA, "no-cache")], Json(tokens)))
}

pub(super) async fn revoke(State(app): State<AppState>, ClientRequest(call): ClientRequest) -> Result<(), OAuthError> {
    app.service.revoke(&call).await.map_err(to_oauth_error(&call))
}

pub(super) async fn introspect(
    State(app): State<AppState>,
    ClientRequest(call): ClientRequest,
) -> Result<Json<JsonObject>, OAuthError> {
    app.service.introspect(&call).await.map(Json).map_err(to_oauth_error(&call))
}

fn to_oauth_error(call: &ClientCall) -> impl FnOnce(ProtocolError) -> OAuthError {
    |cause| OAuthError { cause, tried_header: call.basic.is_some() }
}

impl FromRequest<AppState> for ClientRequest {
    type Rejection = OAuthError;

    async fn from_request(mut request: Request, app: &AppState) -> Result<Self, OAuthError> {
        let basic = credentials::basic(request.headers());
        if basic.is_none() && request.headers().contains_key(header::AUTHORIZATION) {
            let description = "The Authorization header does not hold Basic credentials";
            return Err(OAuthError {
                cause: ProtocolError::new(ErrorCode::InvalidClient, description),
                tried_header: true,
            });
        }
        let not_a_form = || ProtocolError::new(ErrorCode::InvalidRequest, HttpError::NOT_A_FORM.description);
        if !is_form(request.headers()) {
            return Err(not_a_form().into());
        }
        let caller = request.extensions_mut().remove::<Caller>().unwrap_or_default();
        let form = Bytes::from_request(request, app).await.map_err(|_| not_a_form())?;
        Ok(Self(ClientCall { form: Parameters::parse(&form), basic, caller }))
    }
}
