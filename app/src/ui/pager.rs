//! Paging through a list.

use leptos::prelude::*;
use serde::{Deserialize, Deserializer};

use super::Steps;
use crate::console::current_uri;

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
    let summary = format!("{}–{} of {}", grouped(first.min(last)), grouped(last), grouped(total));
    let link = |number| with_page(current_uri().query().unwrap_or_default(), number);
    let back = ("Previous", (number > 1).then(|| link(number - 1)));
    let forward = ("Next", (last < total).then(|| link(number + 1)));
    view! { <Steps summary back forward /> }
}

fn with_page(query: &str, number: u64) -> String {
    let filters = form_urlencoded::parse(query.as_bytes()).filter(|(name, value)| name != "page" && !value.is_empty());
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("?{}", query.extend_pairs(filters).append_pair("page", &number.to_string()).finish())
}

/// A number with thousands separators: "1,000,000".
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A number with its noun: "1 key", "2 keys".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_link_keeps_the_filters() {
        assert_eq!(with_page("search=a%26b&jar=&page=2", 3), "?search=a%26b&page=3");
    }

    #[test]
    fn numbers_are_grouped_by_thousands() {
        assert_eq!([999, 1000, 1_002_030].map(grouped), ["999", "1,000", "1,002,030"]);
    }
}
