//! One event in full.

use std::slice;

use axum::extract::{Path, Query};
use jargate_service::{Event, Evidence};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    changes::{Changes, OtherDetails},
    evidence::EvidencePanel,
    labels::{self, OutcomeBadge},
    names::Names,
    refusal::{Reason, UnverifiedObject},
};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{Copyable, Glyph, Icon, PageHeader, Panel, Properties, Property, Time, relative},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct DetailQuery {
    /// Verifying again changes nothing, so it is part of the address.
    verify: bool,
}

pub(super) async fn show(
    session: ConsoleSession,
    Path(id): Path<String>,
    query: Query<DetailQuery>,
) -> Result<Page, PageError> {
    let event = session.service.event(&session.actor, &id).await?;
    let (names, now) = (Names::of(&session, slice::from_ref(&event)).await?, session.service.now());
    let evidence = Evidence::of(&event);
    let verified = evidence.as_ref().filter(|_| query.verify).map(Evidence::verify_again).transpose()?;
    let title = labels::title(event.event_type);
    Ok(Page::new(title, move || {
        let inspect = paths::inspect_event(&event).map(|href| {
            html! {
                <a class="button" class:primary=event.reason.is_some() href=href>
                    <Icon glyph=Glyph::SEARCH /> "Open in the inspector"
                </a>
            }
        });
        let timeline = event.transaction_id.map(|id| {
            html! { <a class="button" href=paths::timeline(id)><Icon glyph=Glyph::ACTIVITY /> "Timeline"</a> }
        });
        let request = match evidence {
            Some(evidence) => html! { <EvidencePanel evidence verified /> },
            None => html! { <UnverifiedObject event=event.clone() /> },
        };
        html! {
            <PageHeader title back=("Activity", paths::ACTIVITY)>{timeline} {inspect}</PageHeader>
            <Reason event=event.clone() />
            <EventPanel event=event.clone() names ago=format!("({})", relative(event.occurred, now)) />
            <Changes details=event.details />
            {request}
        }
    }))
}

#[component]
fn EventPanel(event: Event, names: Names, ago: String) -> impl IntoView {
    let Event { event_identifier, event_type, occurred, details, .. } = event;
    let agent = event.event_agent_user.map(|agent| html! { <Property term="By">{agent}</Property> });
    let optional = [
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
                {agent} {names.properties()} {optional}
                <OtherDetails details />
                <Property term="Type"><code>{event_type.to_string()}</code></Property>
                <Property term="Reference"><Copyable value=event_identifier.to_string() what="reference" /></Property>
            </Properties>
        </Panel>
    }
}

fn transaction(id: Uuid) -> AnyView {
    let href = paths::transaction_events(id);
    html! { <a href=href>"All events of this transaction"</a> " " <code class="muted">{id.to_string()}</code> }
}
