//! The steps of a sign-in, as its events tell them.

use jargate_service::{Event, EventType};
use jiff::Timestamp;
use uuid::Uuid;

use super::labels::{self, detail};
use crate::ui::Tone;

pub(super) struct Step {
    pub(super) title: &'static str,
    pub(super) tone: Tone,
    pub(super) at: Timestamp,
    pub(super) event: Uuid,
    pub(super) notes: Vec<String>,
    pub(super) reason: Option<String>,
}

/// A step for each event. Consent has no event of its own: it is stored with the grant that it leads to.
pub(super) fn steps(events: &[Event]) -> Vec<Step> {
    let has = |kind| events.iter().any(|event| event.event_type == kind);
    let had_session = has(EventType::AuthzRequestAccepted) && !has(EventType::UserSignedIn);
    let mut steps = Vec::new();
    for event in events {
        let step = |title, notes| Step {
            title,
            tone: labels::tone(event.event_type),
            at: event.occurred,
            event: event.event_identifier,
            notes,
            reason: event.reason.clone(),
        };
        if detail(&event.details, "consent").as_deref() == Some("given") {
            let scope = detail(&event.details, "scope").map(|scope| format!("For {scope}"));
            steps.push(step("Consent given", Vec::from_iter(scope)));
        }
        steps.push(step(labels::title(event.event_type), notes(event, had_session)));
    }
    steps
}

fn notes(event: &Event, had_session: bool) -> Vec<String> {
    let detail = |name| detail(&event.details, name);
    let note = |applies: bool, text: &str| applies.then(|| text.to_owned());
    let notes = match event.event_type {
        EventType::UserSignedIn => vec![detail("username").map(|name| match detail("identity_provider_id") {
            Some(provider) => format!("{name}, through {provider}"),
            None => format!("{name}, with a password"),
        })],
        EventType::UserSignInFailed if event.reason.is_none() => vec![Some("Wrong username or password".to_owned())],
        EventType::AuthzRequestGrantCreated => vec![
            detail("username").map(|name| format!("A code was issued for {name}")),
            note(had_session, "No sign-in is recorded, as when the user already had a session"),
            note(detail("consent").as_deref() == Some("not_asked"), "Consent was given earlier, or is skipped"),
        ],
        _ => vec![labels::summary(event), note(event.details.get("push").is_some(), "Pushed (PAR)")],
    };
    notes.into_iter().flatten().collect()
}

/// What has not happened, if the sign-in stopped halfway after the event of this type.
pub(super) fn missing_after(last: EventType) -> Option<&'static str> {
    match last {
        EventType::AuthzRequestAccepted => Some("The log has no sign-in or consent for this request."),
        EventType::UserSignInFailed => Some("The log has no successful sign-in for this request."),
        EventType::UserSignedIn => Some("The log has no answer to the consent page."),
        EventType::AuthzRequestGrantCreated => Some(
            "The log has no tokens for this code. If the client failed to authenticate, that is among its refusals.",
        ),
        _ => None,
    }
}
