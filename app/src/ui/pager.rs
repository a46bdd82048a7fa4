//! Paging through a list.

use leptos::prelude::*;
use serde::{Deserialize, Deserializer};

use super::{Glyph, Icon, current_uri, format_number};

/// The `page` parameter of a list, which people count from 1. Anything unreadable is the first page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PageNumber(u32);

impl PageNumber {
    /// Counted from 0, as the service does.
    pub fn index(self) -> u32 {
        self.0
    }
}

impl<'de> Deserialize<'de> for PageNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(String::deserialize(deserializer)?.parse::<u32>().unwrap_or(1).saturating_sub(1)))
    }
}

/// "26–50 of 312" with links to the neighbouring pages, which keep the current filters.
#[component]
pub fn Pager(page: PageNumber, size: u64, total: u64) -> impl IntoView {
    let number = u64::from(page.index()) + 1;
    let (first, last) = ((number - 1) * size + 1, total.min(number * size));
    let summary = format!("{}–{} of {}", format_number(first.min(last)), format_number(last), format_number(total));
    let link = |number| with_page(current_uri().query().unwrap_or_default(), number);
    let back = ("Previous", (number > 1).then(|| link(number - 1)));
    let forward = ("Next", (last < total).then(|| link(number + 1)));
    html! { <PageLinks summary back forward /> }
}

/// A `summary` of the rows that are shown, and the links `back` and `forward`: a label, and a URL if there is a page.
#[component]
pub fn PageLinks(
    summary: String,
    back: (&'static str, Option<String>),
    forward: (&'static str, Option<String>),
) -> impl IntoView {
    let links = (back.1.is_some() || forward.1.is_some()).then(|| {
        let earlier = page_link(back.1, html! { <Icon glyph=Glyph::CHEVRON_LEFT /> {back.0} });
        let later = page_link(forward.1, html! { {forward.0} <Icon glyph=Glyph::CHEVRON_RIGHT /> });
        html! { <nav class="cluster" aria-label="Pages">{earlier} {later}</nav> }
    });
    html! { <div class="pager"><p>{summary}</p> {links}</div> }
}

fn page_link(href: Option<String>, label: AnyView) -> AnyView {
    match href {
        Some(href) => html! { <a class="button small" href=href>{label}</a> },
        None => html! { <button type="button" class="button small" disabled>{label}</button> },
    }
}

fn with_page(query: &str, number: u64) -> String {
    let filters = form_urlencoded::parse(query.as_bytes()).filter(|(name, value)| name != "page" && !value.is_empty());
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("?{}", query.extend_pairs(filters).append_pair("page", &number.to_string()).finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_link_keeps_the_filters() {
        assert_eq!(with_page("search=a%26b&jar=&page=2", 3), "?search=a%26b&page=3");
    }
}
