//! The JSON API. Its routes and its OpenAPI description come from the same declarations.

mod clients;
mod error;
mod events;
mod extract;
mod inspect;
mod keys;
mod scopes;

use axum::{
    Json, Router,
    http::{HeaderName, header},
    routing::get,
};
pub(crate) use error::ApiError;
pub(crate) use extract::Reader;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use utoipa::{
    OpenApi, ToSchema,
    openapi::security::{Http, HttpAuthScheme, SecurityScheme},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use crate::http::App;

/// The most items on a page of a list.
const PAGE_SIZE: u64 = 100;

type Result<T> = std::result::Result<T, ApiError>;

#[derive(OpenApi)]
#[openapi(
    info(title = "Jargate", description = "Configures Web Clients, scopes and keys, explains requests and reads the activity log."),
    security(("api_client" = [])),
    components(schemas(error::ErrorBody)),
)]
struct Description;

/// A page of a list.
#[derive(Serialize, ToSchema)]
struct Page<T> {
    result: Vec<T>,
}

pub(crate) fn router() -> Router<App> {
    let (router, mut description) = OpenApiRouter::with_openapi(Description::openapi())
        .routes(routes!(clients::list_clients, clients::create_client))
        .routes(routes!(clients::get_client, clients::update_client, clients::delete_client))
        .routes(routes!(scopes::list_scopes, scopes::create_scope))
        .routes(routes!(scopes::get_scope, scopes::update_scope, scopes::delete_scope))
        .routes(routes!(keys::get_encryption, keys::update_encryption))
        .routes(routes!(keys::rotate_encryption_keys))
        .routes(routes!(keys::get_signing_keys, keys::update_signing_keys))
        .routes(routes!(keys::rotate_signing_keys))
        .routes(routes!(inspect::inspect))
        .routes(routes!(events::list_events))
        .split_for_parts();
    let basic = SecurityScheme::Http(Http::new(HttpAuthScheme::Basic));
    description.components.get_or_insert_default().add_security_scheme("api_client", basic);
    error::describe(&mut description);
    router.route("/api/openapi.json", get(Json(description)))
}

/// The `Location` of something new in the collection at `path`.
fn location(path: &str, id: &str) -> [(HeaderName, String); 1] {
    const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
    [(header::LOCATION, format!("{path}/{}", utf8_percent_encode(id, SEGMENT)))]
}
