//! Web Clients.

use axum::{Json, extract::State, http::StatusCode, response::IntoResponse};
use jargate_oauth::Client;
use jargate_service::ClientDraft;
use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ObjectBuilder, RefOr, Schema, Type},
};

use super::{
    error::Result,
    extract::{JsonBody, PathId, Query, ReadAccess, WriteAccess},
    response::{PAGE_SIZE, Page, location},
};
use crate::http::AppState;

const COLLECTION: &str = "/api/v1/configuration/web-clients";
const ITEM: &str = "/api/v1/configuration/web-clients/{client_id}";

/// The body of a POST or PATCH: a [`Client`] with its secret.
pub(super) struct ClientInput;

impl ToSchema for ClientInput {}

impl PartialSchema for ClientInput {
    fn schema() -> RefOr<Schema> {
        let mut schema = Client::schema();
        if let RefOr::T(Schema::Object(client)) = &mut schema {
            let secret = ObjectBuilder::new().schema_type(Type::String).write_only(true);
            let secret = secret.min_length(Some(jargate_oauth::MIN_SECRET_LENGTH)).description(Some("Stored hashed."));
            client.properties.insert("client_secret".to_owned(), secret.into());
            client.description = Some("A client's settings and its secret.".to_owned());
        }
        schema
    }
}

/// List Web Clients
#[utoipa::path(
    get, path = COLLECTION, tag = "Web Clients",
    params(("page" = Option<u32>, Query, description = "From 0; a page has 100 clients, by id")),
    responses((status = OK, description = "A page", body = Page<Client>)),
)]
pub(super) async fn list_clients(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    query: Query,
) -> Result<Json<Page<Client>>> {
    Ok(Json(Page { result: app.service.clients(&actor, query.only_page()? * PAGE_SIZE, PAGE_SIZE).await? }))
}

/// Add a Web Client
#[utoipa::path(
    post, path = COLLECTION, tag = "Web Clients", request_body = ClientInput,
    responses((status = CREATED, description = "The client as stored", body = Client, headers(("Location" = String)))),
)]
pub(super) async fn create_client(
    State(app): State<AppState>,
    access: WriteAccess,
    JsonBody(body): JsonBody,
) -> Result<impl IntoResponse> {
    let client = app.service.create_client(access.admin()?, ClientDraft::from_json(body)?).await?;
    Ok((StatusCode::CREATED, location(COLLECTION, &client.client_id), Json(client)))
}

/// Read a Web Client
#[utoipa::path(
    get, path = ITEM, tag = "Web Clients", params(("client_id" = String, Path)),
    responses((status = OK, description = "The client, which can be sent back as it is", body = Client)),
)]
pub(super) async fn get_client(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    PathId(id): PathId,
) -> Result<Json<Client>> {
    Ok(Json(app.service.client(&actor, &id).await?.client))
}

/// Change a Web Client
///
/// An absent field stays, and `null` gives a field its default.
#[utoipa::path(
    patch, path = ITEM, tag = "Web Clients", params(("client_id" = String, Path)),
    request_body = ClientInput, responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_client(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
    JsonBody(patch): JsonBody,
) -> Result<StatusCode> {
    app.service.patch_client(access.admin()?, &id, patch).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Delete a Web Client
///
/// Its grants end. Its events stay.
#[utoipa::path(
    delete, path = ITEM, tag = "Web Clients", params(("client_id" = String, Path)),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
pub(super) async fn delete_client(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
) -> Result<StatusCode> {
    app.service.delete_client(access.admin()?, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}
