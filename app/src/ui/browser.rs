//! What islands need from the browser.

use js_sys::Uint8Array;
use leptos::{html::Input, prelude::*};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, FormData, HtmlFormElement, UrlSearchParams};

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

/// A form's fields as a query.
pub fn encode_form(form: &HtmlFormElement) -> Result<String, JsValue> {
    Ok(UrlSearchParams::new_with_str_sequence_sequence(&FormData::new_with_form(form)?.into())?.to_string().into())
}

/// The file that is chosen in a file input.
pub fn chosen_file(input: NodeRef<Input>) -> Option<File> {
    input.get_untracked()?.files()?.get(0)
}

/// The content of a file, unless it was moved or locked since it was chosen.
pub async fn read_file(file: &Blob) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(file.array_buffer()).await.ok()?).to_vec())
}

/// From the browser's cryptographic generator.
pub fn random_bytes<const N: usize>() -> Result<[u8; N], JsValue> {
    let mut bytes = [0; N];
    window().crypto()?.get_random_values_with_u8_array(&mut bytes)?;
    Ok(bytes)
}

/// What a server function returns: its result, or a sentence that says why there is none.
pub type CallResult<T> = Result<T, String>;

/// Turns a failure to reach a server function into one more sentence.
pub fn call_result<T>(call: Result<CallResult<T>, ServerFnError>) -> CallResult<T> {
    call.unwrap_or_else(|_| {
        Err("The server did not respond, or your session has ended. Sign in again in another tab, and retry.".into())
    })
}

/// Leptos writes the children of a `<textarea>` unescaped, so text must never be given to one as a child.
/// The HTML parser drops one leading newline.
pub fn textarea_html(text: &str) -> String {
    format!("\n{}", text.replace('&', "&amp;").replace('<', "&lt;"))
}
