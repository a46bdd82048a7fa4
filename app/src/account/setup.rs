//! The one-time token, in a link or pasted, that creates the first administrator.

use axum::{
    Extension,
    extract::{self, Query, State},
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::FieldErrors;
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

/// Where the form gets its token from.
enum Token {
    Hidden(String),
    /// The administrator pastes it, so that it is in no URL that a proxy could log.
    Field(String),
}

/// The link must not reach a proxy's log as the `Referer` of the page's own requests either.
pub(super) async fn show(
    State(service): State<Service>,
    Query(SetupQuery { token }): Query<SetupQuery>,
) -> impl IntoResponse {
    ([(header::REFERRER_POLICY, "strict-origin")], first_page(&service, token).await)
}

async fn first_page(service: &Service, token: String) -> Result<Page, PageError> {
    if token.is_empty() && service.needs_setup().await? {
        return Ok(page(Token::Field(token), String::new(), FormErrors::default()));
    }
    match service.check_setup_token(&token).await {
        Ok(()) => Ok(page(Token::Hidden(token), String::new(), FormErrors::default())),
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
    let created = service.complete_setup(token.trim(), &name, &password, &caller).await;
    if let Err(Error::Unauthorized) = created {
        if !service.needs_setup().await? {
            return Ok(expired_link_page().into_response());
        }
        let errors = FieldErrors::of("token", "This token is wrong or has expired. Restart Jargate for a new one");
        return Ok(page(Token::Field(token), name, errors.into()).status(StatusCode::FORBIDDEN).into_response());
    }
    let redirect = FlashRedirect::new(paths::HOME, "Your account is ready, and you are signed in.");
    let signed_in = created.map(|session| (jar.add(session_cookie(&service, session)), redirect));
    respond_to_form(signed_in, |errors| page(Token::Hidden(token), name, errors))
}

fn page(token: Token, name: String, errors: FormErrors) -> Page {
    Page::new("Set up", move || {
        let autofocus = matches!(token, Token::Hidden(_));
        let token = move || match token {
            Token::Hidden(token) => html! { <input type="hidden" name="token" value=token /> },
            Token::Field(token) => html! {
                <TextField name="token" label="Setup token" value=token mono=true required=true autofocus=true
                    hint="The part after token= in the link that Jargate printed when it started." />
            },
        };
        html! {
            <h1>"Create the first administrator"</h1>
            <p class="auth-lead">"This account manages Jargate. You can add others later."</p>
            <Form action=paths::SETUP errors failure="The account was not created" for_everyone=true>
                {token()}
                <TextField name="name" label="Username" value=name autocomplete="username" required=true autofocus />
                <NewPassword label="Password" />
                <div class="auth-actions"><button class="button primary">"Create administrator"</button></div>
            </Form>
        }
    })
}

fn expired_link_page() -> Page {
    let content = || {
        html! {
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
