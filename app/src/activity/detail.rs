//! One event in full.

use axum::extract::{Path, Query};
use jargate_service::{Error, Event, Evidence};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    changes::{Changes, Particulars},
    evidence::Proof,
    refusal::{Reason, UnverifiedObject},
    words::{self, OutcomeBadge},
};
use crate::{
    console::{Failure, Page, Session, if_found, paths},
    inspector::inspector_url,
    ui::{Copyable, Fact, Facts, Glyph, Icon, PageHeader, Panel, Time, relative},
    users::user_url,
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Wanted {
    /// Verifying again changes nothing, so it is part of the address.
    verify: bool,
}

/// The present names of the event's client and user. Either may be gone, or never have existed.
struct Names {
    client: Option<String>,
    user: Option<String>,
}

pub(super) async fn show(session: Session, Path(id): Path<String>, wanted: Query<Wanted>) -> Result<Page, Failure> {
    let event = session.service.event(&session.actor, &id).await?;
    let (names, now) = (Names::of(&session, &event).await?, session.service.now());
    let evidence = Evidence::of(&event);
    let verified = evidence.as_ref().filter(|_| wanted.verify).map(Evidence::verify_again).transpose()?;
    let title = words::title(event.event_type);
    Ok(Page::new(title, move || {
        let inspect = inspector_url(&event).map(|href| {
            view! {
                <a class="button" class:primary=event.reason.is_some() href=href>
                    <Icon glyph=Glyph::SEARCH /> "Open in the inspector"
                </a>
            }
        });
        let request = match evidence {
            Some(evidence) => view! { <Proof evidence verified /> }.into_any(),
            None => view! { <UnverifiedObject event=event.clone() /> }.into_any(),
        };
        view! {
            <PageHeader title back=("Activity", paths::ACTIVITY)>{inspect}</PageHeader>
            <Reason event=event.clone() />
            <Circumstances event=event.clone() names ago=format!("({})", relative(event.occurred, now)) />
            <Changes details=event.details />
            {request}
        }
    }))
}

impl Names {
    async fn of(session: &Session, event: &Event) -> Result<Self, Error> {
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
pub(super) async fn current_user_name(session: &Session, id: Uuid) -> Result<Option<String>, Error> {
    Ok(if_found(session.service.user(&session.actor, id).await)?.map(|details| details.user.name))
}

#[component]
fn Circumstances(event: Event, names: Names, ago: String) -> impl IntoView {
    let Event { event_identifier, event_type, occurred, details, .. } = event;
    let username = words::detail(&details, "username");
    let optional = [
        ("By", event.event_agent_user.map(IntoAny::into_any)),
        ("Client", event.client_id.map(|id| client(id, names.client))),
        ("User", event.user_id.map(|id| user(id, names.user, username))),
        ("Address", event.client_ip.map(|address| view! { <code>{address}</code> }.into_any())),
        ("User agent", event.user_agent.map(IntoAny::into_any)),
        ("Transaction", event.transaction_id.map(transaction)),
    ];
    let optional = optional.map(|(term, value)| value.map(|value| view! { <Fact term>{value}</Fact> }));
    view! {
        <Panel title="Event">
            <Facts>
                <Fact term="Outcome"><OutcomeBadge kind=event_type /></Fact>
                <Fact term="When"><Time at=occurred exact=true /> " " <span class="muted">{ago}</span></Fact>
                {optional}
                <Particulars details />
                <Fact term="Type"><code>{event_type.to_string()}</code></Fact>
                <Fact term="Reference"><Copyable value=event_identifier.to_string() what="reference" /></Fact>
            </Facts>
        </Panel>
    }
    .into_any()
}

fn client(id: String, name: Option<String>) -> AnyView {
    match name {
        Some(name) => {
            let href = paths::with_id(paths::EDIT_CLIENT, &id);
            view! { <a href=href>{name}</a> " " <code class="muted">{id}</code> }.into_any()
        }
        None => view! { <code>{id}</code> " " <span class="muted">"(no Web client has this ID)"</span> }.into_any(),
    }
}

fn user(id: Uuid, name: Option<String>, name_then: Option<String>) -> AnyView {
    match name {
        Some(name) => view! { <a href=user_url(id)>{name}</a> }.into_any(),
        None => {
            let name = name_then.unwrap_or_else(|| id.to_string());
            view! { {name} " " <span class="muted">"(deleted)"</span> }.into_any()
        }
    }
}

fn transaction(id: Uuid) -> AnyView {
    let href = paths::with_query(paths::ACTIVITY, &[("transaction_id", &id.to_string())]);
    view! { <a href=href>"All events of this transaction"</a> " " <code class="muted">{id.to_string()}</code> }
        .into_any()
}
