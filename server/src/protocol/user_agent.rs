//! An end user's browser: its cookies, its language, its parameters, and the answers that every flow can give it.

use axum::{
    body::to_bytes,
    extract::{FromRequest, Request},
    http::{HeaderMap, HeaderValue, Method, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::cookie::{Cookie, SameSite};
use jargate_app::flow::{ErrorPage, Language};
use jargate_oauth::{AuthorizationResponse, Parameters};
use jargate_service::{Browser, Caller, Error, Rejection, new_secret};

use super::form::is_form;
use crate::http::{AppState, ErrorFormat, HttpError};

/// Binds the tickets in our forms to one browser.
const BROWSER_COOKIE: &str = "jargate_browser";
const SESSION_COOKIE: &str = "jargate_session";
/// Keeps a sibling domain from planting a cookie. Browsers accept it over TLS only.
const HOST_PREFIX: &str = "__Host-";

/// A request from an end user's browser, with the parameters of its query and its form.
pub(super) struct BrowserRequest(pub(super) UserAgent, pub(super) Parameters);

pub(super) struct UserAgent {
    pub(super) app: AppState,
    pub(super) browser: Browser,
    has_browser_cookie: bool,
    accept_language: Option<HeaderValue>,
}

impl FromRequest<AppState> for BrowserRequest {
    type Rejection = Response;

    async fn from_request(request: Request, app: &AppState) -> Result<Self, Response> {
        let (mut parts, body) = request.into_parts();
        let fail = |error: HttpError| error.respond_as(app, ErrorFormat::Html(Language::default()));
        let query = parts.uri.query().unwrap_or_default().as_bytes();
        let parameters = match parts.method {
            Method::POST if is_form(&parts.headers) => {
                // The edge has limited the body and read it whole.
                let form = to_bytes(body, usize::MAX).await.map_err(|_| fail(HttpError::NOT_A_FORM))?;
                Parameters::parse(&[query, b"&", &form].concat())
            }
            Method::POST => return Err(fail(HttpError::NOT_A_FORM)),
            _ => Parameters::parse(query),
        };

        let id = cookie(app, &parts.headers, BROWSER_COOKIE);
        let has_browser_cookie = id.is_some();
        let browser = Browser {
            caller: parts.extensions.remove::<Caller>().unwrap_or_default(),
            id: id.map_or_else(new_secret, Ok).map_err(|error| fail(HttpError::from_service(&error)))?,
            session_token: cookie(app, &parts.headers, SESSION_COOKIE),
        };
        let accept_language = parts.headers.remove(header::ACCEPT_LANGUAGE);
        Ok(Self(UserAgent { app: app.clone(), browser, has_browser_cookie, accept_language }, parameters))
    }
}

fn prefix(app: &AppState) -> &'static str {
    if app.service.issuer().is_https() { HOST_PREFIX } else { "" }
}

fn cookie(app: &AppState, headers: &HeaderMap, name: &str) -> Option<String> {
    let lines = headers.get_all(header::COOKIE).into_iter().filter_map(|line| line.to_str().ok());
    let mut cookies = lines.flat_map(Cookie::split_parse).flatten();
    let ours =
        cookies.find(|cookie| cookie.name().strip_prefix(prefix(app)) == Some(name) && !cookie.value().is_empty());
    ours.map(|cookie| cookie.value().to_owned())
}

impl UserAgent {
    pub(super) fn language(&self, ui_locales: Option<&str>) -> Language {
        Language::negotiate(ui_locales, self.accept_language.as_ref().and_then(|value| value.to_str().ok()))
    }

    /// Completes a page whose form has a ticket.
    pub(super) fn bind(&self, page: Response) -> Response {
        if self.has_browser_cookie { page } else { self.set_cookie(page, BROWSER_COOKIE, Some(&self.browser.id)) }
    }

    /// Gives the browser a session token, or takes it away.
    pub(super) fn set_session(&self, response: Response, token: Option<&str>) -> Response {
        // Another site's POST may come without our cookies, and must not take away a session that it never showed.
        if token.is_none() && self.browser.session_token.is_none() {
            return response;
        }
        self.set_cookie(response, SESSION_COOKIE, token)
    }

    fn set_cookie(&self, mut response: Response, name: &str, value: Option<&str>) -> Response {
        let is_https = self.app.service.issuer().is_https();
        // A client may POST its request from another site. Browsers allow `None` only with `Secure`, which the edge adds.
        let (same_site, path) = if is_https { (SameSite::None, "/") } else { (SameSite::Lax, "/oauth") };
        let cookie = Cookie::build((format!("{}{name}", prefix(&self.app)), value.unwrap_or_default()));
        let cookie = cookie.http_only(true).secure(false).same_site(same_site).path(path);
        let cookie = if value.is_some() { cookie } else { cookie.removal() };
        if let Ok(line) = HeaderValue::try_from(cookie.to_string()) {
            response.headers_mut().append(header::SET_COOKIE, line);
        }
        response
    }

    pub(super) fn send_back(&self, response: AuthorizationResponse, language: Language) -> Response {
        match response {
            AuthorizationResponse::Redirect(url) => Redirect::to(&url).into_response(),
            AuthorizationResponse::FormPost { action, fields } => self.app.pages.form_post(language, action, fields),
        }
    }

    pub(super) fn reject(&self, rejection: Rejection, language: Language) -> Response {
        self.app.pages.error(ErrorPage {
            language,
            status: StatusCode::BAD_REQUEST,
            error: rejection.error.to_string(),
            reason: Some(rejection.reason.to_owned()),
            description: rejection.description,
            reference: rejection.reference.map(|reference| reference.to_string()),
        })
    }

    pub(super) fn fail(&self, error: HttpError) -> Response {
        error.respond_as(&self.app, ErrorFormat::Html(self.language(None)))
    }

    pub(super) fn fail_with(&self, error: &Error) -> Response {
        self.fail(HttpError::from_service(error))
    }
}
