//! Signing in to the console through an identity provider.

use axum::{
    Extension,
    extract::{Form, Query, State},
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::{CookieJar, cookie::Cookie};
use jargate_service::{Caller, Error, ProviderChoice, Service, SignInFailure, StartedSession, new_secret};
use leptos::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::after_sign_in::AfterSignIn;
use crate::{
    console::{Page, PageError, ProviderCallback, paths, session_cookie},
    ui::{ResultNotice, Tone},
};

/// What is stored for a visitor while they are at the provider. A larger unsaved form is not kept.
const MAX_PAYLOAD_BYTES: usize = 32 * 1024;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Chosen {
    id: String,
    #[serde(flatten)]
    then: AfterSignIn,
}

/// The providers to offer. The sign-in form must be shown also while the database is unavailable.
pub(super) async fn choices(service: &Service) -> Vec<ProviderChoice> {
    service.identity_providers().console_choices().await.inspect_err(Error::log).unwrap_or_default()
}

/// A button for each provider.
pub(super) fn buttons(providers: Vec<ProviderChoice>, then: AfterSignIn) -> AnyView {
    let button = |ProviderChoice { id, name }| {
        html! { <button class="button" name="id" value=id>{format!("Continue with {name}")}</button> }
    };
    let buttons = providers.into_iter().map(button).collect_view();
    html! {
        <p class="auth-or">"or"</p>
        <form class="auth-providers" method="post" action=paths::PROVIDER_SIGN_IN>{then.fields()} {buttons}</form>
    }
}

pub(super) async fn begin(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    Form(Chosen { id, then }): Form<Chosen>,
) -> Result<Response, PageError> {
    let browser = browser_id(&service, &jar).map_or_else(new_secret, Ok)?;
    let without_form = AfterSignIn { next: then.next.clone(), unsaved_form: String::new() };
    let payloads = [&then, &without_form].map(|then| json!(then).to_string());
    let payload = payloads.into_iter().find(|payload| payload.len() <= MAX_PAYLOAD_BYTES).unwrap_or_default();
    Ok(match service.identity_providers().begin_console_sign_in(&id, &browser, payload, &caller).await? {
        Ok(url) => (jar.add(browser_cookie(&service, browser)), Redirect::to(&url)).into_response(),
        Err(failure) => failure_page(failure).into_response(),
    })
}

pub(super) async fn finish(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    Query(callback): Query<ProviderCallback>,
) -> Result<Response, PageError> {
    let (browser, response) = (browser_id(&service, &jar).unwrap_or_default(), callback.response().unwrap_or_default());
    match service.identity_providers().finish_console_sign_in(&callback.id, &browser, &response, &caller).await? {
        Ok(StartedSession { token, payload }) => {
            let then: AfterSignIn = serde_json::from_str(&payload).unwrap_or_default();
            Ok((then.finish(&service, &caller, jar, token).await?, Redirect::to(then.destination())).into_response())
        }
        Err(failure) => Ok(failure_page(failure).into_response()),
    }
}

/// Never empty, so that a callback without the cookie finds no sign-in.
fn browser_id(service: &Service, jar: &CookieJar) -> Option<String> {
    let cookie = jar.get(browser_cookie(service, String::new()).name())?;
    Some(cookie.value().to_owned()).filter(|id| !id.is_empty())
}

/// Binds a sign-in to its browser. It has the session cookie's prefix and attributes.
fn browser_cookie(service: &Service, id: String) -> Cookie<'static> {
    let mut cookie = session_cookie(service, id);
    cookie.set_name(format!("{}_sign_in", cookie.name()));
    cookie
}

fn failure_page(SignInFailure { reason, is_unavailable, is_refused, reference }: SignInFailure) -> Page {
    let (status, message) = match (is_unavailable, is_refused) {
        (true, _) => (StatusCode::SERVICE_UNAVAILABLE, "The identity provider cannot be reached."),
        (false, true) => (StatusCode::FORBIDDEN, "You cancelled, or this account may not use the console."),
        (false, false) => (StatusCode::BAD_REQUEST, "The sign-in through the identity provider failed."),
    };
    let content = move || {
        html! {
            <h1>"Sign in to the console"</h1>
            <ResultNotice tone=Tone::Danger title="You are not signed in">
                {message} " An administrator can find the cause under Activity."
            </ResultNotice>
            <dl class="auth-details">
                <dt>"Reason"</dt> <dd><code>{reason}</code></dd>
                <dt>"Reference"</dt> <dd><code>{reference.to_string()}</code></dd>
            </dl>
            <div class="auth-actions"><a class="button primary" href=paths::SIGN_IN>"Back to sign-in"</a></div>
        }
    };
    Page::new("Sign in", content).status(status)
}
