//! The one guard in front of the console, and the session that it hands to handlers.

use axum::{
    Extension,
    extract::{FromRequestParts, Request, State},
    http::{Method, StatusCode, request::Parts},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::{
    CookieJar,
    cookie::{Cookie, SameSite},
};
use jargate_service::{Actor, Admin, Caller, Error, Service};

use super::{Failure, Viewer, paths};

/// A signed-in administrator, and the service to call for them. Only the guard makes one.
#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) service: Service,
    /// The proof that the service's reading methods take.
    pub(crate) actor: Actor,
}

impl Session {
    /// The proof that the service's writing methods take.
    pub(crate) fn admin(&self) -> Result<Admin<'_>, Error> {
        self.actor.as_admin()
    }

    /// The session of the server function that is running.
    pub(crate) async fn current() -> Result<Self, leptos::prelude::ServerFnError> {
        Ok(leptos_axum::extract().await?)
    }
}

impl<S: Sync> FromRequestParts<S> for Session {
    type Rejection = StatusCode;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        request.extensions.get().cloned().ok_or(StatusCode::UNAUTHORIZED)
    }
}

/// The cookie for a session token. It ends with the browser; the server decides when the session does.
pub(crate) fn session_cookie(service: &Service, token: String) -> Cookie<'static> {
    let (name, path) = cookie_scope(service);
    Cookie::build((name, token)).path(path).http_only(true).same_site(SameSite::Lax).build()
}

/// The cookie's name and path. The `__Host-` prefix, which needs https and the path `/`, keeps a sibling domain from
/// planting a session.
fn cookie_scope(service: &Service) -> (&'static str, &'static str) {
    if service.issuer().is_https() { ("__Host-jargate_console", "/") } else { ("jargate_console", paths::HOME) }
}

pub(super) async fn require_session(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    mut request: Request,
    next: Next,
) -> Response {
    let (name, _) = cookie_scope(&service);
    let Some(cookie) = jar.get(name) else { return turn_away(&request) };
    let actor = match service.console_actor(cookie.value(), &caller).await {
        Ok(actor) => actor,
        Err(Error::Unauthorized) => return turn_away(&request),
        Err(error) => return Failure::from(error).into_response(),
    };
    let viewer = Viewer { name: actor.name().to_owned(), role: actor.role(), may_write: actor.as_admin().is_ok() };
    request.extensions_mut().insert(Session { service, actor });
    (Extension(viewer), next.run(request).await).into_response()
}

pub(super) async fn require_admin(session: Session, request: Request, next: Next) -> Result<Response, Failure> {
    session.admin()?;
    Ok(next.run(request).await)
}

fn turn_away(request: &Request) -> Response {
    let uri = request.uri();
    if uri.path().starts_with(paths::FUNCTIONS) {
        return StatusCode::UNAUTHORIZED.into_response();
    }
    let wanted = uri.path_and_query().filter(|_| request.method() == Method::GET && uri.path() != paths::HOME);
    let sign_in = wanted.map(|wanted| paths::with_query(paths::SIGN_IN, &[("next", wanted.as_str())]));
    Redirect::to(sign_in.as_deref().unwrap_or(paths::SIGN_IN)).into_response()
}
