//! What a client's JWKS URI serves.

use leptos::{ev::MouseEvent, prelude::*, task::spawn_local};
use serde::{Deserialize, Serialize};
use web_sys::HtmlInputElement;

use super::{KeyCard, KeyInfo, functions::fetch_jwks};
use crate::{
    clients::intent::{Intent, IntentButton},
    ui::{Answer, Glyph, Icon, Notice, Tone, answer, element_by_id},
};

pub const JWKS_URI: &str = "jwks_uri";

/// The outcome of one fetch, in words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JwksInfo {
    /// "Last fetched 3 minutes ago: 2 keys found, 1 skipped."
    pub summary: String,
    pub error: Option<String>,
    pub keys: Vec<KeyInfo>,
    /// A sentence for each key that cannot be used.
    pub skipped: Vec<String>,
}

/// The last fetch and **Fetch now**, which tries the URI as it stands in the form, saved or not.
#[island]
pub fn JwksStatus(client_id: Option<String>, last: Option<Answer<JwksInfo>>, editable: bool) -> impl IntoView {
    let (status, set_status) = signal(last);
    let (fetching, set_fetching) = signal(false);
    let fetch = move |event: MouseEvent| {
        event.prevent_default();
        let uri = element_by_id::<HtmlInputElement>(JWKS_URI).map(|input| input.value()).unwrap_or_default();
        let call = fetch_jwks(client_id.clone(), uri);
        set_fetching.set(true);
        spawn_local(async move {
            set_status.set(Some(answer(call.await)));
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
            {move || status.get().map(findings)}
        </div>
    }
}

fn findings(status: Answer<JwksInfo>) -> impl IntoView {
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
