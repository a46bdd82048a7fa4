//! Changing an administrator's role or password.

use axum::{extract::Form, response::Response};
use serde::Deserialize;

use super::find::Account;
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{FormErrors, FormPage, NewPassword, RoleFields, RoleForm},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct PasswordForm {
    password: String,
}

pub(super) async fn show_role(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let account = Account::find(&session, id).await?;
    Ok(role_page(&account, RoleForm::of(account.stored.role), FormErrors::default()))
}

pub(super) async fn set_role(
    session: ConsoleSession,
    id: Id,
    Form(form): Form<RoleForm>,
) -> Result<Response, PageError> {
    let account = Account::find(&session, id).await?;
    let role = form.role;
    let saved = session.service.edit_administrator_role(session.admin()?, account.stored.id, form.to_edit()).await;
    let redirect =
        saved.map(|()| FlashRedirect::new(paths::ADMINISTRATORS, format!("{} is an {role}.", account.stored.name)));
    respond_to_form(redirect, |errors| role_page(&account, form.after(&errors, account.stored.role), errors))
}

fn role_page(account: &Account, form: RoleForm, errors: FormErrors) -> Page {
    let (title, action) =
        (format!("Change the role of {}", account.stored.name), account.url(paths::ADMINISTRATOR_ROLE));
    let description = if account.is_own {
        "This is your own account. As an Operator you cannot change it back."
    } else {
        "It applies at once, also where they are signed in."
    };
    Page::new("Change role", move || {
        html! {
            <FormPage title description back=paths::BACK_TO_ADMINISTRATORS action errors submit="Change role">
                <RoleFields form />
            </FormPage>
        }
    })
}

pub(super) async fn show_password(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    Ok(password_page(&Account::find(&session, id).await?, FormErrors::default()))
}

pub(super) async fn reset_password(
    session: ConsoleSession,
    id: Id,
    reset: Form<PasswordForm>,
) -> Result<Response, PageError> {
    let account = Account::find(&session, id).await?;
    let saved =
        session.service.reset_administrator_password(session.admin()?, account.stored.id, &reset.password).await;
    let redirect = saved
        .map(|()| FlashRedirect::new(paths::ADMINISTRATORS, format!("{} has a new password.", account.stored.name)));
    respond_to_form(redirect, |errors| password_page(&account, errors))
}

fn password_page(account: &Account, errors: FormErrors) -> Page {
    let (title, action) =
        (format!("Reset the password of {}", account.stored.name), account.url(paths::ADMINISTRATOR_PASSWORD));
    let description = if account.is_own {
        "You are signed out of every browser but this one."
    } else {
        "They are signed out of every browser."
    };
    Page::new("Reset password", move || {
        html! {
            <FormPage title description back=paths::BACK_TO_ADMINISTRATORS action errors submit="Reset password">
                <NewPassword label="New password" />
            </FormPage>
        }
    })
}
