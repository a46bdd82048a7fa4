//! Reading parts of a page.

/// Each piece of `html` that is between `start` and the next `end`.
pub(crate) fn between<'a>(html: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    html.split(start).skip(1).filter_map(|rest| Some(rest.split_once(end)?.0)).collect()
}

/// The addresses of the links that start with `prefix`.
pub(crate) fn links(html: &str, prefix: &str) -> Vec<String> {
    let all = between(html, "href=\"", "\"").into_iter();
    all.filter(|href| href.starts_with(prefix)).map(|href| href.replace("&amp;", "&")).collect()
}
