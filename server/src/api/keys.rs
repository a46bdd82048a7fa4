//! The server's signing and encryption keys.

use axum::{Json, extract::State, http::StatusCode};
use jargate_jose::Algorithm;
use jargate_oauth::EncryptionSettings;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    error::Result,
    extract::{JsonBody, ReadAccess, WriteAccess},
};
use crate::http::AppState;

const ENCRYPTION: &str = "/api/v1/configuration/token-encryption";
const SIGNING: &str = "/api/v1/configuration/signing-keys";

/// How tokens are signed.
#[derive(Clone, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct SigningSettings {
    /// `RS256`, `PS256` or `ES256`. A client can have its own.
    #[schema(value_type = Option<String>)]
    algorithm: Option<Algorithm>,
}

/// Read the Token Encryption settings
#[utoipa::path(get, path = ENCRYPTION, tag = "Keys", responses((status = OK, description = "The settings", body = EncryptionSettings)))]
pub(super) async fn get_encryption(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
) -> Result<Json<EncryptionSettings>> {
    Ok(Json(app.service.encryption_settings(&actor).await?))
}

/// Enable or require encrypted request objects
#[utoipa::path(
    patch, path = ENCRYPTION, tag = "Keys", request_body = EncryptionSettings,
    responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_encryption(
    State(app): State<AppState>,
    access: WriteAccess,
    JsonBody(patch): JsonBody,
) -> Result<StatusCode> {
    app.service.patch_encryption(access.admin()?, patch).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Rotate the encryption keys
///
/// The previous keys still decrypt, and are no longer published.
#[utoipa::path(
    post, path = "/api/v1/configuration/token-encryption/rotate", tag = "Keys",
    responses((status = NO_CONTENT, description = "Rotated")),
)]
pub(super) async fn rotate_encryption_keys(State(app): State<AppState>, access: WriteAccess) -> Result<StatusCode> {
    app.service.rotate_encryption_keys(access.admin()?).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Read the signing algorithm
#[utoipa::path(get, path = SIGNING, tag = "Keys", responses((status = OK, description = "The settings", body = SigningSettings)))]
pub(super) async fn get_signing_keys(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
) -> Result<Json<SigningSettings>> {
    Ok(Json(SigningSettings { algorithm: Some(app.service.server_keys(&actor).await?.signing_algorithm) }))
}

/// Choose the signing algorithm
///
/// It holds at once, with a key that is already published. Tokens that were signed before stay valid.
#[utoipa::path(
    patch, path = SIGNING, tag = "Keys", request_body = SigningSettings,
    responses((status = NO_CONTENT, description = "Changed")),
)]
pub(super) async fn update_signing_keys(
    State(app): State<AppState>,
    access: WriteAccess,
    body: JsonBody,
) -> Result<StatusCode> {
    if let SigningSettings { algorithm: Some(algorithm) } = body.read()? {
        app.service.set_signing_algorithm(access.admin()?, algorithm).await?;
    }
    Ok(StatusCode::NO_CONTENT)
}

/// Rotate the signing keys
///
/// For each algorithm, the next key becomes the current one. The previous keys stay published.
#[utoipa::path(
    post, path = "/api/v1/configuration/signing-keys/rotate", tag = "Keys",
    responses((status = NO_CONTENT, description = "Rotated")),
)]
pub(super) async fn rotate_signing_keys(State(app): State<AppState>, access: WriteAccess) -> Result<StatusCode> {
    app.service.rotate_signing_keys(access.admin()?).await?;
    Ok(StatusCode::NO_CONTENT)
}
