//! The links to the sections of a long form.

use leptos::{html::Nav, prelude::*};
use web_sys::{Element, HtmlElement};

use super::element_by_id;

/// A section is the current one once its top is this many pixels from the top of the window.
const READING_LINE: i32 = 120;

/// `children` are links to sections. They are plain anchors, and the island marks the one whose section is in view.
#[island]
pub fn SectionLinks(children: Children) -> impl IntoView {
    let nav = NodeRef::<Nav>::new();
    let update = move || _ = nav.get_untracked().and_then(|nav| mark_current(&nav));
    Effect::new(move || {
        update();
        for event in ["scroll", "hashchange"] {
            window_event_listener_untyped(event, move |_| update());
        }
    });
    view! { <nav class="section-index" aria-label="Sections" node_ref=nav>{children()}</nav> }
}

fn mark_current(nav: &Element) -> Option<()> {
    let links: Vec<_> = std::iter::successors(nav.query_selector("a").ok()?, Element::next_element_sibling).collect();
    let current = current(&links).filter(|link| !link.has_attribute("aria-current"))?;
    for link in &links {
        _ = link.remove_attribute("aria-current");
    }
    // On a phone the index scrolls sideways, though never away from the keyboard's focus.
    if nav.query_selector(":focus-visible").ok()?.is_none() {
        let before: i32 = links.iter().take_while(|link| *link != current).map(Element::client_width).sum();
        nav.set_scroll_left(before - (nav.client_width() - current.client_width()) / 2);
    }
    current.set_attribute("aria-current", "location").ok()
}

fn current(links: &[Element]) -> Option<&Element> {
    let page = document().document_element()?;
    let (scrolled, height) = (page.scroll_top(), page.client_height());
    // The last sections are too short to reach the line, so it moves down as the end of the page comes near.
    let remaining = page.scroll_height() - height - scrolled;
    let line = READING_LINE.max(height - remaining).min(READING_LINE + scrolled);
    let begun = links.iter().filter_map(|link| {
        let section = element_by_id::<HtmlElement>(link.get_attribute("href")?.get(1..)?)?;
        let top = section.offset_top() - scrolled;
        let was_chosen = top >= 0 && section.matches(":target").unwrap_or_default();
        (top <= line).then_some((link, was_chosen))
    });
    // Of equals this gives the last.
    begun.max_by_key(|(_, was_chosen)| *was_chosen).map(|(link, _)| link).or(links.first())
}
