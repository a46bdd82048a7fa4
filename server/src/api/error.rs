//! The JSON API's error responses.

use axum::{
    Json,
    http::{StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use jargate_oauth::FieldErrors;
use jargate_service::Error;
use serde::Serialize;
use utoipa::{
    ToSchema,
    openapi::{Content, OpenApi, Ref, ResponseBuilder},
};

use crate::http::{HttpError, credentials::BASIC_CHALLENGE};

pub(super) type Result<T> = std::result::Result<T, ApiError>;

pub(crate) enum ApiError {
    Service(Error),
    Http(HttpError),
}

/// The body of every error.
#[derive(Serialize, ToSchema)]
pub(super) struct ErrorBody {
    /// `invalid_request`, `unauthorized`, `forbidden`, `not_found`, `conflict`, `temporarily_unavailable` or
    /// `server_error`.
    error: &'static str,
    error_description: String,
    /// A message for each field that is at fault.
    #[schema(value_type = BTreeMap<String, String>)]
    details: FieldErrors,
}

impl From<Error> for ApiError {
    fn from(error: Error) -> Self {
        Self::Service(error)
    }
}

impl From<FieldErrors> for ApiError {
    fn from(errors: FieldErrors) -> Self {
        Self::Service(errors.into())
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let cause = match self {
            Self::Service(cause) => cause,
            Self::Http(error) => return error.into_response(),
        };
        let error_description = cause.to_string();
        let (status, error, details) = match cause {
            Error::Invalid(details) => (StatusCode::BAD_REQUEST, "invalid_request", details),
            Error::Unauthorized => (StatusCode::UNAUTHORIZED, "unauthorized", FieldErrors::default()),
            Error::Forbidden => (StatusCode::FORBIDDEN, "forbidden", FieldErrors::default()),
            Error::NotFound(_) => (StatusCode::NOT_FOUND, "not_found", FieldErrors::default()),
            Error::Conflict(details) => (StatusCode::CONFLICT, "conflict", details),
            Error::Throttled { .. } | Error::Busy | Error::Unavailable(_) | Error::Internal(_) => {
                return HttpError::from_service(&cause).into_response();
            }
        };
        let challenge = (status == StatusCode::UNAUTHORIZED).then_some((header::WWW_AUTHENTICATE, BASIC_CHALLENGE));
        (status, AppendHeaders(challenge), Json(ErrorBody { error, error_description, details })).into_response()
    }
}

/// Adds the error response to every operation.
pub(super) fn describe(description: &mut OpenApi) {
    let meaning = "400 invalid input, 401 no API client, 403 an Operator's write, 404 not found, 409 a conflict, \
                   413 a body over 256 KiB, or 503 no database";
    let body = Content::new(Some(Ref::from_schema_name(ErrorBody::name())));
    let response = ResponseBuilder::new().description(meaning).content("application/json", body).build();
    for path in description.paths.paths.values_mut() {
        for operation in [&mut path.get, &mut path.post, &mut path.patch, &mut path.delete].into_iter().flatten() {
            operation.responses.responses.insert("default".to_owned(), response.clone().into());
        }
    }
}
