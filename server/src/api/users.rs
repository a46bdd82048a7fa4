//! Users.

use axum::{Json, extract::State, http::StatusCode, response::IntoResponse};
use jargate_service::{Error, MIN_PASSWORD_LENGTH, UserFields, UserFilter};
use serde::{Deserialize, Serialize};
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

const COLLECTION: &str = "/api/v1/users";
const ITEM: &str = "/api/v1/users/{id}";

/// The body of a POST or PATCH: [`UserFields`] with the password.
struct UserInput;

impl ToSchema for UserInput {}

impl PartialSchema for UserInput {
    fn schema() -> RefOr<Schema> {
        let mut schema = UserFields::schema();
        if let RefOr::T(Schema::Object(user)) = &mut schema {
            let password = ObjectBuilder::new().schema_type(Type::String).write_only(true);
            let password = password.min_length(Some(MIN_PASSWORD_LENGTH));
            let password = password.description(Some("Required for a new user. Stored hashed."));
            user.properties.insert("password".to_owned(), password.into());
            user.description = Some("A user's fields and their password.".to_owned());
        }
        schema
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ListQuery {
    search: String,
    group: Option<String>,
}

fn user_id<T: std::str::FromStr>(PathId(id): PathId) -> Result<T> {
    Ok(id.parse().map_err(|_| Error::NotFound("user"))?)
}

/// List users
#[utoipa::path(
    get, path = COLLECTION, tag = "Users",
    params(
        ("page" = Option<u32>, Query, description = "From 0; a page has 100 users, by username"),
        ("search" = Option<String>, Query, description = "Part of the username, a name or the email address, in any letter case"),
        ("group" = Option<String>, Query, description = "The exact name of a group"),
    ),
    responses((status = OK, description = "A page", body = Page<UserFields>)),
)]
pub(super) async fn list_users(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    mut query: Query,
) -> Result<Json<Page<UserFields>>> {
    let offset = query.number("page", 0, 0..=u32::MAX)? * PAGE_SIZE;
    let ListQuery { search, group } = query.rest()?;
    let filter = UserFilter { search: &search, group: group.as_deref() };
    let found = app.service.user_directory().find(&actor, filter, offset, PAGE_SIZE).await?;
    Ok(Json(Page { result: found.iter().map(UserFields::from).collect() }))
}

/// Add a local user
#[utoipa::path(
    post, path = COLLECTION, tag = "Users", request_body = UserInput,
    responses((status = CREATED, description = "The user as stored", body = UserFields, headers(("Location" = String)))),
)]
pub(super) async fn create_user(
    State(app): State<AppState>,
    access: WriteAccess,
    JsonBody(body): JsonBody,
) -> Result<impl IntoResponse> {
    let user = UserFields::from(&app.service.user_directory().create(access.admin()?, body).await?);
    Ok((StatusCode::CREATED, location(COLLECTION, &user.id), Json(user)))
}

/// Read a user
#[utoipa::path(
    get, path = ITEM, tag = "Users", params(("id" = String, Path)),
    responses((status = OK, description = "The user, who can be sent back as they are", body = UserFields)),
)]
pub(super) async fn get_user(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    id: PathId,
) -> Result<Json<UserFields>> {
    Ok(Json(UserFields::from(&app.service.user_directory().get(&actor, user_id(id)?).await?)))
}

/// Change a user
///
/// An absent field stays, and `null` gives a field its default. A new password ends the user's sessions and grants.
#[utoipa::path(
    patch, path = ITEM, tag = "Users", params(("id" = String, Path)),
    request_body = UserInput, responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_user(
    State(app): State<AppState>,
    access: WriteAccess,
    id: PathId,
    JsonBody(patch): JsonBody,
) -> Result<StatusCode> {
    app.service.user_directory().patch(access.admin()?, user_id(id)?, patch).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Delete a user
///
/// Their sessions, consents and grants end. Their events stay.
#[utoipa::path(
    delete, path = ITEM, tag = "Users", params(("id" = String, Path)),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
pub(super) async fn delete_user(State(app): State<AppState>, access: WriteAccess, id: PathId) -> Result<StatusCode> {
    app.service.delete_user(access.admin()?, user_id(id)?).await?;
    Ok(StatusCode::NO_CONTENT)
}
