//! How a handler's errors reach the administrator: as a page of their own, or as messages in the form.

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use jargate_oauth::FieldErrors;
use jargate_service::Error;
use leptos::prelude::*;

use super::{Page, paths};
use crate::ui::{EmptyState, Glyph};

/// An error of the service that takes the place of the page.
#[derive(Debug)]
pub(crate) struct PageError(Error);

impl From<Error> for PageError {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl IntoResponse for PageError {
    fn into_response(self) -> Response {
        self.0.log();
        let retry_after = match self.0 {
            Error::Throttled { retry_after_seconds } => Some([(header::RETRY_AFTER, retry_after_seconds.to_string())]),
            _ => None,
        };
        (retry_after, error_page(status(&self.0), format!("{}.", sentence(&self.0)))).into_response()
    }
}

/// An error after which the form is shown again, with all that was typed.
pub(super) struct FormError {
    pub(super) status: StatusCode,
    pub(super) errors: FieldErrors,
}

impl FormError {
    /// Any error that another try may avoid keeps the form, also when the database is unavailable.
    pub(super) fn of(error: Error) -> Result<Self, PageError> {
        let status = status(&error);
        match error {
            Error::Invalid(errors) | Error::Conflict(errors) => Ok(Self { status, errors }),
            Error::NotFound(_) | Error::Unauthorized | Error::Forbidden => Err(error.into()),
            Error::Throttled { .. } | Error::Busy | Error::Unavailable(_) | Error::Internal(_) => {
                error.log();
                Ok(Self { status, errors: FieldErrors::of("form", error) })
            }
        }
    }
}

/// What an island shows when the service refuses its call.
pub(crate) fn error_message(error: Error) -> String {
    error.log();
    sentence(&error)
}

fn sentence(error: &Error) -> String {
    match error {
        Error::Invalid(errors) | Error::Conflict(errors) => {
            errors.iter().map(|(_, message)| message).collect::<Vec<_>>().join(". ")
        }
        other => other.to_string(),
    }
}

fn status(error: &Error) -> StatusCode {
    match error {
        Error::Invalid(_) => StatusCode::BAD_REQUEST,
        Error::Conflict(_) => StatusCode::CONFLICT,
        Error::NotFound(_) => StatusCode::NOT_FOUND,
        Error::Unauthorized | Error::Forbidden => StatusCode::FORBIDDEN,
        Error::Throttled { .. } => StatusCode::TOO_MANY_REQUESTS,
        Error::Busy | Error::Unavailable(_) => StatusCode::SERVICE_UNAVAILABLE,
        Error::Internal(_) => StatusCode::INTERNAL_SERVER_ERROR,
    }
}

/// The page for a request that the router or an extractor rejected before any handler ran.
pub(super) fn rejection_page(status: StatusCode) -> Page {
    let advice = match status {
        StatusCode::NOT_FOUND => "There is no page at this address.",
        StatusCode::PAYLOAD_TOO_LARGE => "The form or its file is too large. Go back and choose a smaller file.",
        _ => "The address or the form is not valid. Nothing was changed.",
    };
    error_page(status, advice.to_owned())
}

fn error_page(status: StatusCode, advice: String) -> Page {
    let (glyph, title) = match status {
        StatusCode::FORBIDDEN => (Glyph::LOCK, "Not allowed"),
        StatusCode::NOT_FOUND => (Glyph::SEARCH, "Not found"),
        StatusCode::SERVICE_UNAVAILABLE => (Glyph::REFRESH, "Temporarily unavailable"),
        _ => (Glyph::ALERT, "That did not work"),
    };
    let content = move || {
        html! {
            <h1 class="visually-hidden">{format!("Error {}", status.as_u16())}</h1>
            <EmptyState glyph title advice><a class="button" href=paths::CLIENTS>"Go to Web Clients"</a></EmptyState>
        }
    };
    Page::new(title, content).status(status)
}
