//! The middleware that requires a session, and for some routes the Admin role.

use axum::{
    Extension,
    extract::{Request, State},
    http::{Method, StatusCode},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_service::{Caller, Error, Service};

use super::{ConsoleSession, PageError, paths, session::cookie_scope};
use crate::ui::Viewer;

pub(crate) async fn require_session(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    mut request: Request,
    next: Next,
) -> Response {
    let (name, _) = cookie_scope(&service);
    let Some(cookie) = jar.get(name) else { return ask_to_sign_in(&request) };
    let actor = match service.console_actor(cookie.value(), &caller).await {
        Ok(actor) => actor,
        Err(Error::Unauthorized) => return ask_to_sign_in(&request),
        Err(error) => return PageError::from(error).into_response(),
    };
    let viewer = Viewer { name: actor.name().to_owned(), role: actor.role(), may_write: actor.as_admin().is_ok() };
    request.extensions_mut().insert(ConsoleSession { service, actor });
    (Extension(viewer), next.run(request).await).into_response()
}

pub(super) async fn require_admin(
    session: ConsoleSession,
    request: Request,
    next: Next,
) -> Result<Response, PageError> {
    session.admin()?;
    Ok(next.run(request).await)
}

fn ask_to_sign_in(request: &Request) -> Response {
    let uri = request.uri();
    if uri.path().starts_with(paths::FUNCTIONS) {
        return StatusCode::UNAUTHORIZED.into_response();
    }
    let next = uri.path_and_query().filter(|_| request.method() == Method::GET && uri.path() != paths::HOME);
    let sign_in = next.map(|next| paths::with_query(paths::SIGN_IN, &[("next", next.as_str())]));
    Redirect::to(sign_in.as_deref().unwrap_or(paths::SIGN_IN)).into_response()
}
