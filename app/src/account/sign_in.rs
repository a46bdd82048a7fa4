//! Signing in to the console, and out of it.

use axum::{
    Extension,
    extract::{self, Query, State},
    http::{StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::text::duration;
use jargate_service::{Caller, Error, Service};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, session_cookie},
    ui::{Form, FormErrors, Notice, TextField, Tone},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SignInQuery {
    next: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Credentials {
    username: String,
    password: String,
    next: String,
}

pub(super) async fn show(State(service): State<Service>, Query(to): Query<SignInQuery>) -> Result<Page, PageError> {
    if service.needs_setup().await? {
        return Ok(no_administrator_yet());
    }
    Ok(page(String::new(), to.next, FormErrors::default()))
}

pub(super) async fn submit(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    extract::Form(Credentials { username, password, next }): extract::Form<Credentials>,
) -> Result<Response, PageError> {
    match service.sign_in_to_console(&username, &password, &caller).await {
        Ok(token) => {
            Ok((jar.add(session_cookie(&service, token)), Redirect::to(within_console(&next))).into_response())
        }
        Err(Error::Unauthorized) => {
            let errors = FormErrors::general("The username or password is incorrect.");
            Ok(page(username, next, errors).status(StatusCode::BAD_REQUEST).into_response())
        }
        Err(Error::Throttled { retry_after_seconds: wait }) => {
            let errors = FormErrors::general(format!("Too many failed attempts. Try again in {}.", duration(wait)));
            let page = page(username, next, errors).status(StatusCode::TOO_MANY_REQUESTS);
            Ok(([(header::RETRY_AFTER, wait.to_string())], page).into_response())
        }
        Err(error) => Err(error.into()),
    }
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

fn page(username: String, next: String, errors: FormErrors) -> Page {
    Page::new("Sign in", move || {
        html! {
            <h1>"Sign in to the console"</h1>
            <Form action=paths::SIGN_IN errors failure="You are not signed in" for_everyone=true>
                <input type="hidden" name="next" value=next />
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
