//! The middleware that requires a session, and sends whoever has none to sign in.

use std::{collections::HashSet, sync::Arc};

use axum::{
    Extension,
    extract::{FromRequest, Request, State},
    http::{Method, StatusCode, Uri, header},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_service::{Caller, Error, Service};

use super::sign_in::{self, CHALLENGE};
use crate::{
    console::{ConsoleSession, PageError, PostedForm, cookie_scope, paths},
    ui::{UnsavedForm, Viewer},
};

#[derive(Clone)]
pub(crate) struct Guard {
    pub(crate) service: Service,
    /// The paths that answer a GET. A form posts to the path of its own page.
    pub(crate) pages: Arc<HashSet<&'static str>>,
}

pub(crate) async fn require_session(
    State(guard): State<Guard>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    mut request: Request,
    next: Next,
) -> Response {
    let shown = (request.method() == Method::GET).then(|| address(request.uri()));
    let session = match guard.session(&jar, &caller, shown).await {
        Ok(session) => session,
        Err(Error::Unauthorized) => return guard.ask_to_sign_in(request).await,
        Err(error) => return PageError::from(error).into_response(),
    };
    let viewer = Viewer {
        name: session.actor.name().to_owned(),
        role: session.actor.role(),
        may_write: session.admin().is_ok(),
        unsaved: session.unsaved.clone(),
    };
    request.extensions_mut().insert(session);
    (Extension(viewer), next.run(request).await).into_response()
}

impl Guard {
    /// `page` is the address of a GET.
    async fn session(&self, jar: &CookieJar, caller: &Caller, page: Option<&str>) -> Result<ConsoleSession, Error> {
        let service = self.service.clone();
        let cookie = jar.get(cookie_scope(&service).0).ok_or(Error::Unauthorized)?;
        let actor = service.console_actor(cookie.value(), caller).await?;
        let stored =
            if page.is_some_and(UnsavedForm::is_shown_at) { service.unsaved_form(&actor).await? } else { None };
        let unsaved = stored.and_then(|form| UnsavedForm::decode(&form)).filter(|form| page == Some(&form.address));
        Ok(ConsoleSession { service, actor, unsaved })
    }

    /// A POST is never repeated after signing in: its page is shown again.
    async fn ask_to_sign_in(&self, request: Request) -> Response {
        let uri = request.uri().clone();
        if uri.path().starts_with(paths::FUNCTIONS) {
            return (StatusCode::UNAUTHORIZED, CHALLENGE).into_response();
        }
        if [paths::HOME, paths::SIGN_OUT].contains(&uri.path()) {
            return Redirect::to(paths::SIGN_IN).into_response();
        }
        if request.method() != Method::POST {
            return sign_in::redirect(address(&uri)).into_response();
        }
        if !self.pages.contains(uri.path()) {
            let referrer = request.headers().get(header::REFERER).and_then(|url| Uri::try_from(url.as_bytes()).ok());
            return sign_in::redirect_after_post(referrer.as_ref().map_or(paths::HOME, address)).into_response();
        }
        let posted = PostedForm::from_request(request, &()).await;
        match posted.ok().and_then(|posted| UnsavedForm::of(address(&uri), posted)) {
            Some(unsaved) => sign_in::show_with(&self.service, &unsaved).await,
            None => sign_in::redirect_after_post(address(&uri)).into_response(),
        }
    }
}

fn address(uri: &Uri) -> &str {
    uri.path_and_query().map_or(uri.path(), |address| address.as_str())
}
