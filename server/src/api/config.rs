//! The whole configuration as one document.

use axum::{Json, extract::State};
use jargate_service::{ApplyOptions, ConfigDiff, ConfigExport};
use serde::{Deserialize, Serialize};

use super::{
    config_schema::ConfigFile,
    error::Result,
    extract::{JsonBody, Query, ReadAccess, WriteAccess},
};
use crate::http::AppState;

/// The path that takes a configuration, and so a larger body than others.
pub(crate) const APPLY_CONFIG: &str = "/api/v1/configuration/apply";

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ApplyQuery {
    dry_run: Flag,
    prune: Flag,
}

/// Any other value is refused, so that a misspelt dry run changes nothing.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Flag {
    True,
    #[default]
    False,
}

/// Export the configuration
///
/// Everything but secrets, users and accounts, in a stable order, without the fields that have their default.
#[utoipa::path(
    get, path = "/api/v1/configuration/export", tag = "Configuration",
    responses((status = OK, description = "The configuration", body = ConfigFile)),
)]
pub(super) async fn export_config(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
) -> Result<Json<ConfigExport>> {
    Ok(Json(app.service.config_files().export(&actor).await?))
}

/// Apply a configuration
///
/// Wholly or not at all, from at most 8 MiB. An absent field has its default, and an absent secret stays. Every error is
/// reported, under a path such as `web_clients[0].name`.
#[utoipa::path(
    post, path = APPLY_CONFIG, tag = "Configuration", request_body = ConfigFile,
    params(
        ("dry_run" = Option<bool>, Query, description = "Only report the changes"),
        ("prune" = Option<bool>, Query, description = "Delete what is left out, of the kinds whose key the body has"),
    ),
    responses((status = OK, description = "The changes", body = ConfigDiff)),
)]
pub(super) async fn apply_config(
    State(app): State<AppState>,
    access: WriteAccess,
    query: Query,
    JsonBody(body): JsonBody,
) -> Result<Json<ConfigDiff>> {
    let ApplyQuery { dry_run, prune } = query.rest()?;
    let options =
        ApplyOptions { dry_run: dry_run == Flag::True, prune: prune == Flag::True, ..ApplyOptions::default() };
    Ok(Json(app.service.config_files().apply(access.admin()?, &mut body.into(), options).await?))
}
