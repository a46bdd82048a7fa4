//! Inspecting what was pasted, or what an event is about.

use axum::{
    extract::{Form, Query},
    http::StatusCode,
    response::Response,
};
use jargate_service::{Error, Event, Inspection, RecordedCredentials};
use serde::Deserialize;

use super::{
    explanation::Explanation,
    form::InspectorForm,
    kind::Kind,
    page::{Results, SourceEvent, page},
    result::InspectionResult,
    subject::Subject,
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
        let form = InspectorForm { client_id, ..InspectorForm::default() };
        return Ok(page(form, FormErrors::default(), Results::default()));
    };
    let event = session.service.event(&session.actor, &reference).await?;
    Ok(inspect_event(&session, &event).await?)
}

pub(super) async fn inspect(session: ConsoleSession, Form(pasted): Form<InspectorForm>) -> Result<Response, PageError> {
    let page_or_error = inspect_pasted(&session, &pasted).await;
    respond_to_form(page_or_error, |errors| page(pasted.without_secrets(None).0, errors, Results::default()))
}

async fn inspect_pasted(session: &ConsoleSession, pasted: &InspectorForm) -> Result<Page, Error> {
    let mut explanations = Vec::new();
    for subject in Subject::of_pasted(pasted)? {
        explanations.push(subject.explain(session).await?);
    }
    result_page(session, pasted.clone(), explanations, None).await
}

async fn inspect_event(session: &ConsoleSession, event: &Event) -> Result<Page, Error> {
    let RecordedCredentials { client_assertion, dpop_proof, .. } = RecordedCredentials::of(event);
    let mut explanations: Vec<_> = client_assertion.into_iter().chain(dpop_proof).map(Explanation::from).collect();
    let request = Inspection::of_event(event);
    let source = SourceEvent {
        id: event.event_identifier,
        request_as_of: request.as_ref().map(|request| request.as_of.unwrap_or(event.occurred)),
        is_truncated: request.as_ref().is_some_and(Inspection::is_truncated),
        has_credentials: !explanations.is_empty(),
    };
    let mut form = InspectorForm::default();
    // An assertion or a proof cannot be put back into the form, which is made ready for the next one.
    if let Some(credential) = explanations.iter().min_by_key(|it| it.error.is_none()).filter(|_| request.is_none()) {
        form.client_id = event.client_id.clone().unwrap_or_default();
        form.kind = credential.kind.name().to_owned();
    }
    if let Some(request) = request {
        form.request = request.url(session.service.issuer());
        if request.is_pushed() {
            form.kind = Kind::PushedRequest.name().to_owned();
        }
        explanations.insert(0, Subject::Request(request).explain(session).await?);
    }
    if explanations.is_empty() {
        return Err(Error::NotFound("request in this event"));
    }
    result_page(session, form, explanations, Some(source)).await
}

/// What is refused comes first. A report quotes its input, so there is none for input that may hold a secret.
async fn result_page(
    session: &ConsoleSession,
    pasted: InspectorForm,
    mut explanations: Vec<Explanation>,
    source: Option<SourceEvent>,
) -> Result<Page, Error> {
    explanations.sort_by_key(|explanation| explanation.error.is_none());
    let mut results = Vec::new();
    for explanation in explanations {
        let named = session.service.client(&session.actor, explanation.client_id.as_deref().unwrap_or_default()).await;
        results.push(InspectionResult { explanation, client: if_found(named)?.map(|details| details.client) });
    }
    let known = results.iter().find_map(|result| Some(result.client.as_ref()?.client_id.as_str()));
    let (pasted, secrets) = pasted.without_secrets(known);
    Ok(if secrets.is_empty() {
        page(pasted, FormErrors::default(), Results { results, source })
    } else {
        page(pasted, secrets.into(), Results::default()).status(StatusCode::BAD_REQUEST)
    })
}
