//! What several pages show of a user.

use leptos::prelude::*;

use crate::ui::{Badge, TextField, Tone};

#[component]
pub(super) fn StatusBadge(enabled: bool) -> impl IntoView {
    let (tone, text) = if enabled { (Tone::Success, "Enabled") } else { (Tone::Neutral, "Disabled") };
    view! { <Badge tone>{text}</Badge> }
}

/// `children` go beside the input.
#[component]
pub(super) fn EmailField(email: String, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <TextField name="email" label="Email address" value=email inputmode="email"
            hint="Optional. Clients that are granted the email scope can read it.">
            {children.map(|beside| beside())}
        </TextField>
    }
}
