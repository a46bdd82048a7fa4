//! What handlers make of the service's results.

use axum::response::{IntoResponse, Response};
use jargate_oauth::FieldErrors;
use jargate_service::Error;

use super::{Failure, Page, Refusal};

/// Answers with what a change led to or, if it was refused, with its form `again`.
pub(crate) fn settle<P: From<FieldErrors>>(
    outcome: Result<impl IntoResponse, Error>,
    again: impl FnOnce(P) -> Page,
) -> Result<Response, Failure> {
    match outcome {
        Ok(done) => Ok(done.into_response()),
        Err(error) => {
            let Refusal { status, errors } = Refusal::of(error)?;
            Ok(again(errors.into()).status(status).into_response())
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
