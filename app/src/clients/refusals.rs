//! The tab with a client's recent refusals, by cause.

use jargate_service::{Event, EventType, RecentRefusals, RefusalCause, RefusalGroup};
use jiff::Timestamp;
use leptos::prelude::*;

use super::header::header;
use crate::{
    console::{ConsoleSession, Id, Page, PageError, paths},
    ui::{EmptyState, Glyph, Icon, Notice, Panel, Time, Tone, WithTimes, format_number, pluralize},
};

const TITLE: &str = "Web client refusals";
/// For the faults that have no advice, as their own sentence says what is expected.
const USUAL_ADVICE: &str = "Give the sentence above to the client's developer. It says what the request must have.";

pub(super) async fn show(
    ConsoleSession { service, actor, .. }: ConsoleSession,
    Id { id }: Id,
) -> Result<Page, PageError> {
    let client = service.client(&actor, &id).await?.client;
    let refusals = service.activity().refusals(&actor, &id).await?;
    Ok(Page::new(TITLE, move || html! { {header(TITLE, &client)} <Refusals client_id=id refusals /> }))
}

/// Points to this tab from the client's settings, if it has anything to show.
pub(super) fn refusals_notice(client_id: &str, count: u64) -> Option<AnyView> {
    (count > 0).then(|| {
        let (href, summary) = (paths::with_id(paths::CLIENT_REFUSALS, client_id), format!("{}. ", summary(count)));
        html! { <Notice tone=Tone::Warning>{summary} <a href=href>"See the causes"</a></Notice> }
    })
}

fn summary(count: u64) -> String {
    format!("{} in the last {} days", pluralize(count, "refusal"), RecentRefusals::DAYS)
}

#[component]
fn Refusals(client_id: String, refusals: RecentRefusals) -> impl IntoView {
    let (total, days, since) = (refusals.total(), RecentRefusals::DAYS, refusals.since);
    if total == 0 {
        let advice = format!("No authorization, pushed or token request was refused in the last {days} days.");
        return html! {
            <Panel flush=true><EmptyState glyph=Glyph::CHECK_CIRCLE title="No refusals" advice /></Panel>
        };
    }
    let title = summary(total);
    let description = "The most frequent cause is first. Each is explained by its last example.";
    let groups = refusals.groups.into_iter().map(|group| group_item(&client_id, since, group)).collect_view();
    html! {
        <Panel title description flush=true><ol class="refusals">{groups}</ol></Panel>
        <p class="hint">
            "Every refusal since " <Time at=since exact=true /> " is counted, also one that is no longer in the log. "
            "Anyone can send a request with this client's ID, so a refusal need not come from the client."
        </p>
    }
}

fn group_item(client_id: &str, since: Timestamp, RefusalGroup { cause, count, example, .. }: RefusalGroup) -> AnyView {
    let RefusalCause { event_type, reason, code } = cause;
    let (kind, first_day) = (event_type.to_string(), since.strftime("%F").to_string());
    let filter = [("client_id", client_id), ("event_type", &kind), ("reason", &reason), ("start_date", &first_day)];
    let activity = paths::with_query(paths::ACTIVITY, &filter);
    // Activity knows a token request by its OAuth error, which other causes share.
    let all = if code == reason { "Show in Activity".to_owned() } else { format!("Show all {reason} in Activity") };
    let error = (code != reason).then(|| html! { <code class="muted">{reason}</code> });
    let (explanation, links) = example.map(|event| (explanation(&event), example_links(&event))).unzip();
    let explanation = explanation.unwrap_or_else(|| {
        let what = if event_type == EventType::TokenRequestInvalid { "token request" } else { "authorization request" };
        html! { <p class="muted">{format!("The log's limits have removed the last {what} with this cause.")}</p> }
    });
    html! {
        <li>
            <div class="stack tight">
                <div class="cluster"><h3><code>{code}</code></h3> {error}</div>
                {explanation}
                <div class="cluster">{links} <a class="button small quiet" href=activity>{all}</a></div>
            </div>
            <dl>
                <dt>"Count"</dt> <dd class="count">{format_number(count.count)}</dd>
                <dt>"First"</dt> <dd><Time at=count.first_at exact=true /></dd>
                <dt>"Last"</dt> <dd><Time at=count.last_at exact=true /></dd>
            </dl>
        </li>
    }
}

fn explanation(event: &Event) -> AnyView {
    let sentence = |name: &str| event.details[name].as_str().map(|text| format!("{text}."));
    let source = format!("{}: ", source(event));
    let description = sentence("description").map(|text| html! { <p>{source} <WithTimes text /></p> });
    let text = sentence("advice").unwrap_or_else(|| USUAL_ADVICE.to_owned());
    html! { {description} <p><strong>"How to fix it: "</strong> <WithTimes text /></p> }
}

/// The kind of request that was refused.
fn source(event: &Event) -> &'static str {
    match event.details["endpoint"].as_str() {
        Some("par") => "Pushed request",
        Some("userinfo") => "Userinfo request",
        Some("introspect") => "Introspection request",
        Some("revoke") => "Revocation request",
        _ if event.event_type == EventType::TokenRequestInvalid => "Token request",
        _ if event.details.get("push").is_some() => "Pushed request",
        _ => "Authorization request",
    }
}

fn example_links(event: &Event) -> AnyView {
    let inspect = paths::inspect_event(event).map(|href| {
        html! { <a class="button small" href=href><Icon glyph=Glyph::SEARCH /> "Open in the inspector"</a> }
    });
    html! { {inspect} <a class="button small" href=paths::event(event.event_identifier)>"View example"</a> }
}
