//! The Request Inspector.

use axum::{Json, extract::State};
use jargate_oauth::{CredentialReport, FieldErrors, Report};
use jargate_service::{ClientEndpoint, Inspection, ProofInspection};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    error::Result,
    extract::{JsonBody, ReadAccess},
};
use crate::http::AppState;

/// One of `url`, `request`, `client_assertion` and `dpop_proof`.
#[derive(Clone, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct InspectInput {
    /// A whole authorization URL. A `request_uri` in it is looked up. With the endpoint `par`, the form of a push.
    url: Option<String>,
    /// For `request`, taken from the object's claims if absent. For `dpop_proof`, the client whose profile applies.
    client_id: Option<String>,
    /// A request object.
    request: Option<String>,
    /// A `private_key_jwt` assertion.
    client_assertion: Option<String>,
    /// The value of a `DPoP` header.
    dpop_proof: Option<String>,
    /// Where the assertion or the proof goes: `token`, `par`, `userinfo`, `introspect` or `revoke`. If absent, the one
    /// that a proof's `htu` names, or else `token`. With `url` or `request`, `par` checks it as a pushed request.
    #[schema(value_type = Option<String>)]
    endpoint: Option<ClientEndpoint>,
    /// What the `ath` of a proof for userinfo is compared with.
    access_token: Option<String>,
}

/// The report on an authorization request, or on an assertion or a proof.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(super) enum InspectOutput {
    Request(Report),
    Credential(CredentialReport),
}

/// Explain an authorization request, a client assertion or a DPoP proof
///
/// Runs the endpoint's own pipeline, with every check that can run. It spends and issues nothing, so an Operator may
/// call it.
#[utoipa::path(
    post, path = "/api/v1/inspect", tag = "Inspector", request_body = InspectInput,
    responses((status = OK, description = "The report, whether or not it is accepted", body = InspectOutput)),
)]
pub(super) async fn inspect(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    body: JsonBody,
) -> Result<Json<InspectOutput>> {
    let InspectInput { url, client_id, request, client_assertion, dpop_proof, endpoint, access_token } = body.read()?;
    let (service, client_id, access_token) = (&app.service, client_id.as_deref(), access_token.as_deref());
    let is_pushed = endpoint == Some(ClientEndpoint::Par);
    let is_request = (endpoint.is_none() || is_pushed) && access_token.is_none();
    let inspect_request =
        |inspection: Inspection| service.inspect(&actor, if is_pushed { inspection.pushed() } else { inspection });
    let output = match (url, request, client_assertion, dpop_proof) {
        (Some(url), None, None, None) if is_request && client_id.is_none() => {
            InspectOutput::Request(inspect_request(Inspection::of_url(&url)).await?)
        }
        (None, Some(request), None, None) if is_request => {
            let inspection = Inspection::of_object(client_id.unwrap_or_default(), &request);
            InspectOutput::Request(inspect_request(inspection).await?)
        }
        (None, None, Some(assertion), None) if client_id.is_none() && access_token.is_none() => {
            let endpoint = endpoint.unwrap_or(ClientEndpoint::Token);
            InspectOutput::Credential(service.inspect_assertion(&actor, &assertion, endpoint).await?)
        }
        (None, None, None, Some(proof)) => {
            let inspection = ProofInspection { proof: &proof, client_id, endpoint, access_token };
            InspectOutput::Credential(service.inspect_proof(&actor, inspection).await?)
        }
        _ => {
            return Err(FieldErrors::of(
                "request",
                "Give either url, or client_id and request, or client_assertion, or dpop_proof",
            )
            .into());
        }
    };
    Ok(Json(output))
}
