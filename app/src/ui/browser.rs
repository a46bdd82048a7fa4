//! What islands need from the browser.

use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// False on the server and until the island runs. A control that is disabled until then loses no click.
pub fn use_hydrated() -> ReadSignal<bool> {
    let (hydrated, set_hydrated) = signal(false);
    Effect::new(move || set_hydrated.set(true));
    hydrated
}

/// An element of the page, which may be outside the island.
pub fn element_by_id<T: JsCast>(id: &str) -> Option<T> {
    document().get_element_by_id(id)?.dyn_into().ok()
}
