//! What a client's JWKS URI serves.

use leptos::{ev::MouseEvent, prelude::*, task::spawn_local};
use web_sys::HtmlInputElement;

use super::{card::KeyCard, functions::fetch_jwks, info::JwksInfo};
use crate::{
    clients::intent::{Intent, IntentButton},
    ui::{CallResult, Glyph, Icon, Notice, Tone, call_result, element_by_id},
};

pub const JWKS_URI: &str = "jwks_uri";

/// The last fetch and **Fetch now**, which tries the URI as it stands in the form, saved or not.
#[island]
pub fn JwksStatus(client_id: Option<String>, last: Option<CallResult<JwksInfo>>, editable: bool) -> impl IntoView {
    let (status, set_status) = signal(last);
    let (fetching, set_fetching) = signal(false);
    let fetch = move |event: MouseEvent| {
        event.prevent_default();
        let uri = element_by_id::<HtmlInputElement>(JWKS_URI).map(|input| input.value()).unwrap_or_default();
        let call = fetch_jwks(client_id.clone(), uri);
        set_fetching.set(true);
        spawn_local(async move {
            set_status.set(Some(call_result(call.await)));
            set_fetching.set(false);
        });
    };
    let summary = move || match &*status.read() {
        _ if fetching.get() => "Fetching…".to_owned(),
        Some(Ok(info)) => info.summary.clone(),
        Some(Err(_)) => "Not fetched.".to_owned(),
        None => "Not fetched yet. Saving does not depend on the host being up.".to_owned(),
    };
    view! {
        <div class="stack tight" aria-live="polite">
            <div class="cluster">
                {editable.then(|| view! {
                    <IntentButton intent=Intent::FetchJwks on:click=fetch>
                        <Icon glyph=Glyph::REFRESH /> "Fetch now"
                    </IntentButton>
                })}
                <span class="hint">{summary}</span>
            </div>
            {move || status.get().map(fetch_result)}
        </div>
    }
}

fn fetch_result(status: CallResult<JwksInfo>) -> impl IntoView {
    let (error, keys, skipped) = match status {
        Ok(JwksInfo { error, keys, skipped, .. }) => (error, keys, skipped),
        Err(message) => (Some(message), Vec::new(), Vec::new()),
    };
    let skipped = (!skipped.is_empty()).then(|| {
        let reasons = skipped.into_iter().map(|reason| view! { <li>{reason}</li> }).collect_view();
        view! { <Notice tone=Tone::Warning title="Skipped keys"><ul>{reasons}</ul></Notice> }
    });
    view! {
        {error.map(|error| view! { <Notice tone=Tone::Danger title="The keys could not be fetched">{error}</Notice> })}
        <ul class="key-cards">{keys.into_iter().map(|key| view! { <KeyCard key /> }).collect_view()}</ul>
        {skipped}
    }
}
