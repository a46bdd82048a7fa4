//! The foot of a list, also of one that is too long to count.

use leptos::prelude::*;

use super::{Glyph, Icon};

/// A `summary` of the rows that are shown, and the ways `back` and `forward`: a label, and a URL if there is a page.
#[component]
pub fn Steps(
    summary: String,
    back: (&'static str, Option<String>),
    forward: (&'static str, Option<String>),
) -> impl IntoView {
    let links = (back.1.is_some() || forward.1.is_some()).then(|| {
        let earlier = step(back.1, view! { <Icon glyph=Glyph::CHEVRON_LEFT /> {back.0} }.into_any());
        let later = step(forward.1, view! { {forward.0} <Icon glyph=Glyph::CHEVRON_RIGHT /> }.into_any());
        view! { <nav class="cluster" aria-label="Pages">{earlier} {later}</nav> }
    });
    view! { <div class="pager"><p>{summary}</p> {links}</div> }.into_any()
}

fn step(href: Option<String>, label: AnyView) -> AnyView {
    match href {
        Some(href) => view! { <a class="button small" href=href>{label}</a> }.into_any(),
        None => view! { <button type="button" class="button small" disabled>{label}</button> }.into_any(),
    }
}
