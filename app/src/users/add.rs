//! Adding a user.

use axum::{extract::Form, response::Response};
use jargate_service::NewUser;
use leptos::prelude::*;
use serde::Deserialize;

use super::{BACK, NEW, detail::EmailField};
use crate::{
    console::{Done, Failure, Page, Session, paths, settle},
    ui::{FormPage, NewPassword, Problems, TextField},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    name: String,
    email: String,
    password: String,
}

pub(super) async fn show() -> Page {
    page(Draft::default(), Problems::default())
}

pub(super) async fn submit(session: Session, Form(draft): Form<Draft>) -> Result<Response, Failure> {
    let new = NewUser { name: &draft.name, email: &draft.email, password: &draft.password };
    let added = session.service.create_user(session.admin()?, new).await;
    let done = added.map(|user| Done::new(paths::USERS, format!("{} was added, and can sign in now.", user.name)));
    settle(done, |problems| page(draft, problems))
}

fn page(Draft { name, email, .. }: Draft, problems: Problems) -> Page {
    Page::new("Add user", move || {
        view! {
            <FormPage title="Add user" description="A user can sign in to every Web client." back=BACK action=NEW
                problems submit="Add user">
                <TextField name="name" label="Username" value=name required=true
                    hint="They sign in with it. It cannot be changed later." />
                <EmailField email />
                <NewPassword label="Password" />
            </FormPage>
        }
    })
}
