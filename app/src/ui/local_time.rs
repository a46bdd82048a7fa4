//! Times in the reader's zone. The server writes each in UTC, as a `<time>`, and the browser rewrites them all.

use js_sys::{Array, Date, Function, Intl::DateTimeFormat, JSON, Object, Reflect};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue, closure::Closure, prelude::wasm_bindgen};
use web_sys::Element;

/// The language and the options that give "5 Jan 2027, 14:03:09 UTC", as the server writes it.
const LOCALE: &str = "en-GB";
const FORMAT: &str = r#"{"day": "numeric", "month": "short", "year": "numeric",
    "hour": "2-digit", "minute": "2-digit", "second": "2-digit", "timeZoneName": "short"}"#;
const WATCHED: &str = r#"{"subtree": true, "childList": true, "attributeFilter": ["datetime"]}"#;

/// How a sentence has a time, with a zero for each digit.
const IN_SENTENCE: &str = "0000-00-00 00:00:00 UTC";

#[wasm_bindgen]
extern "C" {
    type MutationObserver;

    #[wasm_bindgen(constructor)]
    fn new(callback: &JsValue) -> MutationObserver;

    #[wasm_bindgen(method)]
    fn observe(this: &MutationObserver, target: &JsValue, options: &JsValue);
}

/// Rewrites the page's times, and those that an island or a search adds later.
#[cfg_attr(not(feature = "hydrate"), expect(dead_code, reason = "only the WebAssembly calls it"))]
pub fn show_local_times() -> Result<(), JsValue> {
    let (local, utc) = (formatter(None)?, formatter(Some("UTC"))?);
    let rewrite_all = move || {
        let times = document().get_elements_by_tag_name("time");
        for time in (0..times.length()).filter_map(|index| times.item(index)) {
            rewrite(&time, &local, &utc);
        }
    };
    rewrite_all();
    let on_change = Closure::<dyn Fn()>::new(rewrite_all).into_js_value();
    MutationObserver::new(&on_change).observe(&document(), &JSON::parse(WATCHED)?);
    Ok(())
}

fn formatter(zone: Option<&str>) -> Result<Function, JsValue> {
    let options: Object = JSON::parse(FORMAT)?.unchecked_into();
    Reflect::set(&options, &"timeZone".into(), &zone.into())?;
    Ok(DateTimeFormat::new(&Array::of1(&LOCALE.into()), &options).format())
}

/// The text's node stays, as an island may own it. Neither change is one that the observer sees.
fn rewrite(time: &Element, local: &Function, utc: &Function) -> Option<()> {
    let at = JsValue::from(Date::parse(&time.get_attribute("datetime")?));
    let format = |formatter: &Function| formatter.call1(&JsValue::NULL, &at).ok()?.as_string();
    let (local, utc) = (format(local)?, format(utc)?);
    let is_relative = time.has_attribute("data-relative");
    if !is_relative {
        time.first_child()?.set_node_value(Some(&local));
    }
    let title = if is_relative && local != utc { format!("{local}\n{utc}") } else { utc };
    time.set_attribute("title", &title).ok()
}

/// A sentence in which each time, such as "2027-01-05 14:03:09 UTC", becomes a `<time>`.
#[component]
pub fn WithTimes(text: String) -> impl IntoView {
    let (mut parts, mut rest) = (Vec::new(), text.as_str());
    while let Some((before, time, after)) = split_at_time(rest) {
        let datetime = time.replace(" UTC", "Z").replace(' ', "T");
        parts.extend([
            before.to_owned().into_any(),
            view! { <time datetime=datetime>{time.to_owned()}</time> }.into_any(),
        ]);
        rest = after;
    }
    if parts.is_empty() { text.into_any() } else { (parts, rest.to_owned()).into_any() }
}

/// The first time in `text`, between what is before and after it.
fn split_at_time(text: &str) -> Option<(&str, &str, &str)> {
    let fits = |(actual, expected): (&u8, u8)| *actual == expected || (expected == b'0' && actual.is_ascii_digit());
    let is_time = |window: &[u8]| window.iter().zip(IN_SENTENCE.bytes()).all(fits);
    let (before, rest) = text.split_at_checked(text.as_bytes().windows(IN_SENTENCE.len()).position(is_time)?)?;
    let (time, after) = rest.split_at_checked(IN_SENTENCE.len())?;
    Some((before, time, after))
}

#[cfg(test)]
mod tests {
    use jargate_oauth::text::moment;
    use jiff::Timestamp;

    use super::*;

    #[test]
    fn the_time_in_a_sentence_of_the_protocol_is_found() {
        let sentence = format!("é {}.", moment(60.0, Timestamp::UNIX_EPOCH));
        assert_eq!(split_at_time(&sentence), Some(("é ", "1970-01-01 00:01:00 UTC", " (in 60 seconds).")));
    }

    #[test]
    fn the_rest_of_a_sentence_stays_text() {
        let html = html! { <WithTimes text="<b> 2027-01-05 14:03:09 UTC".to_owned() /> }.to_html();
        assert!(html.starts_with(r#"&lt;b&gt; <time datetime="2027-01-05T14:03:09Z">"#), "{html}");
    }
}
