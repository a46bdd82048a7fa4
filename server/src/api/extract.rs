//! What the API's handlers take from a request. Each refuses in the API's own error format.

use axum::{
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Path, Request},
    http::request::Parts,
};
use jargate_jose::{JsonObject, parse_json_object};
use jargate_oauth::{FieldErrors, Parameters, merge_patch};
use jargate_service::{Actor, Admin, Caller, Error};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::error::{ApiError, Result};
use crate::http::{AppState, HttpError, credentials, csrf};

/// An API client of either role.
pub(crate) struct ReadAccess(pub(crate) Actor);

/// An API client with the Admin role. An Operator is refused before the body is looked at.
pub(super) struct WriteAccess(Actor);

/// The id in a path.
pub(super) struct PathId(pub(super) String);

/// A body that is a JSON object.
pub(super) struct JsonBody(pub(super) JsonObject);

/// A [`JsonBody`] that can be left out, which reads as `{}`.
pub(super) struct OptionalJsonBody(pub(super) JsonBody);

/// The query, from which each parameter is taken once. Any that is left over is unknown.
pub(super) struct Query(JsonObject);

impl FromRequestParts<AppState> for ReadAccess {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &AppState) -> Result<Self> {
        // A browser that was once given Basic credentials sends them along with other sites' forms.
        if !parts.method.is_safe()
            && csrf::is_same_origin(&parts.headers, app.service.issuer().public_url()) == Some(false)
        {
            return Err(ApiError::Http(HttpError::CROSS_ORIGIN));
        }
        let credentials = credentials::basic(&parts.headers).ok_or(Error::Unauthorized)?;
        let caller = parts.extensions.remove::<Caller>().unwrap_or_default();
        Ok(Self(app.service.api_actor(&credentials, &caller).await?))
    }
}

impl FromRequestParts<AppState> for WriteAccess {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &AppState) -> Result<Self> {
        let ReadAccess(actor) = ReadAccess::from_request_parts(parts, app).await?;
        actor.as_admin()?;
        Ok(Self(actor))
    }
}

impl WriteAccess {
    pub(super) fn admin(&self) -> Result<Admin<'_>> {
        Ok(self.0.as_admin()?)
    }
}

impl FromRequestParts<AppState> for PathId {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &AppState) -> Result<Self> {
        let Path(id) = Path::from_request_parts(parts, app).await.map_err(|_| ApiError::Http(HttpError::NOT_FOUND))?;
        Ok(Self(id))
    }
}

impl FromRequest<AppState> for JsonBody {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &AppState) -> Result<Self> {
        Self::parse(&read_body(request, app).await?)
    }
}

impl FromRequest<AppState> for OptionalJsonBody {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &AppState) -> Result<Self> {
        let bytes = read_body(request, app).await?;
        Ok(Self(if bytes.is_empty() { JsonBody(JsonObject::new()) } else { JsonBody::parse(&bytes)? }))
    }
}

async fn read_body(request: Request, app: &AppState) -> Result<Bytes> {
    Ok(Bytes::from_request(request, app).await.map_err(|cause| FieldErrors::of("body", cause))?)
}

impl JsonBody {
    fn parse(bytes: &[u8]) -> Result<Self> {
        let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) else {
            return Err(FieldErrors::of("body", "Expected JSON in UTF-8, and this is in another encoding").into());
        };
        let object = parse_json_object(text.trim_start_matches('\u{feff}').as_bytes());
        Ok(Self(object.map_err(|cause| FieldErrors::of("body", cause))?))
    }

    /// The body as a `T`, with each unknown or ill-typed field named.
    pub(super) fn read<T: Default + Clone + Serialize + DeserializeOwned>(self) -> Result<T> {
        Ok(merge_patch(&T::default(), self.0)?)
    }
}

impl FromRequestParts<AppState> for Query {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &AppState) -> Result<Self> {
        let parameters = Parameters::parse(parts.uri.query().unwrap_or_default().as_bytes());
        if let Some(name) = parameters.repeated().next() {
            return Err(FieldErrors::of(name, "This parameter was sent more than once").into());
        }
        Ok(Self(parameters.iter().map(|(name, value)| (name.to_owned(), value.into())).collect()))
    }
}

impl Query {
    /// Takes a whole number within `range`.
    pub(super) fn number(&mut self, name: &str, default: u32, range: std::ops::RangeInclusive<u32>) -> Result<u64> {
        let number = self.0.remove(name).map_or(Some(default), |value| value.as_str()?.parse().ok());
        let invalid =
            || FieldErrors::of(name, format!("Expected a whole number from {} to {}", range.start(), range.end()));
        Ok(number.filter(|number| range.contains(number)).ok_or_else(invalid)?.into())
    }

    /// Takes the rest.
    pub(super) fn rest<T: Default + Clone + Serialize + DeserializeOwned>(self) -> Result<T> {
        JsonBody(self.0).read()
    }

    /// Takes `page`, which must be all that there is.
    pub(super) fn only_page(mut self) -> Result<u64> {
        #[derive(Clone, Default, Serialize, Deserialize)]
        struct Nothing {}

        let page = self.number("page", 0, 0..=u32::MAX)?;
        self.rest().map(|Nothing {}| page)
    }
}
