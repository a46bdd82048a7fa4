//! Rotating a Web Client's secret.

use axum::{Json, extract::State, http::StatusCode};
use jargate_service::{ClientKind, DEFAULT_OVERLAP_SECONDS, Overlap, SecretStatus};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    error::Result,
    extract::{OptionalJsonBody, PathId, ReadAccess, WriteAccess},
};
use crate::http::AppState;

/// How long the old secret keeps working.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct SecretRotation {
    /// Up to 90 days.
    #[schema(maximum = 7_776_000)]
    overlap_seconds: u32,
}

impl Default for SecretRotation {
    fn default() -> Self {
        Self { overlap_seconds: DEFAULT_OVERLAP_SECONDS }
    }
}

/// A secret that cannot be shown again.
#[derive(Serialize, ToSchema)]
pub(super) struct NewSecret {
    client_secret: String,
}

/// When a client's secrets were last used. Times are milliseconds since the epoch.
#[derive(Serialize, ToSchema)]
pub(super) struct SecretUse {
    last_used_at: Option<i64>,
    /// Present during an overlap.
    previous: Option<PreviousSecretUse>,
}

/// The secret from before the last rotation.
#[derive(Serialize, ToSchema)]
struct PreviousSecretUse {
    expires_at: i64,
    last_used_at: Option<i64>,
}

/// Rotate a Web Client's secret
///
/// A client has at most two secrets, so a rotation during an overlap stops the oldest at once.
#[utoipa::path(
    post, path = "/api/v1/configuration/web-clients/{client_id}/secret/rotate", tag = "Web Clients",
    params(("client_id" = String, Path)), request_body = Option<SecretRotation>,
    responses((status = OK, description = "The new secret", body = NewSecret)),
)]
pub(super) async fn rotate_secret(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
    OptionalJsonBody(body): OptionalJsonBody,
) -> Result<Json<NewSecret>> {
    let SecretRotation { overlap_seconds } = body.read()?;
    let secrets = app.service.client_secrets();
    let client_secret = secrets.rotate(access.admin()?, ClientKind::Web, &id, overlap_seconds, None).await?;
    Ok(Json(NewSecret { client_secret }))
}

/// Read when a Web Client's secrets were last used
#[utoipa::path(
    get, path = "/api/v1/configuration/web-clients/{client_id}/secret", tag = "Web Clients",
    params(("client_id" = String, Path)), responses((status = OK, description = "The last uses", body = SecretUse)),
)]
pub(super) async fn get_secret_use(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    PathId(id): PathId,
) -> Result<Json<SecretUse>> {
    let SecretStatus { last_used_at, overlap, .. } =
        app.service.client_secrets().status(&actor, ClientKind::Web, &id).await?;
    let previous = overlap.map(|Overlap { ends_at, last_used_at }| PreviousSecretUse {
        expires_at: ends_at.as_millisecond(),
        last_used_at: last_used_at.map(|time| time.as_millisecond()),
    });
    Ok(Json(SecretUse { last_used_at: last_used_at.map(|time| time.as_millisecond()), previous }))
}

/// End the overlap of a Web Client's secrets
#[utoipa::path(
    delete, path = "/api/v1/configuration/web-clients/{client_id}/secret/previous", tag = "Web Clients",
    params(("client_id" = String, Path)),
    responses((status = NO_CONTENT, description = "Only the current secret works")),
)]
pub(super) async fn delete_previous_secret(
    State(app): State<AppState>,
    access: WriteAccess,
    PathId(id): PathId,
) -> Result<StatusCode> {
    app.service.client_secrets().end_overlap(access.admin()?, ClientKind::Web, &id, None).await?;
    Ok(StatusCode::NO_CONTENT)
}
