//! Failures that belong to no one route. A browser gets a page, and a program gets JSON.

use axum::{
    Json,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use jargate_app::flow::{ErrorPage, Language};
use jargate_service::Error;
use serde_json::json;

use super::App;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    pub(crate) status: StatusCode,
    pub(crate) error: &'static str,
    pub(crate) description: &'static str,
}

/// Who reads the answer.
#[derive(Clone, Copy)]
pub(crate) enum Audience {
    Person(Language),
    Program,
}

impl Failure {
    pub(crate) const NOT_FOUND: Self =
        Self { status: StatusCode::NOT_FOUND, error: "not_found", description: "There is nothing at this address" };
    pub(super) const TOO_LARGE: Self =
        Self::bad_request(StatusCode::PAYLOAD_TOO_LARGE, "The request's body is larger than 256 KiB");
    pub(super) const SLOW_BODY: Self =
        Self::bad_request(StatusCode::REQUEST_TIMEOUT, "The request's body did not arrive in time");
    pub(super) const BROKEN_BODY: Self =
        Self::bad_request(StatusCode::BAD_REQUEST, "The request's body could not be read");
    pub(crate) const NOT_A_FORM: Self =
        Self::bad_request(StatusCode::BAD_REQUEST, "The request's body must be application/x-www-form-urlencoded");
    pub(crate) const CROSS_ORIGIN: Self = Self {
        status: StatusCode::FORBIDDEN,
        error: "forbidden",
        description: "The request did not come from one of this server's own pages",
    };
    pub(super) const TOO_SLOW: Self = Self::unavailable("The server could not answer in time; try again in a moment");

    pub(crate) const fn bad_request(status: StatusCode, description: &'static str) -> Self {
        Self { status, error: "invalid_request", description }
    }

    const fn unavailable(description: &'static str) -> Self {
        Self { status: StatusCode::SERVICE_UNAVAILABLE, error: "temporarily_unavailable", description }
    }

    /// What outsiders learn of an error that is the server's fault. The cause goes to the log.
    pub(crate) fn of_server(error: &Error) -> Self {
        error.log();
        match error {
            Error::Busy => Self::TOO_SLOW,
            Error::Unavailable(_) => Self::unavailable("The database is unavailable; try again in a moment"),
            _ => Self {
                status: StatusCode::INTERNAL_SERVER_ERROR,
                error: "server_error",
                description: "The server failed; its log has the cause",
            },
        }
    }

    pub(super) fn audience(request: &HeaderMap) -> Audience {
        let text = |name| request.get(name).and_then(|value: &HeaderValue| value.to_str().ok());
        match text(header::ACCEPT) {
            Some(accept) if accept.contains("text/html") => {
                Audience::Person(Language::negotiate(None, text(header::ACCEPT_LANGUAGE)))
            }
            _ => Audience::Program,
        }
    }

    pub(crate) fn answer(self, app: &App, request: &HeaderMap) -> Response {
        self.answer_to(app, Self::audience(request))
    }

    pub(crate) fn answer_to(self, app: &App, audience: Audience) -> Response {
        let Audience::Person(language) = audience else { return self.into_response() };
        let Self { status, error, description } = self;
        let (error, description) = (error.to_owned(), description.to_owned());
        app.pages.error(ErrorPage { language, status, error, reason: None, description, reference: None })
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, Json(json!({ "error": self.error, "error_description": self.description, "details": {} })))
            .into_response()
    }
}
