//! The event log. It pages by cursor and counts nothing, so a page costs the same however long the log is.

use std::collections::{BTreeMap, btree_map::Entry};

use axum::{
    extract::Query,
    response::{Redirect, Response},
};
use jargate_oauth::{FieldErrors, text::quote};
use jargate_service::{Error, Event, EventFilter, Service};
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    detail::current_user_name,
    filters::{Filters, FindReference, filtered_url},
    labels::{self, OutcomeBadge},
};
use crate::{
    console::{ConsoleSession, Page, PageError, paths, respond_to_form},
    ui::{EmptyState, ErrorNotice, Glyph, Icon, PageHeader, PageLinks, Panel, Table, Time, format_number, pluralize},
};

const EVENTS_PER_PAGE: usize = 50;
const COLUMNS: &[&str] = &["Event", "Outcome", "Client", "Who", "Time"];

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    reference: String,
    #[serde(flatten)]
    filter: EventFilter,
}

/// An event, and the name of whoever caused it.
type EventRow = (Event, Option<String>);

pub(super) async fn show(session: ConsoleSession, Query(query): Query<ListQuery>) -> Result<Response, PageError> {
    let limits = describe_limits(&session.service);
    let refused =
        |errors| page(query.clone(), limits.clone(), || html! { <ErrorNotice title="No events to show" errors /> });
    if !query.reference.trim().is_empty() {
        return respond_to_form(find_reference(&session, &query.reference).await, refused);
    }
    let filter = query.filter.clone();
    let found = rows(&session, &filter).await;
    respond_to_form(found.map(|rows| page(query.clone(), limits.clone(), || html! { <Events rows filter /> })), refused)
}

fn describe_limits(service: &Service) -> String {
    let kept = match service.grant_event_days() {
        Some(days) => format!("Grants are kept for {}. Changes are never deleted.", pluralize(days.into(), "day")),
        None => "Changes and grants are never deleted.".to_owned(),
    };
    format!(
        "Request, sign-in and token events are kept for {}, up to {} events or {}. {kept} Dates are in UTC.",
        pluralize(service.retention().days.into(), "day"),
        format_number(service.retention().events),
        service.request_event_bytes(),
    )
}

async fn find_reference(session: &ConsoleSession, reference: &str) -> Result<Redirect, Error> {
    match session.service.event(&session.actor, reference).await {
        Err(Error::NotFound(_)) => {
            let advice = "Check that it is complete. An old event may have been deleted";
            Err(FieldErrors::of("reference", format!("No event has the reference {}. {advice}", quote(reference)))
                .into())
        }
        found => Ok(Redirect::to(&paths::event(found?.event_identifier))),
    }
}

/// A page of events, and one more if there are older ones.
async fn rows(session: &ConsoleSession, filter: &EventFilter) -> Result<Vec<EventRow>, Error> {
    let (mut rows, mut user_names) = (Vec::new(), BTreeMap::new());
    for event in session.service.events(&session.actor, filter, 0, EVENTS_PER_PAGE as u64 + 1).await? {
        let recorded = event.event_agent_user.clone().or_else(|| labels::detail(&event.details, "username"));
        let who = match event.user_id.filter(|_| recorded.is_none()).map(|id| user_names.entry(id)) {
            None => recorded,
            Some(Entry::Occupied(known)) => Option::clone(known.get()),
            Some(Entry::Vacant(unknown)) => {
                let name = current_user_name(session, *unknown.key()).await?;
                unknown.insert(name).clone()
            }
        };
        rows.push((event, who));
    }
    Ok(rows)
}

fn page<V: IntoView + 'static>(query: ListQuery, limits: String, results: impl FnOnce() -> V + Send + 'static) -> Page {
    let ListQuery { reference, filter } = query;
    let export = filtered_url(paths::EXPORT_EVENTS, &filter, "");
    Page::new("Activity", move || {
        html! {
            <PageHeader title="Activity" description="Every request, sign-in and change, newest first.">
                <FindReference reference />
                <a class="button" href=export>
                    <Icon glyph=Glyph::DOWNLOAD /> "Export JSON Lines"
                </a>
            </PageHeader>
            <Filters filter />
            {results()}
            <p class="hint">{limits}</p>
        }
    })
}

#[component]
fn Events(mut rows: Vec<EventRow>, filter: EventFilter) -> impl IntoView {
    if rows.is_empty() {
        let advice = "A client ID, a user or a transaction must match exactly.";
        return html! {
            <Panel flush=true>
                <EmptyState glyph=Glyph::ACTIVITY title="No events match" advice>
                    <a class="button" href=paths::ACTIVITY>"Show all"</a>
                </EmptyState>
            </Panel>
        };
    }
    let has_older = rows.len() > EVENTS_PER_PAGE;
    rows.truncate(EVENTS_PER_PAGE);
    let last = rows.last().filter(|_| has_older).map(|(event, _)| event.event_identifier.to_string());
    let back = ("Newest", (!filter.before.is_empty()).then(|| filtered_url(paths::ACTIVITY, &filter, "")));
    let forward = ("Older", last.map(|last| filtered_url(paths::ACTIVITY, &filter, &last)));
    let summary = format!("{} on this page", pluralize(rows.len() as u64, "event"));
    let rows = rows.into_iter().map(|(event, who)| html! { <Row event who /> }).collect_view();
    html! {
        <Panel flush=true>
            <Table label="Events" columns=COLUMNS id="events">{rows}</Table>
            <PageLinks summary back forward />
        </Panel>
    }
}

#[component]
fn Row(event: Event, who: Option<String>) -> impl IntoView {
    let summary = labels::summary(&event).map(|summary| html! { <p class="hint clamp">{summary}</p> });
    let Event { event_identifier, event_type, occurred, client_id, client_ip, .. } = event;
    let is_anonymous = who.is_none();
    html! {
        <tr>
            <td><a class="row-link" href=paths::event(event_identifier)>{labels::title(event_type)}</a> {summary}</td>
            <td><OutcomeBadge kind=event_type /></td>
            <td>{client_id.map(|id| html! { <code class="clamp">{id}</code> })}</td>
            <td>{who.or(client_ip).map(|who| html! { <span class="clamp" class:muted=is_anonymous>{who}</span> })}</td>
            <td class="muted"><Time at=occurred exact=true /></td>
        </tr>
    }
}
