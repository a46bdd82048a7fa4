//! The userinfo endpoint.

use axum::{
    Extension, Json,
    body::Bytes,
    extract::State,
    http::{HeaderMap, Method, StatusCode, header},
    response::{IntoResponse, Response},
};
use jargate_oauth::{ErrorCode, Parameters};
use jargate_service::{Caller, ProtocolError, TokenScheme, UserinfoCall};

use super::{error::ResourceError, form::is_form};
use crate::http::{AppState, credentials};

pub(super) async fn userinfo(
    State(app): State<AppState>,
    Extension(caller): Extension<Caller>,
    method: Method,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Response, ResourceError> {
    let is_dpop = credentials::dpop(&headers).is_some();
    let refuse = |cause| ResourceError { cause, is_dpop };
    let form = if is_form(&headers) { Parameters::parse(&body) } else { Parameters::default() };
    let Some(access_token) = access_token(&headers, &form).map_err(refuse)? else {
        // RFC 6750 section 3.1: a request without credentials gets the challenge and no error code.
        return Ok(
            (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, credentials::BEARER_CHALLENGE)]).into_response()
        );
    };
    let proofs = &credentials::dpop_proofs(&headers);
    let scheme = if is_dpop { TokenScheme::Dpop { method: method.as_str(), proofs } } else { TokenScheme::Bearer };
    let claims = app.service.userinfo_call(&UserinfoCall { access_token, scheme, caller }).await;
    Ok(Json(claims.map_err(refuse)?).into_response())
}

/// The token comes in the header or in a form, and never in the URL (RFC 6750 section 2).
fn access_token<'a>(headers: &'a HeaderMap, form: &'a Parameters) -> Result<Option<&'a str>, ProtocolError> {
    form.check_not_repeated(&["access_token"]).map_err(|error| ProtocolError::new(ErrorCode::InvalidRequest, error))?;
    let mut sent =
        [credentials::bearer(headers), credentials::dpop(headers), form.get("access_token")].into_iter().flatten();
    match (sent.next(), sent.next()) {
        (token, None) => Ok(token),
        (_, Some(_)) => Err(ProtocolError::new(ErrorCode::InvalidRequest, "The access token was sent in two ways")),
    }
}
