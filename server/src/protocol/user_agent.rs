//! An end user's browser: its cookies, its language, its parameters, and the answers that every flow can give it.

use axum::{
    body::to_bytes,
    extract::{FromRequest, Request},
    http::{HeaderMap, HeaderValue, Method, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use jargate_app::flow::{ErrorPage, Language};
use jargate_oauth::{AuthorizationResponse, Parameters};
use jargate_service::{Browser, Caller, Error, Rejection, new_secret};

use super::{
    cookies::{Cookies, split_ticket_field, ticket_field},
    form::is_form,
};
use crate::http::{AppState, ErrorFormat, HttpError};

/// A request from an end user's browser, with the parameters of its query and its form.
pub(super) struct BrowserRequest(pub(super) UserAgent, pub(super) Parameters);

pub(super) struct UserAgent {
    pub(super) app: AppState,
    pub(super) browser: Browser,
    cookies: Cookies,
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

        let cookies = Cookies::new(app.service.issuer());
        let (label, _) = split_ticket_field(parameters.get("ticket").unwrap_or_default());
        let id = cookies.browser_id(&parts.headers, label);
        let browser = Browser {
            caller: parts.extensions.remove::<Caller>().unwrap_or_default(),
            id: id.map_or_else(new_secret, Ok).map_err(|error| fail(HttpError::from_service(&error)))?,
            session_token: cookies.session_token(&parts.headers),
        };
        let accept_language = parts.headers.remove(header::ACCEPT_LANGUAGE);
        Ok(Self(UserAgent { app: app.clone(), browser, cookies, accept_language }, parameters))
    }
}

/// The ticket in one of our forms.
pub(super) fn ticket(form: &Parameters) -> &str {
    split_ticket_field(form.get("ticket").unwrap_or_default()).1
}

pub(super) fn error_page(rejection: Rejection, language: Language) -> ErrorPage {
    ErrorPage {
        language,
        status: StatusCode::BAD_REQUEST,
        error: rejection.error.to_string(),
        reason: Some(rejection.reason.to_owned()),
        description: rejection.description,
        reference: rejection.reference.map(|reference| reference.to_string()),
    }
}

impl UserAgent {
    pub(super) fn language(&self, ui_locales: Option<&str>) -> Language {
        Language::negotiate(ui_locales, self.accept_language.as_ref().and_then(|value| value.to_str().ok()))
    }

    /// Renders a page whose form has `ticket`, and sets the cookie that the ticket is bound to.
    pub(super) fn form_page(&self, ticket: &str, render: impl FnOnce(String) -> Response) -> Response {
        self.cookies.set_browser_id(render(ticket_field(&self.browser.id, ticket)), &self.browser.id)
    }

    /// Redirects, and sets the cookie that the way back is bound to.
    pub(super) fn send_to_provider(&self, url: &str) -> Response {
        self.cookies.set_browser_id(Redirect::to(url).into_response(), &self.browser.id)
    }

    /// Of the ids that the browser sent, continues with the one that `is_wanted`, if there is one.
    pub(super) fn choose_browser_id(&mut self, request: &HeaderMap, is_wanted: impl Fn(&str) -> bool) {
        if let Some(id) = self.cookies.browser_ids(request).find(|id| is_wanted(id)) {
            self.browser.id = id;
        }
    }

    pub(super) fn set_session(&self, response: Response, token: &str) -> Response {
        self.cookies.set_session(response, token)
    }

    /// Another site's request may come without our cookies, and must not remove a session that it did not send.
    pub(super) fn remove_session(&self, response: Response) -> Response {
        if self.browser.session_token.is_some() { self.cookies.remove_session(response) } else { response }
    }

    pub(super) fn send_back(&self, response: AuthorizationResponse, language: Language) -> Response {
        match response {
            AuthorizationResponse::Redirect(url) => Redirect::to(&url).into_response(),
            AuthorizationResponse::FormPost { action, fields } => self.app.pages.form_post(language, action, fields),
        }
    }

    pub(super) fn fail(&self, error: HttpError) -> Response {
        error.respond_as(&self.app, ErrorFormat::Html(self.language(None)))
    }

    pub(super) fn fail_with(&self, error: &Error) -> Response {
        self.fail(HttpError::from_service(error))
    }
}
