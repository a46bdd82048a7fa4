//! Adding a user.

use axum::{extract::Form, response::Response};
use jargate_service::NewUser;
use leptos::prelude::*;
use serde::Deserialize;

use super::fields::EmailField;
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{FormErrors, FormPage, NewPassword, TextField},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    name: String,
    email: String,
    password: String,
}

pub(super) async fn show() -> Page {
    page(Draft::default(), FormErrors::default())
}

pub(super) async fn submit(session: ConsoleSession, Form(draft): Form<Draft>) -> Result<Response, PageError> {
    let new = NewUser { name: &draft.name, email: &draft.email, password: &draft.password };
    let added = session.service.create_user(session.admin()?, new).await;
    let redirect =
        added.map(|user| FlashRedirect::new(paths::USERS, format!("{} was added, and can sign in now.", user.name)));
    respond_to_form(redirect, |errors| page(draft, errors))
}

fn page(Draft { name, email, .. }: Draft, errors: FormErrors) -> Page {
    Page::new("Add user", move || {
        view! {
            <FormPage title="Add user" description="A user can sign in to every Web client." back=paths::BACK_TO_USERS
                action=paths::NEW_USER errors submit="Add user">
                <TextField name="name" label="Username" value=name required=true
                    hint="They sign in with it. It cannot be changed later." />
                <EmailField email />
                <NewPassword label="Password" />
            </FormPage>
        }
    })
}
