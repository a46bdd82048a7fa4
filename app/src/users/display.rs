//! What several pages show of a user.

use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{Badge, Tone},
};

#[component]
pub(super) fn StatusBadge(enabled: bool) -> impl IntoView {
    let (tone, text) = if enabled { (Tone::Success, "Enabled") } else { (Tone::Neutral, "Disabled") };
    html! { <Badge tone>{text}</Badge> }
}

#[component]
pub(super) fn OrNone(text: Option<String>) -> impl IntoView {
    let is_none = text.is_none();
    html! { <span class="clamp" class:muted=is_none>{text.unwrap_or_else(|| "None".to_owned())}</span> }
}

/// The first `limit` groups, each as a link to its members.
#[component]
pub(super) fn GroupLinks(groups: Vec<String>, limit: usize) -> impl IntoView {
    if groups.is_empty() {
        return html! { <OrNone text=None /> };
    }
    let more = groups.len().saturating_sub(limit);
    let links = groups.into_iter().take(limit).map(|group| {
        let members = paths::with_query(paths::USERS, &[("group", &group)]);
        html! { <a class="group-link" href=members title=group.clone()>{group.clone()}</a> }
    });
    let more = (more > 0).then(|| html! { <span class="muted">{format!("and {more} more")}</span> });
    html! { <div class="cluster">{links.collect_view()} {more}</div> }
}
