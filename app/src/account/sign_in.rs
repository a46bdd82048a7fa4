//! Signing in to the console, and out of it.

use axum::{
    Extension,
    extract::{self, Query, State},
    http::{HeaderName, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::text::duration;
use jargate_service::{AfterPassword, Caller, Error, ProviderChoice, Service};
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    after_sign_in::AfterSignIn,
    second_factor::pages::{code_page, enrolment_page},
    through_provider,
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form, session_cookie},
    ui::{Form, FormErrors, Notice, TextField, Tone, UnsavedForm},
};

/// A 401 needs one (RFC 9110 section 15.5.2). For a scheme that they do not know, browsers show the page.
pub(super) const CHALLENGE: [(HeaderName, &str); 1] = [(header::WWW_AUTHENTICATE, r#"Cookie realm="Jargate""#)];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SignInQuery {
    next: String,
    /// Whether a button was pressed after the session had ended.
    ended: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Credentials {
    username: String,
    password: String,
    #[serde(flatten)]
    then: AfterSignIn,
}

pub(super) fn redirect(next: &str) -> Redirect {
    Redirect::to(&paths::with_query(paths::SIGN_IN, &[("next", next)]))
}

pub(super) fn redirect_after_post(next: &str) -> Redirect {
    Redirect::to(&paths::with_query(paths::SIGN_IN, &[("next", next), ("ended", "true")]))
}

pub(super) async fn show(State(service): State<Service>, Query(query): Query<SignInQuery>) -> Result<Page, PageError> {
    let providers = through_provider::choices(&service).await;
    if providers.is_empty() && service.needs_setup().await? {
        return Ok(no_administrator_yet());
    }
    let then = AfterSignIn { next: query.next, unsaved_form: String::new() };
    Ok(page(providers, String::new(), then, query.ended, FormErrors::default()))
}

/// The answer to a form that was posted without a session. A redirect would lose its input.
pub(super) async fn show_with(service: &Service, unsaved: &UnsavedForm) -> Response {
    let then = AfterSignIn { next: unsaved.address.clone(), unsaved_form: unsaved.encode() };
    let providers = through_provider::choices(service).await;
    let page = page(providers, String::new(), then, true, FormErrors::default()).status(StatusCode::UNAUTHORIZED);
    (CHALLENGE, page).into_response()
}

pub(super) async fn submit(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    extract::Form(Credentials { username, password, then }): extract::Form<Credentials>,
) -> Result<Response, PageError> {
    let signed_in = match service.console_sign_in().with_password(&username, &password, &caller).await {
        Ok(AfterPassword::SignedIn { session_token }) => then.finish(&service, &caller, jar, session_token).await,
        Ok(AfterPassword::CodeRequired { ticket }) => {
            return Ok(code_page(ticket, then, FormErrors::default()).into_response());
        }
        Ok(AfterPassword::EnrolmentRequired(enrolment)) => {
            return Ok(enrolment_page(enrolment, Some(then), FormErrors::default()).into_response());
        }
        Err(error) => Err(error),
    };
    let signed_in = signed_in.map(|jar| (jar, Redirect::to(then.destination())));
    let has_form = !then.unsaved_form.is_empty();
    let providers = through_provider::choices(&service).await;
    let again = |errors| page(providers, username, then, has_form, errors);
    match signed_in {
        Err(Error::Unauthorized) => {
            let errors = FormErrors::general("The username or password is incorrect.");
            Ok(again(errors).status(StatusCode::BAD_REQUEST).into_response())
        }
        Err(Error::Throttled { retry_after_seconds }) => Ok(throttled(retry_after_seconds, "", again)),
        other => respond_to_form(other, again),
    }
}

/// A step's `form`, with how long to wait and any `advice` after that.
pub(super) fn throttled(wait: u64, advice: &str, form: impl FnOnce(FormErrors) -> Page) -> Response {
    let errors = FormErrors::general(format!("Too many failed attempts. Try again in {}.{advice}", duration(wait)));
    ([(header::RETRY_AFTER, wait.to_string())], form(errors).status(StatusCode::TOO_MANY_REQUESTS)).into_response()
}

pub(super) async fn sign_out(session: ConsoleSession, jar: CookieJar) -> Result<(CookieJar, FlashRedirect), PageError> {
    session.service.sign_out_of_console(&session.actor).await?;
    Ok((
        jar.remove(session_cookie(&session.service, String::new())),
        FlashRedirect::new(paths::SIGN_IN, "You are signed out."),
    ))
}

pub(super) fn page(
    providers: Vec<ProviderChoice>,
    username: String,
    then: AfterSignIn,
    session_ended: bool,
    errors: FormErrors,
) -> Page {
    let advice = if then.unsaved_form.is_empty() {
        "Nothing was changed. Sign in to try again."
    } else {
        "Nothing was saved. Sign in to return to the form with your input."
    };
    let has_providers = !providers.is_empty();
    let page = Page::new("Sign in", move || {
        let buttons = has_providers.then(|| through_provider::buttons(providers, then.clone()));
        let ended = || html! { <Notice tone=Tone::Accent title="Your session has ended">{advice}</Notice> };
        html! {
            <h1>"Sign in to the console"</h1>
            {session_ended.then(ended)}
            <Form action=paths::SIGN_IN errors failure="You are not signed in" for_everyone=true>
                {then.fields()}
                <TextField name="username" label="Username" value=username autocomplete="username" required=true
                    autofocus=true />
                <TextField name="password" label="Password" kind="password" autocomplete="current-password"
                    required=true />
                <div class="auth-actions"><button class="button primary">"Sign in"</button></div>
            </Form>
            {buttons}
        }
    });
    if has_providers { page.with_forms_to_providers() } else { page }
}

fn no_administrator_yet() -> Page {
    Page::new("Welcome", || {
        html! {
            <h1>"Welcome to Jargate"</h1>
            <Notice tone=Tone::Accent title="There is no administrator yet">
                "Open the setup link that Jargate printed when it started, or run "
                <code>"jargate admin add NAME"</code> " and reload this page."
            </Notice>
        }
    })
}
