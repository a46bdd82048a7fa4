//! Turning the service's results into responses.

use axum::response::{IntoResponse, Response};
use jargate_oauth::FieldErrors;
use jargate_service::Error;

use super::{Page, PageError, error::FormError};

/// The response to a change that succeeded. If it failed, `form` is shown again with the errors.
pub(crate) fn respond_to_form<P: From<FieldErrors>>(
    result: Result<impl IntoResponse, Error>,
    form: impl FnOnce(P) -> Page,
) -> Result<Response, PageError> {
    match result {
        Ok(response) => Ok(response.into_response()),
        Err(error) => {
            let FormError { status, errors } = FormError::of(error)?;
            Ok(form(errors.into()).status(status).into_response())
        }
    }
}

/// For a thing that need not exist.
pub(crate) fn if_found<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::NotFound(_)) => Ok(None),
        other => other.map(Some),
    }
}
