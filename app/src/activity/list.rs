//! The event log. It pages by cursor and counts nothing, so a page costs the same however long the log is.

use std::collections::{BTreeMap, btree_map::Entry};

use axum::{
    extract::Query,
    response::{Redirect, Response},
};
use jargate_oauth::{FieldErrors, text::quote};
use jargate_service::{ActivityFilter, Error, Event, EventType, Service};
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    filters::{Filters, FindReference, filtered_url},
    labels::{self, OutcomeBadge},
    names::current_user_name,
};
use crate::{
    console::{ConsoleSession, Page, PageError, paths, respond_to_form},
    ui::{
        EmptyState, ErrorNotice, Glyph, Icon, PageHeader, PageLinks, Panel, Table, Time, WithTimes, format_number,
        pluralize,
    },
};

const EVENTS_PER_PAGE: usize = 50;
const COLUMNS: &[&str] = &["Event", "Outcome", "Client", "Who", "Time"];

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    reference: String,
    #[serde(flatten)]
    filter: ActivityFilter,
}

/// What is around the results.
#[derive(Clone)]
struct ListPage {
    query: ListQuery,
    reasons: Vec<String>,
    limits: String,
}

/// An event, and the name of whoever caused it.
type EventRow = (Event, Option<String>);

pub(super) async fn show(session: ConsoleSession, Query(query): Query<ListQuery>) -> Result<Response, PageError> {
    let reasons = session.service.activity().reasons(&session.actor).await?;
    let list = ListPage { query: query.clone(), reasons, limits: describe_limits(&session.service) };
    let refused = |errors| list.clone().with(|| html! { <ErrorNotice title="No events to show" errors /> });
    let ListQuery { reference, filter } = query;
    if !reference.trim().is_empty() {
        return respond_to_form(find_reference(&session, &reference).await, refused);
    }
    let found = rows(&session, &filter).await;
    respond_to_form(found.map(|rows| list.clone().with(|| html! { <Events rows filter /> })), refused)
}

fn describe_limits(service: &Service) -> String {
    let kept = match service.grant_event_days() {
        Some(days) => format!("Grants are kept for {}. Changes are never deleted.", pluralize(days.into(), "day")),
        None => "Changes and grants are never deleted.".to_owned(),
    };
    format!(
        "Request, sign-in and token events are kept for {}, up to {} events or {}. {kept} From and To are whole days in UTC.",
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
async fn rows(session: &ConsoleSession, filter: &ActivityFilter) -> Result<Vec<EventRow>, Error> {
    let (mut rows, mut user_names) = (Vec::new(), BTreeMap::new());
    for event in session.service.activity().events(&session.actor, filter, 0, EVENTS_PER_PAGE as u64 + 1).await? {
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

impl ListPage {
    fn with<V: IntoView + 'static>(self, results: impl FnOnce() -> V + Send + 'static) -> Page {
        let Self { query: ListQuery { reference, filter }, reasons, limits } = self;
        let export = filtered_url(paths::EXPORT_EVENTS, &filter, "");
        Page::new("Activity", move || {
            html! {
                <PageHeader title="Activity" description="Every request, sign-in and change, newest first.">
                    <FindReference reference />
                    <a class="button" href=export>
                        <Icon glyph=Glyph::DOWNLOAD /> "Export JSON Lines"
                    </a>
                </PageHeader>
                <Filters filter reasons />
                {results()}
                <p class="hint">{limits}</p>
            }
        })
    }
}

#[component]
fn Events(mut rows: Vec<EventRow>, filter: ActivityFilter) -> impl IntoView {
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
    let back = ("Newest", (!filter.events.before.is_empty()).then(|| filtered_url(paths::ACTIVITY, &filter, "")));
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
    // The cause of a refusal is what the reader came for, so only other summaries are cut.
    let may_be_cut = event.reason.is_none();
    let summary = labels::summary(&event).map(|text| {
        html! { <p class="hint" class:clamp=may_be_cut><WithTimes text /></p> }
    });
    let Event { event_identifier, event_type, occurred, client_id, client_ip, transaction_id, reason, .. } = event;
    let is_only_step = event_type == EventType::AuthzRequestInvalid && transaction_id == Some(event_identifier);
    let timeline = transaction_id.filter(|_| !is_only_step).map(|id| {
        html! { <a class="timeline-link" href=paths::timeline(id)>"Timeline"</a> }
    });
    let reason = reason.map(|reason| html! { " " <code class="reason">{reason}</code> });
    let is_anonymous = who.is_none();
    html! {
        <tr>
            <td>
                <a class="row-link" href=paths::event(event_identifier)>{labels::title(event_type)}</a> {reason}
                {summary}
            </td>
            <td><OutcomeBadge kind=event_type /></td>
            <td>{client_id.map(|id| html! { <code class="clamp">{id}</code> })}</td>
            <td>{who.or(client_ip).map(|who| html! { <span class="clamp" class:muted=is_anonymous>{who}</span> })}</td>
            <td class="muted"><Time at=occurred exact=true /> {timeline}</td>
        </tr>
    }
}
