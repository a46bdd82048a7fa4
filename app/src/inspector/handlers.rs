//! Inspecting a request that was pasted, or that of an event.

use axum::{
    extract::{Form, Query},
    http::StatusCode,
    response::Response,
};
use jargate_oauth::FieldErrors;
use jargate_service::{Error, Inspection};
use serde::Deserialize;

use super::{
    form::InspectorForm,
    page::{InspectionResult, page},
};
use crate::{
    console::{ConsoleSession, Page, PageError, if_found, respond_to_form},
    ui::FormErrors,
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct InspectorQuery {
    client_id: String,
    event: Option<String>,
}

pub(super) async fn show(
    session: ConsoleSession,
    Query(InspectorQuery { client_id, event }): Query<InspectorQuery>,
) -> Result<Page, PageError> {
    let Some(reference) = event else {
        return Ok(page(InspectorForm { client_id, request: String::new() }, FormErrors::default(), None));
    };
    let event = session.service.event(&session.actor, &reference).await?;
    let inspection = Inspection::of_event(&event).ok_or(Error::NotFound("request in this event"))?;
    let pasted = InspectorForm { request: inspection.url(session.service.issuer()), client_id: String::new() };
    let as_of = inspection.as_of.unwrap_or(event.occurred);
    let result = InspectionResult {
        event: Some((event.event_identifier, as_of)),
        is_truncated: inspection.is_truncated(),
        ..run_inspection(&session, inspection).await?
    };
    Ok(result_page(pasted, result))
}

pub(super) async fn inspect(session: ConsoleSession, Form(pasted): Form<InspectorForm>) -> Result<Response, PageError> {
    let result = match pasted.request.trim() {
        "" => Err(FieldErrors::of("request", "Paste an authorization URL or a request object").into()),
        request => run_inspection(&session, Inspection::of_pasted(&pasted.client_id, request)).await,
    };
    let page_or_error = result.map(|result| result_page(pasted.clone(), result));
    respond_to_form(page_or_error, |errors| page(pasted.without_secrets(None).0, errors, None))
}

async fn run_inspection(session: &ConsoleSession, inspection: Inspection) -> Result<InspectionResult, Error> {
    let report = session.service.inspect(&session.actor, inspection).await?;
    let named = session.service.client(&session.actor, report.client_id.as_deref().unwrap_or_default()).await;
    let client = if_found(named)?.map(|details| details.client);
    Ok(InspectionResult { report, client, event: None, is_truncated: false })
}

/// A report quotes its input, so there is none for input that may hold a secret.
fn result_page(pasted: InspectorForm, result: InspectionResult) -> Page {
    match pasted.without_secrets(result.client.as_ref().map(|client| client.client_id.as_str())) {
        (pasted, secrets) if secrets.is_empty() => page(pasted, FormErrors::default(), Some(result)),
        (pasted, secrets) => page(pasted, secrets.into(), None).status(StatusCode::BAD_REQUEST),
    }
}
