//! The pages that ask for a code, set up an app and show recovery codes, during a sign-in or within the console.

use jargate_service::Enrolment;
use leptos::prelude::*;

use super::{fields::CodeField, qr_code::QrCode};
use crate::{
    account::after_sign_in::AfterSignIn,
    console::{Page, paths},
    ui::{CodeBlock, Form, FormErrors, Hidden, Notice, PageHeader, Panel, Tone, Viewer},
};

pub(crate) fn code_page(ticket: String, then: AfterSignIn, errors: FormErrors) -> Page {
    Page::new("Enter your code", move || {
        html! {
            <h1>"Enter your code"</h1>
            <Form action=paths::SIGN_IN_CODE errors failure="You are not signed in" for_everyone=true>
                <Hidden name="ticket" value=ticket />
                {then.fields()}
                <CodeField autofocus=true />
                <div class="auth-actions"><button class="button primary">"Sign in"</button></div>
            </Form>
            <p class="hint">"Lost the app and the recovery codes? Another Admin can reset your second factor."</p>
        }
    })
}

/// `then` is present during a sign-in.
pub(crate) fn enrolment_page(enrolment: Enrolment, then: Option<AfterSignIn>, errors: FormErrors) -> Page {
    let Enrolment { ticket, uri, key } = enrolment;
    let (action, lead) = match then {
        Some(_) => (paths::SIGN_IN_ENROL, "This console requires a second factor."),
        None => (paths::ENROL_SECOND_FACTOR, "Confirming it ends your sessions in other browsers."),
    };
    let key = key.as_bytes().chunks(4).map(String::from_utf8_lossy).collect::<Vec<_>>().join(" ");
    Page::new("Set up an authenticator app", move || {
        html! {
            <Frame title="Set up an authenticator app" lead>
                <Form action errors failure="The app is not set up yet" for_everyone=true>
                    <Hidden name="ticket" value=ticket />
                    {then.map(AfterSignIn::fields)}
                    <p>"Scan this QR code with the app."</p>
                    <QrCode text=uri label="QR code for the authenticator app" />
                    <p>"Or type in this key, as a time-based one."</p>
                    <CodeBlock code=key what="key" id="key" />
                    <CodeField app_only=true />
                    <div class=actions_class()><button class="button primary">"Confirm"</button></div>
                </Form>
            </Frame>
        }
    })
}

pub(crate) fn recovery_codes_page(codes: &[String], next: &str) -> Page {
    let (codes, next) = (codes.join("\n"), next.to_owned());
    Page::new("Your recovery codes", move || {
        html! {
            <Frame title="Your recovery codes" lead="Each signs you in once if you do not have the app.">
                <Notice tone=Tone::Warning title="Save these codes now">
                    "They are shown only this once. Keep them apart from the app. Earlier codes no longer work."
                </Notice>
                <CodeBlock code=codes what="recovery codes" id="recovery-codes" />
                <div class=actions_class()><a class="button primary" href=next>"Continue"</a></div>
            </Frame>
        }
    })
}

fn is_within_console() -> bool {
    use_context::<Viewer>().is_some()
}

fn actions_class() -> &'static str {
    if is_within_console() { "form-actions" } else { "auth-actions" }
}

#[component]
fn Frame(title: &'static str, lead: &'static str, children: Children) -> impl IntoView {
    if is_within_console() {
        html! {
            <PageHeader title description=lead back=paths::BACK_TO_ACCOUNT />
            <div class="narrow"><Panel>{children()}</Panel></div>
        }
    } else {
        html! { <h1>{title}</h1> <p class="auth-lead">{lead}</p> {children()} }
    }
}
