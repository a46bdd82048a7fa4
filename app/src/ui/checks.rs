//! The checks of an authorization request, each with its result.

use jargate_oauth::{Check, CheckReport, CheckStatus};
use leptos::prelude::*;

use super::{Glyph, Icon};

#[component]
pub fn Checks(checks: Vec<CheckReport>) -> impl IntoView {
    html! { <ol class="checks">{checks.into_iter().map(|check| html! { <CheckRow check /> }).collect_view()}</ol> }
}

#[component]
fn CheckRow(check: CheckReport) -> impl IntoView {
    let (class, glyph, status) = match check.status {
        CheckStatus::Passed if check.warning => ("check warned", Glyph::ALERT, "Passed, with a warning"),
        CheckStatus::Passed => ("check passed", Glyph::CHECK_CIRCLE, "Passed"),
        CheckStatus::Failed => ("check failed", Glyph::CROSS_CIRCLE, "Failed"),
        CheckStatus::Skipped => ("check skipped", Glyph::MINUS_CIRCLE, "Skipped"),
    };
    html! {
        <li class=class id=format!("check-{}", check.id)>
            <Icon glyph />
            <strong>{check_label(check.id)}</strong>
            <span class="check-status">{status}</span>
            <p>{check.detail}</p>
            {check.reason.map(|reason| html! { <code>{reason}</code> })}
        </li>
    }
}

pub fn check_label(check: Check) -> &'static str {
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
