//! Changing an administrator's role or password.

use axum::{extract::Form, response::Response};
use jargate_service::Role;
use leptos::prelude::*;
use serde::Deserialize;

use super::{
    Account, BACK, RESET_PASSWORD, ROLE,
    role::{Chosen, RoleChoices},
};
use crate::{
    console::{Done, Failure, Id, Page, Session, paths, settle},
    ui::{FormPage, NewPassword, Problems},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Reset {
    password: String,
}

pub(super) async fn ask_role(session: Session, id: Id) -> Result<Page, Failure> {
    let account = Account::find(&session, id).await?;
    Ok(role_page(&account, account.stored.role, Problems::default()))
}

pub(super) async fn set_role(
    session: Session,
    id: Id,
    Form(Chosen { role }): Form<Chosen>,
) -> Result<Response, Failure> {
    let account = Account::find(&session, id).await?;
    let saved = session.service.set_administrator_role(session.admin()?, account.stored.id, role).await;
    let done = saved.map(|()| Done::new(paths::ADMINISTRATORS, format!("{} is an {role}.", account.stored.name)));
    settle(done, |problems| role_page(&account, role, problems))
}

fn role_page(account: &Account, role: Role, problems: Problems) -> Page {
    let (title, action) = (format!("Change the role of {}", account.stored.name), account.at(ROLE));
    let description = if account.is_own {
        "This is your own account. As an Operator you cannot change it back."
    } else {
        "It holds at once, also where they are signed in."
    };
    Page::new("Change role", move || {
        view! {
            <FormPage title description back=BACK action problems submit="Change role"><RoleChoices role /></FormPage>
        }
    })
}

pub(super) async fn ask_password(session: Session, id: Id) -> Result<Page, Failure> {
    Ok(password_page(&Account::find(&session, id).await?, Problems::default()))
}

pub(super) async fn reset_password(session: Session, id: Id, reset: Form<Reset>) -> Result<Response, Failure> {
    let account = Account::find(&session, id).await?;
    let saved =
        session.service.reset_administrator_password(session.admin()?, account.stored.id, &reset.password).await;
    let done = saved.map(|()| Done::new(paths::ADMINISTRATORS, format!("{} has a new password.", account.stored.name)));
    settle(done, |problems| password_page(&account, problems))
}

fn password_page(account: &Account, problems: Problems) -> Page {
    let (title, action) = (format!("Reset the password of {}", account.stored.name), account.at(RESET_PASSWORD));
    let description = if account.is_own {
        "You are signed out of every browser but this one."
    } else {
        "They are signed out of every browser."
    };
    Page::new("Reset password", move || {
        view! {
            <FormPage title description back=BACK action problems submit="Reset password">
                <NewPassword label="New password" />
            </FormPage>
        }
    })
}
