//! What needs attention, each with a link to where it is fixed.

use axum::extract::Query;
use jargate_service::{ClientKind, Overview, Problem, Warning, WarningKind};
use jiff::Timestamp;
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        Badge, Glyph, Icon, PageHeader, PageNumber, Pager, Panel, Tone, WithTimes, format_number, in_sentence,
        pluralize, relative,
    },
};

const TITLE: &str = "Needs attention";
/// So that thousands of one kind hide no other.
const SHOWN_OF_EACH_KIND: usize = 3;
const WARNINGS_PER_PAGE: usize = 50;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AttentionQuery {
    kind: String,
    page: PageNumber,
}

/// All warnings, or all of one kind.
pub(super) async fn show(session: ConsoleSession, Query(query): Query<AttentionQuery>) -> Result<Page, PageError> {
    let (overview, now) = (session.service.overview(&session.actor).await?, session.service.now());
    let (kind, page) = (query.kind.parse().ok(), query.page);
    Ok(Page::new(TITLE, move || {
        let warnings = overview.warnings(kind);
        let shown = warnings.chunks(WARNINGS_PER_PAGE).nth(page.index() as usize).unwrap_or_default();
        let list = match warnings.len() as u64 {
            0 => html! { <AllClear /> },
            total => {
                html! {
                    <ul class="warnings">{rows(shown, now)}</ul>
                    <Pager page size={WARNINGS_PER_PAGE as u64} total />
                }
            }
        };
        let description = kind.map_or("Every kind of problem.", |kind| label(kind).1);
        html! { <PageHeader title=TITLE description back=("Overview", paths::HOME) /> <div class="panel">{list}</div> }
    }))
}

/// The most urgent warnings of each kind.
#[component]
pub(super) fn Attention(overview: Overview, now: Timestamp) -> impl IntoView {
    let kinds = overview.warnings_by_kind().map(|(kind, warnings)| {
        let (shown, rest) = warnings.split_at(warnings.len().min(SHOWN_OF_EACH_KIND));
        let more = (!rest.is_empty()).then(|| {
            let text = format!("{}: show all {}", label(kind).1, format_number(warnings.len() as u64));
            let href = paths::with_query(paths::ATTENTION, &[("kind", kind.into())]);
            html! { <li class="more"><a href=href>{text}</a></li> }
        });
        html! { {rows(shown, now)} {more} }
    });
    let kinds: Vec<_> = kinds.collect();
    let list = if kinds.is_empty() {
        html! { <AllClear /> }
    } else {
        html! { <ul class="warnings">{kinds}</ul> }
    };
    html! { <Panel title=TITLE flush=true>{list}</Panel> }
}

#[component]
fn AllClear() -> impl IntoView {
    html! { <p class="all-clear"><Icon glyph=Glyph::CHECK_CIRCLE /> "Nothing needs attention."</p> }
}

fn rows(warnings: &[Warning], now: Timestamp) -> Vec<AnyView> {
    let row = |warning: &Warning| {
        let (tone, label) = label(warning.kind());
        html! {
            <li>
                <span><Badge tone>{label}</Badge></span>
                <a class="clamp" href=fix(warning)>{warning.client_name.clone()}</a>
                <p><WithTimes text=describe(warning, now) /></p>
            </li>
        }
    };
    warnings.iter().map(row).collect()
}

fn label(kind: WarningKind) -> (Tone, &'static str) {
    match kind {
        WarningKind::JwksUriFailing => (Tone::Danger, "JWKS URI failing"),
        WarningKind::NoUsableKeys => (Tone::Danger, "No usable keys"),
        WarningKind::RefusalsJumped => (Tone::Danger, "Refusals jumped"),
        WarningKind::SecretOverlapEnding => (Tone::Warning, "Secret overlap ending"),
        WarningKind::CertificateExpired => (Tone::Warning, "Certificate expired"),
        WarningKind::CertificateExpiring => (Tone::Warning, "Certificate expiring"),
    }
}

fn describe(Warning { problem, client_kind, .. }: &Warning, now: Timestamp) -> String {
    match problem {
        Problem::JwksUriFailing(cause) => format!("{cause}."),
        Problem::NoUsableKeys => "Its key set has no key that can verify a signature.".to_owned(),
        Problem::RefusalsJumped { recent, earlier } => {
            let (recent, earlier) = (pluralize(*recent, "refused request"), format_number(*earlier));
            format!("{recent} since yesterday, after {earlier} in the five days before.")
        }
        Problem::SecretOverlapEnding(end) => {
            let owner = match client_kind {
                ClientKind::Web => "Its",
                ClientKind::Api => "This API client's",
            };
            format!("{owner} previous secret stops working {}.", relative(*end, now))
        }
        Problem::CertificateExpired(end) => {
            format!("It ended on {}. Its key still verifies requests.", in_sentence(*end))
        }
        Problem::CertificateExpiring(end) => format!("It ends on {}, {}.", in_sentence(*end), relative(*end, now)),
    }
}

fn fix(Warning { client_kind, client_id, problem, .. }: &Warning) -> String {
    match problem {
        Problem::JwksUriFailing(_)
        | Problem::NoUsableKeys
        | Problem::CertificateExpired(_)
        | Problem::CertificateExpiring(_) => paths::client_keys(client_id),
        Problem::RefusalsJumped { .. } => paths::with_id(paths::CLIENT_REFUSALS, client_id),
        Problem::SecretOverlapEnding(_) => paths::with_id(paths::SecretPaths::of(*client_kind).status, client_id),
    }
}
