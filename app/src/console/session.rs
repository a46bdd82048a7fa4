//! The session of a signed-in administrator, and its cookie.

use axum::{
    extract::FromRequestParts,
    http::{StatusCode, request::Parts},
};
use axum_extra::extract::cookie::{Cookie, SameSite};
use jargate_service::{Actor, Admin, Error, Service};

use super::{PostedForm, paths};
use crate::ui::UnsavedForm;

/// A signed-in administrator, and the service to call for them. Only the guard makes one.
#[derive(Clone)]
pub(crate) struct ConsoleSession {
    pub(crate) service: Service,
    /// The proof that the service's reading methods take.
    pub(crate) actor: Actor,
    /// What was posted to this page before signing in.
    pub(crate) unsaved: Option<UnsavedForm>,
}

impl ConsoleSession {
    /// The proof that the service's writing methods take.
    pub(crate) fn admin(&self) -> Result<Admin<'_>, Error> {
        self.actor.as_admin()
    }

    /// For a form that is more than its controls, which fill themselves in. An Operator sees what is saved.
    pub(crate) fn unsaved_input(&self) -> Option<PostedForm> {
        self.admin().ok()?;
        Some(self.unsaved.clone()?.fields.into_iter().collect())
    }

    /// The session of the server function that is running.
    pub(crate) async fn current() -> Result<Self, leptos::prelude::ServerFnError> {
        Ok(leptos_axum::extract().await?)
    }
}

impl<S: Sync> FromRequestParts<S> for ConsoleSession {
    type Rejection = StatusCode;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        request.extensions.get().cloned().ok_or(StatusCode::FORBIDDEN)
    }
}

/// The cookie for a session token. It ends with the browser; the server decides when the session does.
pub(crate) fn session_cookie(service: &Service, token: String) -> Cookie<'static> {
    let (name, path) = cookie_scope(service);
    Cookie::build((name, token)).path(path).http_only(true).same_site(SameSite::Lax).build()
}

/// The cookie's name and path. The `__Host-` prefix, which needs https and the path `/`, keeps a sibling domain from
/// planting a session.
pub(crate) fn cookie_scope(service: &Service) -> (&'static str, &'static str) {
    if service.issuer().is_https() { ("__Host-jargate_console", "/") } else { ("jargate_console", paths::HOME) }
}
