//! What an event's details say: each field before and after a change, and its other details.

use jiff::Timestamp;
use leptos::prelude::*;
use serde_json::Value;

use super::labels::label;
use crate::ui::{Panel, Property, Table, Time};

/// The details that have a place of their own on the page.
const SHOWN_ELSEWHERE: [&str; 13] = [
    "advice",
    "changes",
    "check",
    "client_assertion",
    "consent",
    "description",
    "dpop_proof",
    "error",
    "evidence",
    "parameters",
    "push",
    "request_object_cut_from",
    "username",
];

/// The remaining details, as [`Property`]s.
#[component]
pub(super) fn OtherDetails(details: Value) -> impl IntoView {
    let members = details.as_object().into_iter().flatten();
    let shown = members.filter(|(name, value)| !value.is_null() && !SHOWN_ELSEWHERE.contains(&name.as_str()));
    let property = |(name, value): (&String, &Value)| {
        let value = format_value(value);
        html! { <Property term=label(name)>{value}</Property> }
    };
    shown.map(property).collect_view()
}

#[component]
pub(super) fn Changes(details: Value) -> impl IntoView {
    let changes = details.get("changes")?.as_object()?;
    if changes.is_empty() {
        return Some(html! { <Panel title="Changes"><p class="muted">"It was saved as it was."</p></Panel> });
    }
    // An empty list of a thing that was added or deleted would read "None" on both sides.
    let is_none = |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    let has_value = |change: &Value| change.as_object().is_some_and(|sides| !sides.values().all(is_none));
    let rows =
        changes.iter().filter(|(_, change)| has_value(change)).map(|(field, change)| row(field, change)).collect_view();
    let table = html! {
        <Panel title="Changes" flush=true>
            <Table label="Changes" columns=&["Field", "Before", "After"] id="changes">{rows}</Table>
        </Panel>
    };
    Some(table.into_any())
}

fn row(field: &str, change: &Value) -> AnyView {
    let values = if change["secret"] == true {
        html! { <td class="muted" colspan="2">"Changed. Secrets are never recorded."</td> }
    } else {
        let [before, after] = [&change["before"], &change["after"]].map(|value| format_field(field, value));
        html! { <td data-label="Before">{before}</td> <td data-label="After">{after}</td> }
    };
    html! { <tr><td class="row-name" title=field.to_owned()>{label(field)}</td> {values}</tr> }
}

/// The name of a field that holds a time ends in `_at`.
fn format_field(field: &str, value: &Value) -> AnyView {
    match value.as_str().filter(|_| field.ends_with("_at")).and_then(|text| text.parse::<Timestamp>().ok()) {
        Some(at) => html! { <Time at exact=true /> },
        None => format_value(value),
    }
}

fn format_value(value: &Value) -> AnyView {
    match value {
        Value::Array(items) if !items.is_empty() => {
            items.iter().map(|item| html! { <div>{format_value(item)}</div> }).collect_view().into_any()
        }
        Value::Null | Value::Array(_) => html! { <span class="muted">"None"</span> },
        Value::Bool(true) => "Yes".into_any(),
        Value::Bool(false) => "No".into_any(),
        Value::String(text) => text.clone().into_any(),
        Value::Number(_) | Value::Object(_) => value.to_string().into_any(),
    }
}
