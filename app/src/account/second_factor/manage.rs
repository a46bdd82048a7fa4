//! Setting up, replacing and removing one's own second factor.

use axum::{
    Extension, extract,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::FieldErrors;
use jargate_service::{Caller, Error, Reauthentication, SecondFactorStatus};
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    fields::{CodeField, form_errors},
    pages::{enrolment_page, recovery_codes_page},
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form, session_cookie},
    ui::{Badge, Choice, Choices, Form, FormErrors, PageHeader, Panel, Properties, Property, TextField, Time, Tone},
};

const PURPOSE: &str = "A code from an authenticator app, which you enter after your password.";

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Action {
    #[default]
    Enrol,
    RecoveryCodes,
    Remove,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct ChangeForm {
    change: Action,
    current_password: String,
    one_time_password: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct EnrolForm {
    ticket: String,
    one_time_password: String,
}

/// The panel on the account page.
#[component]
pub(crate) fn SecondFactorPanel(status: SecondFactorStatus) -> impl IntoView {
    let (state, button) = match status.enrolled_at {
        Some(at) => (
            html! {
                <Property term="Status"><Badge tone=Tone::Success>"On"</Badge></Property>
                <Property term="Set up"><Time at exact=true /></Property>
                <Property term="Recovery codes">{format!("{} left", status.recovery_codes_left)}</Property>
            },
            "Change second factor",
        ),
        None => (html! { <Property term="Status"><Badge>"Off"</Badge></Property> }, "Set up second factor"),
    };
    html! {
        <Panel title="Second factor" description=PURPOSE>
            <Properties>{state}</Properties>
            <div class="form-actions"><a class="button" href=paths::SECOND_FACTOR>{button}</a></div>
        </Panel>
    }
}

pub(crate) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let status = session.service.second_factors().status(&session.actor).await?;
    Ok(page(status, Action::default(), FormErrors::default()))
}

pub(crate) async fn submit(session: ConsoleSession, form: extract::Form<ChangeForm>) -> Result<Response, PageError> {
    let (factors, actor) = (session.service.second_factors(), &session.actor);
    let proof = Reauthentication { password: &form.current_password, code: &form.one_time_password };
    let status = factors.status(actor).await?;
    let done = match form.change {
        Action::Enrol => (factors.begin_enrolment(actor, proof).await)
            .map(|enrolment| enrolment_page(enrolment, None, FormErrors::default()).into_response()),
        Action::RecoveryCodes => (factors.replace_recovery_codes(actor, proof).await)
            .map(|codes| recovery_codes_page(&codes, paths::ACCOUNT).into_response()),
        Action::Remove => (factors.remove(actor, proof).await)
            .map(|()| FlashRedirect::new(paths::ACCOUNT, "Your second factor is off.").into_response()),
    };
    respond_to_form(done, |errors: FieldErrors| page(status, form.change, form_errors(&errors)))
}

pub(crate) async fn enrol(
    session: ConsoleSession,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    form: extract::Form<EnrolForm>,
) -> Result<Response, PageError> {
    let service = &session.service;
    let enrolment = match service.second_factors().enrolment(&form.ticket).await {
        Err(Error::Unauthorized) => return start_again(&session).await,
        other => other?,
    };
    let enrolled = service.console_sign_in().with_new_app(&form.ticket, &form.one_time_password, &caller).await;
    let done = enrolled.map(|enrolled| {
        let page = recovery_codes_page(&enrolled.recovery_codes, paths::ACCOUNT);
        (jar.add(session_cookie(service, enrolled.session_token)), page)
    });
    respond_to_form(done, |errors: FieldErrors| enrolment_page(enrolment, None, form_errors(&errors)))
}

async fn start_again(session: &ConsoleSession) -> Result<Response, PageError> {
    let status = session.service.second_factors().status(&session.actor).await?;
    let errors = FormErrors::general("That QR code has expired, or is set up already.");
    Ok(page(status, Action::default(), errors).status(StatusCode::BAD_REQUEST).into_response())
}

fn page(status: SecondFactorStatus, chosen: Action, errors: FormErrors) -> Page {
    let is_on = status.enrolled_at.is_some();
    let title = if is_on { "Change your second factor" } else { "Set up a second factor" };
    Page::new(title, move || {
        html! {
            <PageHeader title description=PURPOSE back=paths::BACK_TO_ACCOUNT />
            <div class="narrow">
                <Panel>
                    <Form action=paths::SECOND_FACTOR errors failure="Nothing was changed" for_everyone=true>
                        {is_on.then(|| html! { <Actions chosen required=status.required /> })}
                        <TextField name="current_password" label="Current password" kind="password"
                            autocomplete="current-password" required=true />
                        {is_on.then(|| html! { <CodeField /> })}
                        <div class="form-actions">
                            <button class="button primary">"Continue"</button>
                            <a class="button" href=paths::ACCOUNT>"Cancel"</a>
                        </div>
                    </Form>
                </Panel>
            </div>
        }
    })
}

#[component]
fn Actions(chosen: Action, required: bool) -> impl IntoView {
    let choice = |action, value: &'static str, label: &'static str, hint: &'static str| {
        html! { <Choice name="change" value label hint checked={action == chosen} radio=true /> }
    };
    let choices = [
        Some(choice(
            Action::Enrol,
            "enrol",
            "Move to another app",
            "The present one works until you confirm the new one.",
        )),
        Some(choice(
            Action::RecoveryCodes,
            "recovery_codes",
            "Get new recovery codes",
            "The present ones stop working.",
        )),
        (!required).then(|| choice(Action::Remove, "remove", "Turn it off", "Your password alone signs you in.")),
    ];
    html! { <Choices name="change" label="What to do">{choices}</Choices> }
}
