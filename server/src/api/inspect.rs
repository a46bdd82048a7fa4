//! The Request Inspector.

use axum::{Json, extract::State};
use jargate_oauth::{FieldErrors, Report};
use jargate_service::Inspection;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    error::Result,
    extract::{JsonBody, ReadAccess},
};
use crate::http::AppState;

/// Either `url`, or `request` with its `client_id`.
#[derive(Clone, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct InspectInput {
    /// A whole authorization URL.
    url: Option<String>,
    /// Taken from the object's claims if absent.
    client_id: Option<String>,
    /// A request object.
    request: Option<String>,
}

/// Explain an authorization request
///
/// Runs the authorization endpoint's own pipeline, and judges every check that can be judged. It spends and issues
/// nothing, so an Operator may call it.
#[utoipa::path(
    post, path = "/api/v1/inspect", tag = "Inspector", request_body = InspectInput,
    responses((status = OK, description = "The report, whether or not the request is accepted", body = Report)),
)]
pub(super) async fn inspect(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    body: JsonBody,
) -> Result<Json<Report>> {
    let inspection = match body.read()? {
        InspectInput { url: Some(url), client_id: None, request: None } => Inspection::of_url(&url),
        InspectInput { url: None, client_id, request: Some(request) } => {
            Inspection::of_object(&client_id.unwrap_or_default(), &request)
        }
        _ => return Err(FieldErrors::of("request", "Give either url, or client_id and request").into()),
    };
    Ok(Json(app.service.inspect(&actor, inspection).await?))
}
