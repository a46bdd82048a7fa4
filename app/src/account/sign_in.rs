//! Signing in to the console, and out of it.

use axum::{
    Extension,
    extract::{self, Query, State},
    http::{HeaderName, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::text::duration;
use jargate_service::{Caller, Error, Service};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form, session_cookie},
    ui::{Form, FormErrors, Hidden, Notice, TextField, Tone, UnsavedForm},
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

/// Where signing in leads.
#[derive(Default, Deserialize)]
#[serde(default)]
struct AfterSignIn {
    next: String,
    /// An encoded [`UnsavedForm`] for the page at `next`, or empty.
    unsaved_form: String,
}

pub(super) fn redirect(next: &str) -> Redirect {
    Redirect::to(&paths::with_query(paths::SIGN_IN, &[("next", next)]))
}

pub(super) fn redirect_after_post(next: &str) -> Redirect {
    Redirect::to(&paths::with_query(paths::SIGN_IN, &[("next", next), ("ended", "true")]))
}

pub(super) async fn show(State(service): State<Service>, Query(query): Query<SignInQuery>) -> Result<Page, PageError> {
    if service.needs_setup().await? {
        return Ok(no_administrator_yet());
    }
    let then = AfterSignIn { next: query.next, unsaved_form: String::new() };
    Ok(page(String::new(), then, query.ended, FormErrors::default()))
}

/// The answer to a form that was posted without a session. A redirect would lose its input.
pub(super) fn show_with(unsaved: &UnsavedForm) -> Response {
    let then = AfterSignIn { next: unsaved.address.clone(), unsaved_form: unsaved.encode() };
    let page = page(String::new(), then, true, FormErrors::default()).status(StatusCode::UNAUTHORIZED);
    (CHALLENGE, page).into_response()
}

pub(super) async fn submit(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    extract::Form(Credentials { username, password, then }): extract::Form<Credentials>,
) -> Result<Response, PageError> {
    let signed_in = match service.sign_in_to_console(&username, &password, &caller).await {
        Ok(token) => finish(&service, &caller, jar, token, &then).await,
        Err(error) => Err(error),
    };
    let has_form = !then.unsaved_form.is_empty();
    let again = |errors| page(username, then, has_form, errors);
    match signed_in {
        Err(Error::Unauthorized) => {
            let errors = FormErrors::general("The username or password is incorrect.");
            Ok(again(errors).status(StatusCode::BAD_REQUEST).into_response())
        }
        Err(Error::Throttled { retry_after_seconds: wait }) => {
            let errors = FormErrors::general(format!("Too many failed attempts. Try again in {}.", duration(wait)));
            let page = again(errors).status(StatusCode::TOO_MANY_REQUESTS);
            Ok(([(header::RETRY_AFTER, wait.to_string())], page).into_response())
        }
        other => respond_to_form(other, again),
    }
}

/// Gives the browser its new session, and sends it on.
async fn finish(
    service: &Service,
    caller: &Caller,
    jar: CookieJar,
    token: String,
    AfterSignIn { next, unsaved_form }: &AfterSignIn,
) -> Result<(CookieJar, Redirect), Error> {
    let next = within_console(next);
    if UnsavedForm::decode(unsaved_form).is_some_and(|form| form.address == next) {
        service.keep_unsaved_form(&service.console_actor(&token, caller).await?, unsaved_form).await?;
    }
    Ok((jar.add(session_cookie(service, token)), Redirect::to(next)))
}

pub(super) async fn sign_out(session: ConsoleSession, jar: CookieJar) -> Result<(CookieJar, FlashRedirect), PageError> {
    session.service.sign_out_of_console(&session.actor).await?;
    Ok((
        jar.remove(session_cookie(&session.service, String::new())),
        FlashRedirect::new(paths::SIGN_IN, "You are signed out."),
    ))
}

/// Anyone can write a link with `next`, so it may lead nowhere but to a console page.
fn within_console(next: &str) -> &str {
    let (path, query) = next.split_once('?').unwrap_or((next, ""));
    let is_plain_path = path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/-".contains(&byte));
    let is_safe = path.starts_with("/admin/") && is_plain_path && query.bytes().all(|byte| byte.is_ascii_graphic());
    if is_safe { next } else { paths::CLIENTS }
}

fn page(username: String, then: AfterSignIn, session_ended: bool, errors: FormErrors) -> Page {
    let AfterSignIn { next, unsaved_form } = then;
    let advice = if unsaved_form.is_empty() {
        "Nothing was changed. Sign in to try again."
    } else {
        "Nothing was saved. Sign in to return to the form with your input."
    };
    Page::new("Sign in", move || {
        let ended = || html! { <Notice tone=Tone::Accent title="Your session has ended">{advice}</Notice> };
        html! {
            <h1>"Sign in to the console"</h1>
            {session_ended.then(ended)}
            <Form action=paths::SIGN_IN errors failure="You are not signed in" for_everyone=true>
                <Hidden name="next" value=next />
                <Hidden name="unsaved_form" value=unsaved_form />
                <TextField name="username" label="Username" value=username autocomplete="username" required=true
                    autofocus=true />
                <TextField name="password" label="Password" kind="password" autocomplete="current-password"
                    required=true />
                <div class="auth-actions"><button class="button primary">"Sign in"</button></div>
            </Form>
        }
    })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signing_in_returns_to_a_console_page() {
        assert_eq!(within_console("/admin/clients/edit?id=a%2Fb"), "/admin/clients/edit?id=a%2Fb");
    }

    #[test]
    fn signing_in_leads_nowhere_else() {
        for next in
            ["", "//app.example", "https://app.example/admin/", "/admin/../oauth", "/admin/%2e%2e/", "/admin/?\n"]
        {
            assert_eq!(within_console(next), paths::CLIENTS, "{next}");
        }
    }
}
