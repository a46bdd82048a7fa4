//! Pages with one short form, the button that leads to one, and notices that report a result.

use jargate_oauth::FieldErrors;
use leptos::prelude::*;

use super::{ForAdmins, Form, FormActions, FormErrors, Glyph, Icon, Notice, PageHeader, Panel, Tone};

/// The button that leads Admins from a list to the form that adds to it.
#[component]
pub fn AddButton(href: &'static str, label: &'static str) -> impl IntoView {
    html! { <ForAdmins><a class="button primary" href=href><Icon glyph=Glyph::PLUS /> {label}</a></ForAdmins> }
}

/// A heading and a short form, whose fields are the `children`.
#[component]
pub fn FormPage(
    #[prop(into)] title: String,
    #[prop(into)] description: String,
    /// The label and URL of the list that this belongs to.
    back: (&'static str, &'static str),
    #[prop(into)] action: String,
    errors: FormErrors,
    /// The button's text.
    submit: &'static str,
    /// Where Cancel leads, unless that is `back`.
    #[prop(optional, into)]
    cancel: Option<String>,
    children: Children,
) -> impl IntoView {
    let cancel = cancel.unwrap_or_else(|| back.1.to_owned());
    html! {
        <PageHeader title description back />
        <div class="narrow">
            <Panel><Form action errors>{children()} <FormActions submit cancel /></Form></Panel>
        </div>
    }
}

/// The result of pressing a button. It takes the focus when the page loads, with no script.
#[component]
pub fn ResultNotice(tone: Tone, #[prop(into)] title: String, children: Children) -> impl IntoView {
    let role = if tone == Tone::Danger { "alert" } else { "status" };
    html! {
        <div class="result-notice" role=role tabindex="-1" autofocus><Notice tone title>{children()}</Notice></div>
    }
}

/// Why the service refused a step that has no fields to show it by. Without `errors` it is nothing.
#[component]
pub fn ErrorNotice(title: &'static str, errors: FieldErrors) -> impl IntoView {
    let messages: Vec<_> = errors.iter().map(|(_, message)| html! { <p>{format!("{message}.")}</p> }).collect();
    (!messages.is_empty()).then(|| html! { <ResultNotice tone=Tone::Danger title>{messages}</ResultNotice> })
}

/// Says what to do when someone else has saved first. `current` is the address of the form.
#[component]
pub fn StaleNotice(current: String) -> impl IntoView {
    html! {
        <Notice tone=Tone::Warning title="Their change is kept, and yours is still below">
            <a href=current target="_blank">"Open the current settings in a new tab"</a>
            " and make your change there."
        </Notice>
    }
}
