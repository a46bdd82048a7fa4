//! Adding a user.

use axum::{extract::Form, response::Response};
use jargate_oauth::FieldErrors;
use jargate_service::UserFields;
use serde::Deserialize;

use super::draft::{Draft, DraftFields, form_errors};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{FormErrors, FormPage, NewPassword},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AddForm {
    password: String,
    #[serde(flatten)]
    draft: Draft,
}

pub(super) async fn show() -> Page {
    page(Draft::default(), FormErrors::default())
}

pub(super) async fn submit(
    session: ConsoleSession,
    Form(AddForm { password, draft }): Form<AddForm>,
) -> Result<Response, PageError> {
    let blank = UserFields::default();
    let mut body = blank.changes_to(&draft.applied_to(&blank));
    body.insert("password".to_owned(), password.into());
    let added = session.service.user_directory().create(session.admin()?, body).await;
    let redirect =
        added.map(|it| FlashRedirect::new(paths::USERS, format!("{} was added, and can sign in now.", it.user.name)));
    respond_to_form(redirect, |errors: FieldErrors| page(draft, form_errors(&errors)))
}

fn page(draft: Draft, errors: FormErrors) -> Page {
    let description = "A user can sign in to every Web client that is not limited to other groups.";
    Page::new("Add user", move || {
        html! {
            <FormPage title="Add user" description back=paths::BACK_TO_USERS action=paths::NEW_USER errors
                submit="Add user">
                <DraftFields draft><NewPassword label="Password" /></DraftFields>
            </FormPage>
        }
    })
}
