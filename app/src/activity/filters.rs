//! The log's filters, and the search for the reference from an error page.

use jargate_service::{EventFilter, EventType};
use leptos::prelude::*;

use super::labels;
use crate::{
    console::paths,
    ui::{FoldingFilters, SearchBox, Select, TextField, chosen_label},
};

/// `path` with the conditions of `filter`, and starting `before` an event if that is not empty.
pub(super) fn filtered_url(path: &str, filter: &EventFilter, before: &str) -> String {
    let EventFilter { event_type, client_id, user_id, transaction_id, start_date, end_date, before: _ } = filter;
    let mut parameters = vec![
        ("event_type", event_type.as_str()),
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

#[component]
pub(super) fn Filters(filter: EventFilter) -> impl IntoView {
    let is_set = EventFilter { before: String::new(), ..filter.clone() } != EventFilter::default();
    let EventFilter { event_type, client_id, user_id, transaction_id, start_date, end_date, before: _ } = filter;
    let types = EventType::ALL.iter().map(|kind| (kind.into(), labels::title(*kind)));
    let options: Vec<_> = [("", "All events")].into_iter().chain(types).collect();
    let values = vec![
        ("Event type", chosen_label(&options, &event_type)),
        ("Client ID", client_id.clone()),
        ("User", user_id.clone()),
        ("Transaction", transaction_id.clone()),
        ("From", start_date.clone()),
        ("To", end_date.clone()),
    ];
    html! {
        <form class="filters" role="search" aria-label="Filters" method="get" action=paths::ACTIVITY>
            <FoldingFilters values>
                <Select name="event_type" label="Event type" value=event_type options />
                <TextField name="client_id" label="Client ID" value=client_id />
                <TextField name="user_id" label="User" value=user_id placeholder="Name or ID" />
                <TextField name="transaction_id" label="Transaction" value=transaction_id />
                <TextField name="start_date" label="From" kind="date" value=start_date />
                <TextField name="end_date" label="To" kind="date" value=end_date />
                <div class="cluster">
                    <button class="button">"Filter"</button>
                    {is_set.then(|| html! { <a class="button quiet" href=paths::ACTIVITY>"Clear"</a> })}
                </div>
            </FoldingFilters>
        </form>
    }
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
        let filter = EventFilter { client_id: "a&b".into(), before: "old".into(), ..EventFilter::default() };
        assert_eq!(filtered_url("/log", &filter, "new"), "/log?client_id=a%26b&before=new");
        assert_eq!(filtered_url("/log", &filter, ""), "/log?client_id=a%26b");
    }
}
