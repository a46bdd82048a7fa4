//! One event in full.

use axum::extract::{Path, Query};
use jargate_service::{Error, Event, Evidence, Inspection, RecordedCredentials};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    changes::{Changes, OtherDetails},
    evidence::EvidencePanel,
    labels::{self, OutcomeBadge},
    refusal::{Reason, UnverifiedObject},
};
use crate::{
    console::{ConsoleSession, Page, PageError, if_found, paths},
    ui::{Copyable, Glyph, Icon, PageHeader, Panel, Properties, Property, Time, relative},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct DetailQuery {
    /// Verifying again changes nothing, so it is part of the address.
    verify: bool,
}

/// The current names of the event's client and user. Either may be gone, or never have existed.
struct Names {
    client: Option<String>,
    user: Option<String>,
}

pub(super) async fn show(
    session: ConsoleSession,
    Path(id): Path<String>,
    query: Query<DetailQuery>,
) -> Result<Page, PageError> {
    let event = session.service.event(&session.actor, &id).await?;
    let (names, now) = (Names::of(&session, &event).await?, session.service.now());
    let evidence = Evidence::of(&event);
    let verified = evidence.as_ref().filter(|_| query.verify).map(Evidence::verify_again).transpose()?;
    let title = labels::title(event.event_type);
    Ok(Page::new(title, move || {
        let inspect = inspector_url(&event).map(|href| {
            html! {
                <a class="button" class:primary=event.reason.is_some() href=href>
                    <Icon glyph=Glyph::SEARCH /> "Open in the inspector"
                </a>
            }
        });
        let request = match evidence {
            Some(evidence) => html! { <EvidencePanel evidence verified /> },
            None => html! { <UnverifiedObject event=event.clone() /> },
        };
        html! {
            <PageHeader title back=("Activity", paths::ACTIVITY)>{inspect}</PageHeader>
            <Reason event=event.clone() />
            <EventPanel event=event.clone() names ago=format!("({})", relative(event.occurred, now)) />
            <Changes details=event.details />
            {request}
        }
    }))
}

impl Names {
    async fn of(session: &ConsoleSession, event: &Event) -> Result<Self, Error> {
        let mut names = Self { client: None, user: None };
        if let Some(id) = &event.client_id {
            names.client = if_found(session.service.client(&session.actor, id).await)?.map(|it| it.client.name);
        }
        if let Some(id) = event.user_id {
            names.user = current_user_name(session, id).await?;
        }
        Ok(names)
    }
}

/// The name of a user, unless they have been deleted.
pub(super) async fn current_user_name(session: &ConsoleSession, id: Uuid) -> Result<Option<String>, Error> {
    Ok(if_found(session.service.user(&session.actor, id).await)?.map(|details| details.user.name))
}

#[component]
fn EventPanel(event: Event, names: Names, ago: String) -> impl IntoView {
    let Event { event_identifier, event_type, occurred, details, .. } = event;
    let username = labels::detail(&details, "username");
    let optional = [
        ("By", event.event_agent_user.map(IntoAny::into_any)),
        ("Client", event.client_id.map(|id| client(id, names.client))),
        ("User", event.user_id.map(|id| user(id, names.user, username))),
        ("Sent as", details.get("push").map(|_| "Pushed request (PAR)".into_any())),
        ("Address", event.client_ip.map(|address| html! { <code>{address}</code> })),
        ("User agent", event.user_agent.map(IntoAny::into_any)),
        ("Transaction", event.transaction_id.map(transaction)),
    ];
    let optional = optional.map(|(term, value)| value.map(|value| html! { <Property term>{value}</Property> }));
    html! {
        <Panel title="Event">
            <Properties>
                <Property term="Outcome"><OutcomeBadge kind=event_type /></Property>
                <Property term="When"><Time at=occurred exact=true /> " " <span class="muted">{ago}</span></Property>
                {optional}
                <OtherDetails details />
                <Property term="Type"><code>{event_type.to_string()}</code></Property>
                <Property term="Reference"><Copyable value=event_identifier.to_string() what="reference" /></Property>
            </Properties>
        </Panel>
    }
}

fn client(id: String, name: Option<String>) -> AnyView {
    match name {
        Some(name) => {
            let href = paths::with_id(paths::EDIT_CLIENT, &id);
            html! { <a href=href>{name}</a> " " <code class="muted">{id}</code> }
        }
        None => html! { <code>{id}</code> " " <span class="muted">"(no Web client has this ID)"</span> },
    }
}

fn user(id: Uuid, name: Option<String>, recorded_name: Option<String>) -> AnyView {
    match name {
        Some(name) => html! { <a href=paths::user(id)>{name}</a> },
        None => {
            let name = recorded_name.unwrap_or_else(|| id.to_string());
            html! { {name} " " <span class="muted">"(deleted)"</span> }
        }
    }
}

fn transaction(id: Uuid) -> AnyView {
    let href = paths::with_query(paths::ACTIVITY, &[("transaction_id", &id.to_string())]);
    html! { <a href=href>"All events of this transaction"</a> " " <code class="muted">{id.to_string()}</code> }
}

/// The address that inspects the request, the assertion or the proof of an event, if it has any.
fn inspector_url(event: &Event) -> Option<String> {
    let RecordedCredentials { client_assertion, dpop_proof, .. } = RecordedCredentials::of(event);
    let has_any = Inspection::of_event(event).is_some() || client_assertion.is_some() || dpop_proof.is_some();
    has_any.then(|| paths::with_query(paths::INSPECTOR, &[("event", &event.event_identifier.to_string())]))
}
