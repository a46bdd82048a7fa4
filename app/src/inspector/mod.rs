//! The Request Inspector: what the authorization endpoint makes of a request, and why.

mod checks;
mod decoded;
mod page;

use axum::{
    extract::{Form, Query},
    http::StatusCode,
    response::Response,
};
use jargate_jose::may_hold_secret;
use jargate_oauth::FieldErrors;
use jargate_service::{Error, Event, Inspection};
use serde::Deserialize;

use self::page::{Findings, page};
pub(crate) use self::{
    checks::Checks,
    decoded::{Exhibit, Json},
};
use crate::{
    console::{Failure, Page, Route, Session, if_found, paths, settle},
    ui::Problems,
};

const SECRET: &str = "This looks like a private key, so it is not kept or shown again. Paste the signed request \
                      object, which starts with eyJ";

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get(paths::INSPECTOR, show), Route::post(paths::INSPECTOR, inspect).operators_too()]
}

/// The address that inspects the request of an event, if it has one.
pub(crate) fn inspector_url(event: &Event) -> Option<String> {
    Inspection::of_event(event)?;
    Some(paths::with_query(paths::INSPECTOR, &[("event", &event.event_identifier.to_string())]))
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Wanted {
    client_id: String,
    event: Option<String>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
struct Pasted {
    request: String,
    client_id: String,
}

async fn show(session: Session, Query(Wanted { client_id, event }): Query<Wanted>) -> Result<Page, Failure> {
    let Some(reference) = event else {
        return Ok(page(Pasted { client_id, request: String::new() }, Problems::default(), None));
    };
    let event = session.service.event(&session.actor, &reference).await?;
    let inspection = Inspection::of_event(&event).ok_or(Error::NotFound("request in this event"))?;
    let pasted = Pasted { request: inspection.url(session.service.issuer()), client_id: String::new() };
    let as_of = inspection.as_of.unwrap_or(event.occurred);
    let findings = Findings { replay: Some((event.event_identifier, as_of)), ..examine(&session, inspection).await? };
    Ok(present(pasted, findings))
}

async fn inspect(session: Session, Form(pasted): Form<Pasted>) -> Result<Response, Failure> {
    let findings = match pasted.request.trim() {
        "" => Err(FieldErrors::of("request", "Paste an authorization URL or a request object").into()),
        request => examine(&session, Inspection::of_pasted(&pasted.client_id, request)).await,
    };
    let answer = findings.map(|findings| present(pasted.clone(), findings));
    settle(answer, |problems| page(pasted.without_secrets(None).0, problems, None))
}

async fn examine(session: &Session, inspection: Inspection) -> Result<Findings, Error> {
    let report = session.service.inspect(&session.actor, inspection).await?;
    let named = session.service.client(&session.actor, report.client_id.as_deref().unwrap_or_default()).await;
    let client = if_found(named)?.map(|details| details.client);
    Ok(Findings { report, client, replay: None })
}

/// A report quotes its input, so there is none for input that may hold a secret.
fn present(pasted: Pasted, findings: Findings) -> Page {
    match pasted.without_secrets(findings.client.as_ref().map(|client| client.client_id.as_str())) {
        (pasted, secrets) if secrets.is_empty() => page(pasted, Problems::default(), Some(findings)),
        (pasted, secrets) => page(pasted, secrets.into(), None).status(StatusCode::BAD_REQUEST),
    }
}

impl Pasted {
    /// Empties the fields that may hold a private key, and says which those are. The id of a `known` client is no
    /// secret, even if it is `private-key-demo`.
    fn without_secrets(mut self, known: Option<&str>) -> (Self, FieldErrors) {
        let mut secrets = FieldErrors::default();
        let parameter = format!("client_id={}", known.unwrap_or_default());
        if may_hold_secret(self.request.replace(&parameter, "client_id=").as_bytes()) {
            self.request.clear();
            secrets.add("request", SECRET);
        }
        if known != Some(self.client_id.trim()) && may_hold_secret(self.client_id.as_bytes()) {
            self.client_id.clear();
            secrets.add("client_id", SECRET);
        }
        (self, secrets)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_private_key_is_dropped_from_either_field() {
        let key = r#"{"kty": "EC", "d": "c2VjcmV0"}"#;
        let (kept, secrets) = Pasted { request: key.into(), client_id: key.into() }.without_secrets(Some("app"));
        assert_eq!([kept.request, kept.client_id], ["", ""]);
        assert_eq!(secrets.iter().count(), 2);
    }

    #[test]
    fn a_client_may_be_named_after_private_keys() {
        let id = "private-key-demo";
        let pasted = Pasted { request: format!("client_id={id}&request=a.b.c"), client_id: id.into() };
        assert!(pasted.without_secrets(Some(id)).1.is_empty());
    }
}
