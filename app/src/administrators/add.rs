//! Adding an administrator.

use axum::{extract::Form, response::Response};
use jargate_service::Role;
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    BACK, NEW,
    role::{self, RoleChoices},
};
use crate::{
    console::{Done, Failure, Page, Session, paths, settle},
    ui::{FormPage, NewPassword, Problems, TextField},
};

#[derive(Deserialize)]
pub(super) struct Draft {
    name: String,
    password: String,
    #[serde(deserialize_with = "role::by_name")]
    role: Role,
}

pub(super) async fn show() -> Page {
    page(String::new(), Role::Operator, Problems::default())
}

pub(super) async fn submit(session: Session, Form(draft): Form<Draft>) -> Result<Response, Failure> {
    let Draft { name, password, role } = draft;
    let added = session.service.create_administrator(session.admin()?, &name, &password, role).await;
    let done = added.map(|it| Done::new(paths::ADMINISTRATORS, format!("{} was added as an {role}.", it.name)));
    settle(done, |problems| page(name, role, problems))
}

fn page(name: String, role: Role, problems: Problems) -> Page {
    Page::new("Add administrator", move || {
        view! {
            <FormPage title="Add administrator" description="They can change their password after they have signed in."
                back=BACK action=NEW problems submit="Add administrator">
                <TextField name="name" label="Username" value=name required=true />
                <NewPassword label="Password" />
                <RoleChoices role />
            </FormPage>
        }
    })
}
