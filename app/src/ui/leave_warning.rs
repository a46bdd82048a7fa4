//! The warning before leaving a form that has unsaved changes.

use leptos::{ev, html::Span, prelude::*};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Event, HtmlFormElement};

use super::encode_form;

/// Says so while the form around it has unsaved changes, and has the browser ask before the page is left.
/// `starts_unsaved` is for a form that the server rendered with input that it did not save.
#[island]
pub fn LeaveWarning(starts_unsaved: bool) -> impl IntoView {
    let label = NodeRef::<Span>::new();
    let (is_unsaved, set_unsaved) = signal(starts_unsaved);
    Effect::new(move || {
        if let Some(form) = label.get().and_then(|label| label.closest("form").ok()??.dyn_into().ok()) {
            watch(form, starts_unsaved, set_unsaved);
        }
    });
    view! { <span class="unsaved-label" node_ref=label hidden=move || !is_unsaved.get()>"Unsaved changes"</span> }
}

/// Tells a [`LeaveWarning`] that an island has changed its form, which causes no event by itself.
pub fn announce_form_change() {
    _ = Event::new("change").and_then(|event| window().dispatch_event(&event));
}

fn watch(form: HtmlFormElement, starts_unsaved: bool, set_unsaved: WriteSignal<bool>) {
    let state = StoredValue::new_local((as_rendered(&form).ok(), form));
    let is_unsaved = move || starts_unsaved || state.with_value(|(rendered, form)| encode_form(form).ok() != *rendered);
    // By the next frame, an island that handles the same event has changed the page.
    let update = move || request_animation_frame(move || set_unsaved.set(is_unsaved()));
    update();
    for event in ["input", "change"] {
        window_event_listener_untyped(event, move |_| update());
    }

    let is_submitting = StoredValue::new(false);
    window_event_listener(ev::submit, move |event| {
        is_submitting.set_value(state.with_value(|(_, form)| event.target().as_ref() == Some(form.as_ref())));
    });
    window_event_listener(ev::beforeunload, move |event| {
        if !is_submitting.get_value() && is_unsaved() {
            event.prevent_default();
        }
        // The page stays if its submission is cancelled.
        is_submitting.set_value(false);
    });
}

/// The fields as the server sent them. Someone may have typed while the WebAssembly was loading.
fn as_rendered(form: &HtmlFormElement) -> Result<String, JsValue> {
    let copy: HtmlFormElement = form.clone_node_with_deep(true)?.dyn_into()?;
    copy.reset();
    encode_form(&copy)
}
