//! Scopes.

use axum::{Json, extract::State, http::StatusCode, response::IntoResponse};
use jargate_oauth::Scope;

use super::{
    error::Result,
    extract::{JsonBody, PathId, Query, ReadAccess, WriteAccess},
    response::{PAGE_SIZE, Page, location},
};
use crate::http::AppState;

const COLLECTION: &str = "/api/v1/configuration/scopes";
const ITEM: &str = "/api/v1/configuration/scopes/{scope_id}";

/// List scopes
#[utoipa::path(
    get, path = COLLECTION, tag = "Scopes",
    params(("page" = Option<u32>, Query, description = "From 0; a page has 100 scopes, by id")),
    responses((status = OK, description = "A page", body = Page<Scope>)),
)]
pub(super) async fn list_scopes(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    query: Query,
) -> Result<Json<Page<Scope>>> {
    let (page, scopes) = (query.only_page()?, app.service.scopes(&actor).await?);
    Ok(Json(Page { result: scopes.chunks(PAGE_SIZE as usize).nth(page as usize).unwrap_or_default().to_vec() }))
}

/// Add a scope
#[utoipa::path(
    post, path = COLLECTION, tag = "Scopes", request_body = Scope,
    responses((status = CREATED, description = "The scope as stored", body = Scope, headers(("Location" = String)))),
)]
pub(super) async fn create_scope(
    State(app): State<AppState>,
    access: WriteAccess,
    body: JsonBody,
) -> Result<impl IntoResponse> {
    let scope = app.service.create_scope(access.admin()?, body.read()?).await?;
    Ok((StatusCode::CREATED, location(COLLECTION, &scope.scope_id), Json(scope)))
}

/// Read a scope
#[utoipa::path(
    get, path = ITEM, tag = "Scopes", params(("scope_id" = String, Path)),
    responses((status = OK, description = "The scope", body = Scope)),
)]
pub(super) async fn get_scope(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    PathId(id): PathId,
) -> Result<Json<Scope>> {
    Ok(Json(app.service.scope(&actor, &id).await?))
}

/// Change a scope's descriptions
///
/// A language that is absent stays, and `null` removes one.
#[utoipa::path(
    patch, path = ITEM, tag = "Scopes", params(("scope_id" = String, Path)), request_body = Scope,
    responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_scope(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
    JsonBody(patch): JsonBody,
) -> Result<StatusCode> {
    app.service.patch_scope(access.admin()?, &id, patch).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Delete a scope
///
/// A built-in scope, or one that a client has, is a conflict.
#[utoipa::path(
    delete, path = ITEM, tag = "Scopes", params(("scope_id" = String, Path)),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
pub(super) async fn delete_scope(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
) -> Result<StatusCode> {
    app.service.delete_scope(access.admin()?, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Make the scope `groups` the built-in one
///
/// A scope that was called `groups` before there was a built-in one releases no claim until this is called.
#[utoipa::path(
    post, path = "/api/v1/configuration/scopes/groups/make-built-in", tag = "Scopes",
    responses((status = NO_CONTENT, description = "It releases users' groups")),
)]
pub(super) async fn make_groups_built_in(State(app): State<AppState>, access: WriteAccess) -> Result<StatusCode> {
    app.service.make_groups_scope_built_in(access.admin()?).await?;
    Ok(StatusCode::NO_CONTENT)
}
