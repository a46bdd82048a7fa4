//! The copy button.

use std::time::Duration;

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;

use super::{Glyph, Icon, use_hydrated};

const CONFIRMATION_TIME: Duration = Duration::from_secs(2);

/// Puts `text` on the clipboard. `what` completes the button's name: "Copy client secret".
#[island]
pub fn CopyButton(
    text: String,
    what: String,
    /// Shown beside the icon.
    #[prop(optional)]
    label: Option<String>,
) -> impl IntoView {
    let hydrated = use_hydrated();
    let (copied, set_copied) = signal(false);
    // Browsers have a clipboard API only on https and on loopback.
    let unavailable = move || hydrated.get() && !window().is_secure_context();
    let copy = move |_| {
        let written = JsFuture::from(window().navigator().clipboard().write_text(&text));
        spawn_local(async move {
            set_copied.set(written.await.is_ok());
            set_timeout(move || set_copied.set(false), CONFIRMATION_TIME);
        });
    };
    let class = if label.is_some() { "button needs-islands" } else { "button quiet square needs-islands" };
    view! {
        <button type="button" class=class aria-label=format!("Copy {what}") title="Copy"
            disabled=move || !hydrated.get() hidden=unavailable on:click=copy>
            {move || view! { <Icon glyph=if copied.get() { Glyph::CHECK } else { Glyph::COPY } /> }}
            {label}
        </button>
        <span class="visually-hidden" aria-live="polite">{move || copied.get().then_some("Copied")}</span>
    }
}
