//! Adding an administrator.

use axum::{extract::Form, response::Response};
use jargate_service::Role;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{FormErrors, FormPage, NewPassword, RoleChoices, TextField, role_by_name},
};

#[derive(Deserialize)]
pub(super) struct Draft {
    name: String,
    password: String,
    #[serde(deserialize_with = "role_by_name")]
    role: Role,
}

pub(super) async fn show() -> Page {
    page(String::new(), Role::Operator, FormErrors::default())
}

pub(super) async fn submit(session: ConsoleSession, Form(draft): Form<Draft>) -> Result<Response, PageError> {
    let Draft { name, password, role } = draft;
    let added = session.service.create_administrator(session.admin()?, &name, &password, role).await;
    let redirect =
        added.map(|it| FlashRedirect::new(paths::ADMINISTRATORS, format!("{} was added as an {role}.", it.name)));
    respond_to_form(redirect, |errors| page(name, role, errors))
}

fn page(name: String, role: Role, errors: FormErrors) -> Page {
    Page::new("Add administrator", move || {
        html! {
            <FormPage title="Add administrator" description="They can change their password after they have signed in."
                back=paths::BACK_TO_ADMINISTRATORS action=paths::NEW_ADMINISTRATOR errors submit="Add administrator">
                <TextField name="name" label="Username" value=name required=true />
                <NewPassword label="Password" />
                <RoleChoices role />
            </FormPage>
        }
    })
}
