//! The checks of a request or a JWT, each with its result.

use jargate_oauth::{Check, CheckReport, CheckStatus};
use leptos::prelude::*;

use super::{Glyph, Icon, WithTimes};

/// How one check went, as it is shown.
pub struct CheckLine {
    /// The id of its element.
    pub id: String,
    pub label: &'static str,
    pub status: CheckStatus,
    pub warning: bool,
    pub detail: String,
    pub reason: Option<String>,
}

impl From<CheckReport> for CheckLine {
    fn from(CheckReport { id, status, detail, reason, warning }: CheckReport) -> Self {
        let reason = reason.map(str::to_owned);
        Self { id: format!("check-{id}"), label: check_label(id), status, warning, detail, reason }
    }
}

#[component]
pub fn Checks(checks: Vec<CheckReport>) -> impl IntoView {
    let checks = checks.into_iter().map(CheckLine::from).collect();
    html! { <CheckList checks /> }
}

#[component]
pub fn CheckList(checks: Vec<CheckLine>) -> impl IntoView {
    html! { <ol class="checks">{checks.into_iter().map(|check| html! { <CheckRow check /> }).collect_view()}</ol> }
}

#[component]
fn CheckRow(check: CheckLine) -> impl IntoView {
    let (class, glyph, status) = match check.status {
        CheckStatus::Passed if check.warning => ("check warned", Glyph::ALERT, "Passed, with a warning"),
        CheckStatus::Passed => ("check passed", Glyph::CHECK_CIRCLE, "Passed"),
        CheckStatus::Failed => ("check failed", Glyph::CROSS_CIRCLE, "Failed"),
        CheckStatus::Skipped => ("check skipped", Glyph::MINUS_CIRCLE, "Skipped"),
    };
    html! {
        <li class=class id=check.id>
            <Icon glyph />
            <strong>{check.label}</strong>
            <span class="check-status">{status}</span>
            <p><WithTimes text=check.detail /></p>
            {check.reason.map(|reason| html! { <code>{reason}</code> })}
        </li>
    }
}

fn check_label(check: Check) -> &'static str {
    match check {
        Check::Client => "Client",
        Check::Format => "Format",
        Check::Decryption => "Decryption",
        Check::Algorithm => "Algorithm",
        Check::Key => "Key",
        Check::Signature => "Signature",
        Check::Expiry => "Expiry",
        Check::Issuer => "Issuer",
        Check::Audience => "Audience",
        Check::Parameters => "Parameters",
        Check::RedirectUri => "Redirect URI",
        Check::Scope => "Scope",
        Check::Pkce => "PKCE",
    }
}
