//! Values to copy.

use leptos::prelude::*;
use serde_json::Value;

use super::{CopyButton, Notice, Tone};

/// Preformatted text that wraps, with a copy button. `what` names it on the button.
#[component]
pub fn CodeBlock(
    #[prop(into)] code: String,
    #[prop(into)] what: String,
    #[prop(optional)] id: Option<&'static str>,
) -> impl IntoView {
    let text = code.clone();
    html! { <div class="code-block" id=id><pre><code>{code}</code></pre> <CopyButton text what /></div> }
}

/// A short value within a line, with a copy button.
#[component]
pub fn Copyable(#[prop(into)] value: String, #[prop(into)] what: String) -> impl IntoView {
    let text = value.clone();
    html! { <span class="copyable"><code>{value}</code> <CopyButton text what /></span> }
}

/// A secret that is stored only as a hash. Render it in the answer to the POST, so that it is in no URL or cookie.
#[component]
pub fn SecretOnce(secret: String, what: &'static str) -> impl IntoView {
    html! {
        <Notice tone=Tone::Warning title=format!("Copy the {what} now")>
            "It is shown only this once. Jargate keeps a hash of it and cannot show it again."
        </Notice>
        <CodeBlock code=secret what id="secret" />
    }
}

/// A JSON value under a `label`, indented and ready to copy.
#[component]
pub fn LabelledJson(label: &'static str, #[prop(into)] value: Value) -> impl IntoView {
    html! { <LabelledCode label code=format!("{value:#}") /> }
}

/// Code under a `label`, ready to copy.
#[component]
pub fn LabelledCode(label: &'static str, code: String) -> impl IntoView {
    html! { <div class="field labelled-code"><h3>{label}</h3> <CodeBlock code what=label.to_lowercase() /></div> }
}
