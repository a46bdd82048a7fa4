//! How many clients require JAR or a profile, and which could.

use jargate_service::{ClientCounts, JarReadiness, Overview};
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{ForAdmins, Panel, format_number, pluralize},
};

const NAMED_CLIENTS: usize = 6;

#[component]
pub(super) fn Counts(counts: ClientCounts) -> impl IntoView {
    let of_all = format!("of {}", pluralize(counts.total as u64, "Web client"));
    let could = "without one refused request";
    let tiles = [
        ("Require JAR", counts.that_are(JarReadiness::Required), of_all.as_str(), ("jar", "required")),
        ("Could require JAR", counts.that_are(JarReadiness::Ready), could, paths::READY_FOR_JAR),
        ("Have a FAPI 2.0 profile", counts.with_profile, of_all.as_str(), paths::ANY_FAPI_PROFILE),
        ("Could have FAPI 2.0", counts.ready_for_profile, could, paths::READY_FOR_PROFILE),
    ];
    let tiles = tiles.map(|(label, count, note, filter)| {
        html! {
            <li>
                <a class="panel" href=paths::with_query(paths::CLIENTS, &[filter])>
                    <span>{label}</span> " " <strong>{format_number(count as u64)}</strong> " "
                    <small>{note.to_owned()}</small>
                </a>
            </li>
        }
    });
    html! { <ul class="counts">{tiles}</ul> }
}

#[component]
pub(super) fn ReadyClients(overview: Overview) -> impl IntoView {
    let counts = overview.counts();
    let (ready, plain) = (counts.that_are(JarReadiness::Ready), counts.that_are(JarReadiness::PlainTraffic));
    let names = overview.ready_clients(NAMED_CLIENTS).into_iter().map(|(id, name)| {
        let (href, title) = (paths::with_id(paths::EDIT_CLIENT, &id), name.clone());
        html! { <li><a class="row-link" href=href title=title>{name}</a></li> }
    });
    let names = names.collect_view();
    let filtered = |readiness: JarReadiness| paths::with_query(paths::CLIENTS, &[("readiness", readiness.into())]);
    let more = (ready > NAMED_CLIENTS).then(|| {
        let text = format!("Show all {}", format_number(ready as u64));
        html! { <a class="button" href=filtered(JarReadiness::Ready)>{text}</a> }
    });
    let roll_out = paths::with_query(paths::ROLL_OUT, &[paths::READY_FOR_JAR, paths::ALL_MATCHING]);
    let body = match ready {
        0 => html! { <p class="muted">"No client is waiting for Require JAR."</p> },
        _ => html! {
            <ul class="ready-clients">{names}</ul>
            <div class="cluster">
                <ForAdmins><a class="button primary" href=roll_out>"Preview Require JAR"</a></ForAdmins>
                {more}
            </div>
        },
    };
    let not_yet = (plain > 0).then(|| {
        let text = format!("{} with keys and plain traffic", pluralize(plain as u64, "client"));
        html! { <p class="hint">"Not yet: " <a href=filtered(JarReadiness::PlainTraffic)>{text}</a></p> }
    });
    html! {
        <Panel title="Ready for JAR" description="Only signed requests in the last 7 days.">
            {body} {not_yet}
        </Panel>
    }
}
