//! What Require JAR would do to each selected client, and the button that applies it.

use std::collections::BTreeMap;

use jargate_service::{Approval, CLIENTS_PER_ROLL_OUT, JarReadiness, KeyHealth, PreviewedClient, RollOutPreview};
use leptos::prelude::*;

use super::{
    approval::{self, APPROVED},
    selection::SelectionQuery,
};
use crate::{
    clients::readiness::explain,
    console::{Page, paths},
    ui::{Badge, Choice, EmptyState, Form, FormActions, FormErrors, Glyph, PageHeader, Pager, Tone, format_number},
};

/// Says that the selection goes on past this page.
pub(super) const HAS_MORE: &str = "has_more";
const TITLE: &str = "Require JAR for several clients";

/// The parts of the page, with what needs a decision first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Refused,
    Impossible,
    Unknown,
    Ready,
    Required,
}

impl Group {
    fn of(client: &PreviewedClient) -> Self {
        match client.approval.readiness {
            JarReadiness::Required => Self::Required,
            JarReadiness::NoCodeGrant | JarReadiness::NoKeys => Self::Impossible,
            _ if !client.errors.is_empty() => Self::Impossible,
            JarReadiness::PlainTraffic | JarReadiness::KeysFailing => Self::Refused,
            JarReadiness::Disabled | JarReadiness::NoTraffic => Self::Unknown,
            JarReadiness::Ready => Self::Ready,
        }
    }

    fn heading(self) -> (Tone, &'static str, &'static str) {
        match self {
            Self::Refused => (Tone::Danger, "Would be refused traffic", "These are left out, unless you tick them."),
            Self::Impossible => (Tone::Neutral, "Cannot require JAR", "These are left out."),
            Self::Unknown => (Tone::Warning, "No recent traffic", "Untick any that may still send plain requests."),
            Self::Ready => {
                (Tone::Success, "Ready for JAR", "Not one of their recent requests would have been refused.")
            }
            Self::Required => (Tone::Neutral, "Already require JAR", "These stay as they are."),
        }
    }

    /// Whether its clients are ticked at first, if they can be.
    fn is_ticked(self) -> Option<bool> {
        match self {
            Self::Refused => Some(false),
            Self::Unknown | Self::Ready => Some(true),
            Self::Impossible | Self::Required => None,
        }
    }
}

/// `posted` are the approvals of a try that failed. A client that they no longer cover is not ticked.
pub(super) fn page(
    selection: SelectionQuery,
    preview: RollOutPreview,
    posted: Option<Vec<Approval>>,
    errors: FormErrors,
) -> Page {
    Page::new(TITLE, move || {
        let (RollOutPreview { clients, total }, page) = (preview, selection.list.page);
        let (action, cancel) =
            (format!("{}&page={}", selection.address(), u64::from(page.index()) + 1), selection.list.list_address());
        let mut groups = BTreeMap::<Group, Vec<PreviewedClient>>::new();
        for client in clients {
            groups.entry(Group::of(&client)).or_default().push(client);
        }
        let (is_empty, can_apply) = (groups.is_empty(), groups.keys().any(|group| group.is_ticked().is_some()));
        let pager = (total > CLIENTS_PER_ROLL_OUT).then(|| {
            html! {
                <input type="hidden" name=HAS_MORE value="true" />
                <Pager page size={CLIENTS_PER_ROLL_OUT as u64} total={total as u64} />
            }
        });
        let description = match pager {
            Some(_) => format!("Nothing is changed yet. Each step changes at most {CLIENTS_PER_ROLL_OUT} clients."),
            None => "Nothing is changed yet. This is what the last 7 days of traffic say.".to_owned(),
        };
        let actions = match (is_empty, can_apply) {
            (true, _) => html! { <NothingSelected back=cancel /> },
            (false, true) => html! { <FormActions submit="Require JAR for ticked clients" cancel sticky=true /> },
            (false, false) => html! { <div class="form-actions sticky"><a class="button" href=cancel>"Back"</a></div> },
        };
        let sections = move || {
            groups.into_iter().map(|(group, clients)| section(group, clients, posted.as_deref())).collect_view()
        };
        html! {
            <PageHeader title=TITLE description back=paths::BACK_TO_CLIENTS />
            <Form action errors failure="Nothing was changed">
                <div class="panel roll-out">{sections()} {pager} {actions}</div>
            </Form>
        }
    })
}

#[component]
fn NothingSelected(back: String) -> impl IntoView {
    html! {
        <EmptyState glyph=Glyph::WINDOW title="No Web clients to change"
            advice="Tick some in the list, or choose a filter with clients that do not require JAR yet.">
            <a class="button" href=back>"Back to the list"</a>
        </EmptyState>
    }
}

fn section(group: Group, clients: Vec<PreviewedClient>, posted: Option<&[Approval]>) -> AnyView {
    let ((tone, title, advice), count) = (group.heading(), format_number(clients.len() as u64));
    let rows = clients.into_iter().map(|client| {
        let was_approved = posted.map(|posted| posted.iter().any(|approval| approval.covers(&client.approval)));
        row(&client, group.is_ticked().map(|at_first| was_approved.unwrap_or(at_first)))
    });
    let rows = rows.collect_view();
    html! {
        <section>
            <header><h2>{title} " " <Badge tone>{count}</Badge></h2> <p>{advice}</p></header>
            <ul>{rows}</ul>
        </section>
    }
}

fn row(client: &PreviewedClient, checked: Option<bool>) -> AnyView {
    let (label, hint, id) = (client.name.clone(), reason(client), client.approval.client_id.clone());
    let subject = match checked {
        Some(checked) => html! { <Choice name=APPROVED value=approval::encode(&client.approval) label hint checked /> },
        None => html! { <div><span class="label">{label}</span> <p class="hint">{hint}</p></div> },
    };
    let href = paths::with_id(paths::EDIT_CLIENT, &id);
    html! { <li>{subject} <a href=href><code class="clamp">{id}</code></a></li> }
}

fn reason(PreviewedClient { approval, traffic, key_health, errors, .. }: &PreviewedClient) -> String {
    match (approval.readiness, key_health) {
        (readiness, _) if readiness != JarReadiness::Required && !errors.is_empty() => {
            errors.iter().map(|(_, message)| format!("{message}.")).collect::<Vec<_>>().join(" ")
        }
        (JarReadiness::KeysFailing, Some(KeyHealth::JwksFailing(cause))) => {
            format!("Its JWKS URI fails, so signed requests may be refused: {cause}")
        }
        (readiness, _) => explain(readiness, *traffic),
    }
}
