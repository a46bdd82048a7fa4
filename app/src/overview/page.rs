//! The overview's parts, in their order.

use jiff::SignedDuration;
use leptos::prelude::*;

use super::{
    attention::Attention,
    counts::{Counts, ReadyClients},
    first_steps::Checklist,
    traffic::TrafficPanel,
};
use crate::{
    console::{ConsoleSession, Page, PageError},
    ui::{PageHeader, relative},
};

/// From this age on, the page says how old its figures are.
const NOTICEABLE_AGE: SignedDuration = SignedDuration::from_secs(5);

pub(super) async fn show(ConsoleSession { service, actor, .. }: ConsoleSession) -> Result<Page, PageError> {
    let (overview, now) = (service.overview(&actor).await?, service.now());
    Ok(Page::new("Overview", move || {
        let (has_clients, read_at) = (overview.counts().total > 0, overview.read_at());
        let description = match (has_clients, now.duration_since(read_at) >= NOTICEABLE_AGE) {
            (false, _) => "Jargate is running, and has no Web clients yet.".to_owned(),
            (true, false) => "Where your Web clients stand.".to_owned(),
            (true, true) => format!("Where your Web clients stand. Traffic was counted {}.", relative(read_at, now)),
        };
        let checklist = overview.first_steps().cloned().map(|steps| html! { <Checklist steps /> });
        let counts = has_clients.then(|| html! { <Counts counts=overview.counts().clone() /> });
        // An API client can need attention on a server without Web clients.
        let attention = (has_clients || !overview.warnings(None).is_empty())
            .then(|| html! { <Attention overview=overview.clone() now /> });
        let details = has_clients.then(|| {
            html! {
                <div class="overview-columns">
                    <TrafficPanel traffic=overview.traffic().clone() />
                    <ReadyClients overview=overview.clone() />
                </div>
            }
        });
        html! { <PageHeader title="Overview" description /> {checklist} {counts} {attention} {details} }
    }))
}
