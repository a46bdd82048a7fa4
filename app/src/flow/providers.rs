//! The parts of the sign-in page that are about identity providers.

use axum::http::StatusCode;
use jargate_service::{ProviderChoice, SignInFailure};
use leptos::prelude::*;

use super::text::Text;

/// A button for each provider. Without a password form, Cancel is here.
pub(super) fn form(text: &'static Text, ticket: String, providers: Vec<ProviderChoice>, has_cancel: bool) -> AnyView {
    let button = |ProviderChoice { id, name }| {
        let label = format!("{}{name}", text.continue_with);
        view! { <button class="button" name="identity_provider_id" value=id>{label}</button> }
    };
    let cancel = || view! { <button class="button quiet" name="decision" value="deny">{text.cancel}</button> };
    view! {
        <form class="auth-providers" method="post" action="/oauth/v1/sign-in">
            <input type="hidden" name="ticket" value=ticket />
            {providers.into_iter().map(button).collect_view()}
            {has_cancel.then(cancel)}
        </form>
    }
    .into_any()
}

pub(super) fn status(failure: SignInFailure) -> StatusCode {
    if failure.is_unavailable { StatusCode::SERVICE_UNAVAILABLE } else { StatusCode::BAD_REQUEST }
}

pub(super) fn message(text: &'static Text, failure: SignInFailure) -> &'static str {
    if failure.is_unavailable { text.provider_unavailable } else { text.provider_failed }
}

/// What a support team needs to find the event.
pub(super) fn details(text: &'static Text, failure: SignInFailure) -> AnyView {
    view! {
        <dl class="auth-details">
            <dt>{text.reason}</dt> <dd><code>{failure.reason}</code></dd>
            <dt>{text.reference}</dt> <dd><code>{failure.reference.to_string()}</code></dd>
        </dl>
    }
    .into_any()
}
