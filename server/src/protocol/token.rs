//! The endpoints that clients post forms to: token, revocation and introspection.

use axum::{
    Json,
    body::Bytes,
    extract::{FromRequest, Request, State},
    http::header,
    response::IntoResponse,
};
use jargate_jose::JsonObject;
use jargate_oauth::Parameters;
use jargate_service::{Caller, ClientCall, ClientEndpoint, UnreadableCall};

use super::{error::OAuthError, form::is_form};
use crate::http::{AppState, credentials};

pub(super) async fn token(State(app): State<AppState>, request: Request) -> Result<impl IntoResponse, OAuthError> {
    let proofs = credentials::dpop_proofs(request.headers());
    let call = read_call(&app, ClientEndpoint::Token, request).await?;
    Ok(([(header::PRAGMA, "no-cache")], Json(app.service.token_with_proof(&call, &proofs).await?)))
}

pub(super) async fn revoke(State(app): State<AppState>, request: Request) -> Result<(), OAuthError> {
    let call = read_call(&app, ClientEndpoint::Revoke, request).await?;
    Ok(app.service.revoke(&call).await?)
}

pub(super) async fn introspect(State(app): State<AppState>, request: Request) -> Result<Json<JsonObject>, OAuthError> {
    let call = read_call(&app, ClientEndpoint::Introspect, request).await?;
    Ok(Json(app.service.introspect(&call).await?))
}

/// An `Authorization` header with another scheme than Basic is ignored: HTTP clients add their last token to any call.
pub(super) async fn read_call(
    app: &AppState,
    endpoint: ClientEndpoint,
    mut request: Request,
) -> Result<ClientCall, OAuthError> {
    let basic = credentials::basic(request.headers());
    let is_malformed = basic.is_none() && credentials::has_basic_scheme(request.headers());
    let caller = request.extensions_mut().remove::<Caller>().unwrap_or_default();
    let body = if is_form(request.headers()) { Bytes::from_request(request, app).await.ok() } else { None };

    let call = ClientCall { form: Parameters::parse(body.as_deref().unwrap_or_default()), basic, caller };
    let cause = match body {
        _ if is_malformed => UnreadableCall::Header,
        None => UnreadableCall::Body,
        Some(_) => return Ok(call),
    };
    Err(app.service.refuse_call(endpoint, &call, cause).await.into())
}
