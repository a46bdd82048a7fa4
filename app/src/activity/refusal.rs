//! Why a request was refused, and what it was.

use jargate_service::{Event, MAX_UNVERIFIED_BYTES};
use leptos::prelude::*;
use serde_json::Value;

use super::labels::{detail, label, tone};
use crate::ui::{LabelledCode, Notice, Panel, Properties, Property, Tone, WithTimes, format_number};

/// The sentence, the advice and the codes of an event that has a reason.
#[component]
pub(super) fn Reason(event: Event) -> impl IntoView {
    let (reason, details) = (event.reason?, event.details);
    let text = detail(&details, "description").unwrap_or_else(|| label(&reason));
    let advice = detail(&details, "advice").map(|advice| html! { <p><WithTimes text=format!("{advice}.") /></p> });
    let codes =
        [("Reason", Some(reason)), ("Check", detail(&details, "check")), ("OAuth error", detail(&details, "error"))];
    let codes = codes.map(|(term, code)| code.map(|code| html! { <span>{term} ": " <code>{code}</code></span> }));
    Some(html! {
        <Notice tone=tone(event.event_type)>
            <p><strong><WithTimes text /></strong></p> {advice} <p class="codes">{codes}</p>
        </Notice>
    })
}

/// What the log kept of a request that was refused.
#[component]
pub(super) fn UnverifiedObject(event: Event) -> impl IntoView {
    let Event { request_object, details, .. } = event;
    let parameters = details["parameters"].as_object().into_iter().flatten().map(|(name, value)| {
        let value = value.as_str().map(str::to_owned);
        html! { <Property term=name.clone()><code>{value}</code></Property> }
    });
    let parameters: Vec<_> = parameters.collect();
    let query = (!parameters.is_empty()).then(|| {
        html! { <div class="field"><h3>"Query parameters"</h3> <Properties>{parameters}</Properties></div> }
    });
    let object = request_object.map(|code| html! { <LabelledCode label="Request object" code /> });
    (object.is_some() || query.is_some()).then(|| {
        html! {
            <Panel title="Request" description="As it arrived. It was refused, so anyone may have written it.">
                <CutNote details /> {object} {query}
            </Panel>
        }
    })
}

/// Warns that the log has only the start of a request object, if that is so.
#[component]
fn CutNote(details: Value) -> impl IntoView {
    let length = format_number(details.get("request_object_cut_from")?.as_u64()?);
    let kept = format_number(MAX_UNVERIFIED_BYTES as u64);
    Some(html! {
        <Notice tone=Tone::Warning title="The request object was cut">
            {format!("It had {length} bytes, and the log keeps the first {kept} of a refused one. ")}
            "The inspector checks that part. For the other checks, get the whole object from the client."
        </Notice>
    })
}
