//! The one-time link that creates the first administrator.

use axum::{
    Extension,
    extract::{self, Query, State},
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_extra::extract::CookieJar;
use jargate_service::{Caller, Error, Service};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{FlashRedirect, Page, PageError, paths, respond_to_form, session_cookie},
    ui::{Form, FormErrors, NewPassword, TextField},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SetupQuery {
    token: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct FirstAdministrator {
    token: String,
    name: String,
    password: String,
}

pub(super) async fn show(
    State(service): State<Service>,
    Query(SetupQuery { token }): Query<SetupQuery>,
) -> Result<Page, PageError> {
    match service.check_setup_token(&token).await {
        Ok(()) => Ok(page(token, String::new(), FormErrors::default())),
        Err(Error::Unauthorized) => Ok(expired_link_page()),
        Err(error) => Err(error.into()),
    }
}

pub(super) async fn submit(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    extract::Form(FirstAdministrator { token, name, password }): extract::Form<FirstAdministrator>,
) -> Result<Response, PageError> {
    let created = service.complete_setup(&token, &name, &password, &caller).await;
    if let Err(Error::Unauthorized) = created {
        return Ok(expired_link_page().into_response());
    }
    let redirect = FlashRedirect::new(paths::CLIENTS, "Your account is ready, and you are signed in.");
    let signed_in = created.map(|session| (jar.add(session_cookie(&service, session)), redirect));
    respond_to_form(signed_in, |errors| page(token, name, errors))
}

fn page(token: String, name: String, errors: FormErrors) -> Page {
    Page::new("Set up", move || {
        view! {
            <h1>"Create the first administrator"</h1>
            <p class="auth-lead">"This account manages Jargate. You can add others later."</p>
            <Form action=paths::SETUP errors failure="The account was not created" for_everyone=true>
                <input type="hidden" name="token" value=token />
                <TextField name="name" label="Username" value=name autocomplete="username" required=true
                    autofocus=true />
                <NewPassword label="Password" />
                <div class="auth-actions"><button class="button primary">"Create administrator"</button></div>
            </Form>
        }
    })
}

fn expired_link_page() -> Page {
    let content = || {
        view! {
            <h1>"This setup link no longer works"</h1>
            <p class="auth-lead">
                "It has been used or has expired. While there is no administrator, Jargate prints a new link every \
                 time it starts."
            </p>
            <a class="button" href=paths::SIGN_IN>"Go to sign in"</a>
        }
    };
    Page::new("Set up", content).status(StatusCode::FORBIDDEN)
}
