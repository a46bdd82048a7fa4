//! Search as you type, for any list that a GET form filters.

use std::time::Duration;

use leptos::{html::Form, prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlFormElement, Response};

use super::{element_by_id, encode_form};

/// The id of the element that [`LiveSearch`] replaces.
pub const RESULTS_ID: &str = "results";
/// The id of the list of the filters that are set, which it replaces too.
pub const ACTIVE_FILTERS_ID: &str = "active-filters";

const TYPING_PAUSE: Duration = Duration::from_millis(150);

/// A GET form around the filters in `children`. When one changes, the island asks the server for the page that
/// submitting would give and takes over its `Results`, so a list is rendered in one place and stays out of the
/// WebAssembly. Islands among the results are not hydrated again.
#[island]
pub fn LiveSearch(action: String, children: Children) -> impl IntoView {
    let form = NodeRef::<Form>::new();
    let latest_edit = StoredValue::new(0_u32);
    let (announcement, announce) = signal(String::new());

    let search = move || {
        let edit = latest_edit.get_value().wrapping_add(1);
        latest_edit.set_value(edit);
        let is_latest = move || latest_edit.get_value() == edit;
        let refresh = async move {
            let Some(form) = form.get_untracked().filter(|_| is_latest()) else { return };
            match fetch_page(&form).await {
                Ok(_) if !is_latest() => {}
                Ok((url, page)) => announce.set(show(&url, &page)),
                // The page itself explains best what went wrong, an ended session for one.
                Err(_) => _ = form.submit(),
            }
        };
        set_timeout(move || spawn_local(refresh), TYPING_PAUSE);
    };
    // Someone may have typed while the WebAssembly was loading.
    Effect::new(move || {
        if form.get().is_some_and(|form| matches!(form.query_selector(":focus"), Ok(Some(_)))) {
            search();
        }
    });

    view! {
        <form class="toolbar" role="search" method="get" action=action node_ref=form on:input=move |_| search()>
            {children()}
            <button class="button without-islands">"Search"</button>
            <span class="visually-hidden" aria-live="polite">{announcement}</span>
        </form>
    }
}

/// The address that `form` leads to, and the page there if it has results.
async fn fetch_page(form: &HtmlFormElement) -> Result<(String, Element), JsValue> {
    let url = format!("{}?{}", form.action(), encode_form(form)?);
    let response: Response = JsFuture::from(window().fetch_with_str(&url)).await?.dyn_into()?;
    let page = document().create_element("div")?;
    page.set_inner_html(&JsFuture::from(response.text()?).await?.as_string().unwrap_or_default());
    page.query_selector(&format!("#{RESULTS_ID}"))?.ok_or(JsValue::NULL)?;
    Ok((url, page))
}

/// Returns what a screen reader should say about the results.
fn show(url: &str, page: &Element) -> String {
    let find = |selector: &str| page.query_selector(selector).ok().flatten();
    let summary = find(".pager p, .empty h2").and_then(|summary| summary.text_content());
    for id in [RESULTS_ID, ACTIVE_FILTERS_ID] {
        if let Some((current, new)) = element_by_id::<Element>(id).zip(find(&format!("#{id}"))) {
            _ = current.replace_with_with_node_1(&new);
        }
    }
    _ = window().history().and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(url)));
    summary.unwrap_or_default()
}
