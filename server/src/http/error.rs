//! Errors that belong to no one route. A browser gets a page, and a program gets JSON.

use axum::{
    Json,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use jargate_app::flow::{ErrorPage, Language};
use jargate_service::Error;
use serde_json::json;

use super::{request_id::RequestId, state::AppState};

#[derive(Clone, Copy, Debug)]
pub(crate) struct HttpError {
    pub(crate) status: StatusCode,
    pub(crate) error: &'static str,
    pub(crate) description: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) enum ErrorFormat {
    Html(Language),
    Json,
}

impl ErrorFormat {
    pub(super) fn negotiate(request: &HeaderMap) -> Self {
        let text = |name| request.get(name).and_then(|value: &HeaderValue| value.to_str().ok());
        match text(header::ACCEPT) {
            Some(accept) if accept.contains("text/html") => {
                Self::Html(Language::negotiate(None, text(header::ACCEPT_LANGUAGE)))
            }
            _ => Self::Json,
        }
    }
}

impl HttpError {
    pub(crate) const NOT_FOUND: Self =
        Self { status: StatusCode::NOT_FOUND, error: "not_found", description: "There is nothing at this address" };
    pub(crate) const NOT_A_FORM: Self =
        Self::bad_request(StatusCode::BAD_REQUEST, "The request's body must be application/x-www-form-urlencoded");
    pub(crate) const CROSS_ORIGIN: Self = Self {
        status: StatusCode::FORBIDDEN,
        error: "forbidden",
        description: "The request did not come from one of this server's own pages",
    };
    pub(super) const TIMED_OUT: Self = Self::unavailable("The server could not answer in time; try again in a moment");

    pub(crate) const fn bad_request(status: StatusCode, description: &'static str) -> Self {
        Self { status, error: "invalid_request", description }
    }

    const fn unavailable(description: &'static str) -> Self {
        Self { status: StatusCode::SERVICE_UNAVAILABLE, error: "temporarily_unavailable", description }
    }

    /// What outsiders learn of an error that is the server's fault. The cause goes to the log.
    pub(crate) fn from_service(error: &Error) -> Self {
        error.log();
        match error {
            Error::Busy => Self::TIMED_OUT,
            Error::Unavailable(cause) => Self::unavailable(cause.summary()),
            Error::Internal(_)
            | Error::Invalid(_)
            | Error::Conflict(_)
            | Error::NotFound(_)
            | Error::Unauthorized
            | Error::Forbidden
            | Error::Throttled { .. } => Self {
                status: StatusCode::INTERNAL_SERVER_ERROR,
                error: "server_error",
                description: "The server failed; its log has the cause",
            },
        }
    }

    pub(crate) fn respond(self, app: &AppState, request: &HeaderMap) -> Response {
        self.respond_as(app, ErrorFormat::negotiate(request))
    }

    pub(crate) fn respond_as(self, app: &AppState, format: ErrorFormat) -> Response {
        let ErrorFormat::Html(language) = format else { return self.into_response() };
        let Self { status, error, description } = self;
        let (error, description) = (error.to_owned(), description.to_owned());
        let reference = RequestId::current().filter(|_| status.is_server_error()).map(|id| id.to_string());
        app.pages.error(ErrorPage { language, status, error, reason: None, description, reference })
    }
}

impl IntoResponse for HttpError {
    fn into_response(self) -> Response {
        (self.status, Json(json!({ "error": self.error, "error_description": self.description, "details": {} })))
            .into_response()
    }
}
