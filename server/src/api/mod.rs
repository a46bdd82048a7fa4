//! The JSON API. Its routes and its OpenAPI description come from the same declarations.

mod clients;
mod config;
mod config_schema;
mod error;
mod events;
mod extract;
mod inspect;
mod keys;
mod providers;
mod response;
mod scopes;
mod secrets;
mod users;

use axum::{Json, Router, routing::get};
pub(crate) use config::APPLY_CONFIG;
pub(crate) use config_schema::config_schema;
pub(crate) use error::ApiError;
use utoipa::{
    OpenApi,
    openapi::security::{Http, HttpAuthScheme, SecurityScheme},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use crate::http::AppState;

#[derive(OpenApi)]
#[openapi(
    info(title = "Jargate", description = "Configures Web Clients, scopes, keys and users, explains requests and reads the activity log."),
    security(("api_client" = [])),
    components(schemas(error::ErrorBody)),
)]
struct Description;

pub(crate) fn router() -> Router<AppState> {
    let (router, mut description) = OpenApiRouter::with_openapi(Description::openapi())
        .routes(routes!(clients::list_clients, clients::create_client))
        .routes(routes!(clients::get_client, clients::update_client, clients::delete_client))
        .routes(routes!(secrets::get_secret_use))
        .routes(routes!(secrets::rotate_secret))
        .routes(routes!(secrets::delete_previous_secret))
        .routes(routes!(scopes::list_scopes, scopes::create_scope))
        .routes(routes!(scopes::get_scope, scopes::update_scope, scopes::delete_scope))
        .routes(routes!(scopes::make_groups_built_in))
        .routes(routes!(users::list_users, users::create_user))
        .routes(routes!(users::get_user, users::update_user, users::delete_user))
        .routes(routes!(providers::list_providers, providers::create_provider))
        .routes(routes!(providers::get_provider, providers::update_provider, providers::delete_provider))
        .routes(routes!(keys::get_encryption, keys::update_encryption))
        .routes(routes!(keys::rotate_encryption_keys))
        .routes(routes!(keys::get_signing_keys, keys::update_signing_keys))
        .routes(routes!(keys::rotate_signing_keys))
        .routes(routes!(config::export_config))
        .routes(routes!(config::apply_config))
        .routes(routes!(inspect::inspect))
        .routes(routes!(events::list_events))
        .split_for_parts();
    let basic = SecurityScheme::Http(Http::new(HttpAuthScheme::Basic));
    description.components.get_or_insert_default().add_security_scheme("api_client", basic);
    error::describe(&mut description);
    router.route("/api/openapi.json", get(Json(description)))
}
