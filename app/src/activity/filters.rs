//! The log's filters, and the search for the reference from an error page.

use jargate_service::{ActivityFilter, EventFilter, EventOutcome, EventType};
use jiff::civil::Date;
use leptos::prelude::*;

use super::labels;
use crate::{
    console::paths,
    ui::{FoldingFilters, SearchBox, Select, TextField, chosen_label},
};

/// `path` with the conditions of `filter`, and starting `before` an event if that is not empty.
pub(super) fn filtered_url(path: &str, filter: &ActivityFilter, before: &str) -> String {
    let ActivityFilter { events, outcome, reason } = filter;
    let EventFilter { event_type, client_id, user_id, transaction_id, start_date, end_date, before: _ } = events;
    let mut parameters = vec![
        ("event_type", event_type.as_str()),
        ("outcome", outcome),
        ("reason", reason),
        ("client_id", client_id),
        ("user_id", user_id),
        ("transaction_id", transaction_id),
        ("start_date", start_date),
        ("end_date", end_date),
        ("before", before),
    ];
    parameters.retain(|(_, value)| !value.is_empty());
    if parameters.is_empty() { path.to_owned() } else { paths::with_query(path, &parameters) }
}

/// `reasons` are those that the log has.
#[component]
pub(super) fn Filters(filter: ActivityFilter, reasons: Vec<String>) -> impl IntoView {
    let is_set = filtered_url(paths::ACTIVITY, &filter, "") != paths::ACTIVITY;
    let ActivityFilter { events, outcome, reason } = filter;
    let EventFilter { event_type, client_id, user_id, transaction_id, start_date, end_date, before: _ } = events;
    let outcome = outcome.trim().to_lowercase();
    let types = EventType::ALL.iter().map(|kind| (kind.into(), labels::title(*kind)));
    let types: Vec<_> = [("", "All events")].into_iter().chain(types).collect();
    let outcomes = EventOutcome::ALL.iter().map(|outcome| (outcome.into(), labels::outcome(*outcome)));
    let outcomes: Vec<_> = [("", "Any outcome")].into_iter().chain(outcomes).collect();
    let values = vec![
        ("Event type", chosen_label(&types, &event_type)),
        ("Outcome", chosen_label(&outcomes, &outcome)),
        ("Reason", reason.clone()),
        ("Client ID", client_id.clone()),
        ("User", user_id.clone()),
        ("Transaction", transaction_id.clone()),
        ("From (UTC)", start_date.clone()),
        ("To (UTC)", end_date.clone()),
    ];
    html! {
        <form class="filters" role="search" aria-label="Filters" method="get" action=paths::ACTIVITY>
            <FoldingFilters values>
                <Select name="event_type" label="Event type" value=event_type options=types />
                <Select name="outcome" label="Outcome" value=outcome options=outcomes />
                <ReasonField reason reasons />
                <TextField name="client_id" label="Client ID" value=client_id />
                <TextField name="user_id" label="User" value=user_id placeholder="Name or ID" />
                <TextField name="transaction_id" label="Transaction" value=transaction_id />
                <DateField name="start_date" label="From" value=start_date />
                <DateField name="end_date" label="To" value=end_date />
                <div class="cluster">
                    <button class="button">"Filter"</button>
                    {is_set.then(|| html! { <a class="button quiet" href=paths::ACTIVITY>"Clear"</a> })}
                </div>
            </FoldingFilters>
        </form>
    }
}

/// A reason that the address names is offered even if no event has it, so that the form shows what was searched for.
#[component]
fn ReasonField(reason: String, mut reasons: Vec<String>) -> impl IntoView {
    if !reason.is_empty() && !reasons.contains(&reason) {
        reasons.push(reason.clone());
    }
    let options = reasons.into_iter().map(|code| {
        let (is_chosen, value) = (code == reason, code.clone());
        html! { <option value=value selected=is_chosen>{code}</option> }
    });
    html! {
        <div class="field">
            <label class="label" for="reason">"Reason"</label>
            <select id="reason" name="reason"><option value="">"Any reason"</option> {options.collect_view()}</select>
        </div>
    }
}

/// An address can also have a time, which a date input would show as empty.
#[component]
fn DateField(name: &'static str, label: &'static str, value: String) -> impl IntoView {
    let is_date = value.is_empty() || value.parse::<Date>().is_ok_and(|date| date.to_string() == value);
    let kind = if is_date { "date" } else { "text" };
    html! { <TextField name label kind value unit="UTC" /> }
}

#[component]
pub(super) fn FindReference(reference: String) -> impl IntoView {
    html! {
        <form class="toolbar reference" role="search" aria-label="Find an event" method="get" action=paths::ACTIVITY>
            <SearchBox name="reference" label="Reference" placeholder="Reference from an error page" value=reference />
            <button class="button">"Find"</button>
        </form>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_keeps_the_conditions_and_replaces_the_cursor() {
        let events = EventFilter { client_id: "a&b".into(), before: "old".into(), ..EventFilter::default() };
        let filter = ActivityFilter { reason: "expired".into(), ..events.into() };
        assert_eq!(filtered_url("/log", &filter, "new"), "/log?reason=expired&client_id=a%26b&before=new");
        assert_eq!(filtered_url("/log", &filter, ""), "/log?reason=expired&client_id=a%26b");
    }
}
