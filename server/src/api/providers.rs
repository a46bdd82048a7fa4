//! Identity providers.

use axum::{Json, extract::State, http::StatusCode, response::IntoResponse};
use jargate_oauth::IdentityProvider;
use jargate_service::ProviderDraft;
use serde::Serialize;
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

const COLLECTION: &str = "/api/v1/configuration/idps";
const ITEM: &str = "/api/v1/configuration/idps/{id}";

/// A provider as the API shows it.
#[derive(Serialize)]
pub(super) struct Provider {
    #[serde(flatten)]
    settings: IdentityProvider,
    redirect_uri: String,
}

impl Provider {
    fn new(app: &AppState, settings: IdentityProvider) -> Self {
        Self { redirect_uri: settings.redirect_uri(app.service.issuer()), settings }
    }
}

impl ToSchema for Provider {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        IdentityProvider::schemas(schemas);
    }
}

impl PartialSchema for Provider {
    fn schema() -> RefOr<Schema> {
        let text = |description| ObjectBuilder::new().schema_type(Type::String).description(Some(description));
        let mut schema = IdentityProvider::schema();
        if let RefOr::T(Schema::Object(provider)) = &mut schema {
            let secret = text("Stored encrypted with the master key.").write_only(true);
            let redirect_uri = text("To be registered at the provider.").read_only(true);
            provider.properties.insert("client_secret".to_owned(), secret.into());
            provider.properties.insert("redirect_uri".to_owned(), redirect_uri.into());
        }
        schema
    }
}

/// List identity providers
#[utoipa::path(
    get, path = COLLECTION, tag = "Identity Providers",
    params(("page" = Option<u32>, Query, description = "From 0; a page has 100 providers, by id")),
    responses((status = OK, description = "A page", body = Page<Provider>)),
)]
pub(super) async fn list_providers(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    query: Query,
) -> Result<Json<Page<Provider>>> {
    let (page, all) = (query.only_page()?, app.service.identity_providers().list(&actor).await?);
    let wanted = all.into_iter().skip((page * PAGE_SIZE) as usize).take(PAGE_SIZE as usize);
    Ok(Json(Page { result: wanted.map(|settings| Provider::new(&app, settings)).collect() }))
}

/// Add an identity provider
///
/// The provider is not contacted.
#[utoipa::path(
    post, path = COLLECTION, tag = "Identity Providers", request_body = Provider,
    responses((status = CREATED, description = "The provider as stored", body = Provider, headers(("Location" = String)))),
)]
pub(super) async fn create_provider(
    State(app): State<AppState>,
    access: WriteAccess,
    JsonBody(body): JsonBody,
) -> Result<impl IntoResponse> {
    let settings = app.service.identity_providers().create(access.admin()?, ProviderDraft::from_json(body)?).await?;
    Ok((StatusCode::CREATED, location(COLLECTION, &settings.id), Json(Provider::new(&app, settings))))
}

/// Read an identity provider
#[utoipa::path(
    get, path = ITEM, tag = "Identity Providers", params(("id" = String, Path)),
    responses((status = OK, description = "The provider, which can be sent back as it is", body = Provider)),
)]
pub(super) async fn get_provider(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    PathId(id): PathId,
) -> Result<Json<Provider>> {
    Ok(Json(Provider::new(&app, app.service.identity_providers().get(&actor, &id).await?.settings)))
}

/// Change an identity provider
///
/// An absent field stays, and `null` gives a field its default. Disabling a provider, or giving it another issuer, ends
/// the sessions and grants that came through it.
#[utoipa::path(
    patch, path = ITEM, tag = "Identity Providers", params(("id" = String, Path)),
    request_body = Provider, responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_provider(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
    JsonBody(patch): JsonBody,
) -> Result<StatusCode> {
    app.service.identity_providers().patch(access.admin()?, &id, patch).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Delete an identity provider
///
/// One that a client lists is a conflict. Its sessions and grants end, and its users stay.
#[utoipa::path(
    delete, path = ITEM, tag = "Identity Providers", params(("id" = String, Path)),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
pub(super) async fn delete_provider(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
) -> Result<StatusCode> {
    app.service.identity_providers().delete(access.admin()?, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}
