//! Resetting a user's password, ending their sessions, and disabling, enabling or deleting them.

use axum::{extract::Form, response::Response};
use jargate_service::{User, UserDetails};
use serde::Deserialize;

use super::find::find;
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, FormErrors, FormPage, NewPassword, pluralize},
};

const ACCESS_ENDS: &str = "They are signed out everywhere, and the tokens that clients hold for them are revoked.";

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct PasswordForm {
    password: String,
}

pub(super) async fn show_password(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    Ok(password_page(find(&session, id).await?.user, FormErrors::default()))
}

pub(super) async fn reset_password(
    session: ConsoleSession,
    id: Id,
    reset: Form<PasswordForm>,
) -> Result<Response, PageError> {
    let user = find(&session, id).await?.user;
    let saved = session.service.reset_user_password(session.admin()?, user.id, &reset.password).await;
    let redirect =
        saved.map(|()| FlashRedirect::new(paths::user(user.id), format!("{} has a new password.", user.name)));
    respond_to_form(redirect, |errors| password_page(user, errors))
}

fn password_page(User { id, name, .. }: User, errors: FormErrors) -> Page {
    Page::new("Reset password", move || {
        html! {
            <FormPage title=format!("Reset the password of {name}") back=paths::BACK_TO_USERS
                action=paths::with_id(paths::RESET_USER_PASSWORD, &id) errors
                description=ACCESS_ENDS submit="Reset password" cancel=paths::user(id)>
                <NewPassword label="New password" />
            </FormPage>
        }
    })
}

pub(super) async fn confirm_end_sessions(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let UserDetails { user, sessions, .. } = find(&session, id).await?;
    let signed_out = match sessions {
        0 => "They are not signed in anywhere at the moment.".to_owned(),
        _ => format!("They are signed out of {}.", pluralize(sessions, "browser")),
    };
    let consequences = [&signed_out, "The tokens that clients hold for them stay valid."];
    Ok(confirmation(&user, "End the sessions of", "End sessions", paths::END_USER_SESSIONS, &consequences))
}

pub(super) async fn end_sessions(session: ConsoleSession, id: Id) -> Result<FlashRedirect, PageError> {
    let user = find(&session, id).await?.user;
    session.service.end_user_sessions(session.admin()?, user.id).await?;
    Ok(FlashRedirect::new(paths::user(user.id), format!("{} is signed out everywhere.", user.name)))
}

pub(super) async fn confirm_disable(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let user = find(&session, id).await?.user;
    let consequences = ["They cannot sign in until you enable them again.", ACCESS_ENDS];
    Ok(confirmation(&user, "Disable", "Disable user", paths::DISABLE_USER, &consequences))
}

pub(super) async fn disable(session: ConsoleSession, id: Id) -> Result<FlashRedirect, PageError> {
    set_enabled(session, id, false).await
}

pub(super) async fn enable(session: ConsoleSession, id: Id) -> Result<FlashRedirect, PageError> {
    set_enabled(session, id, true).await
}

async fn set_enabled(session: ConsoleSession, id: Id, enabled: bool) -> Result<FlashRedirect, PageError> {
    let user = find(&session, id).await?.user;
    session.service.set_user_enabled(session.admin()?, user.id, enabled).await?;
    Ok(FlashRedirect::new(
        paths::user(user.id),
        format!("{} is {}.", user.name, if enabled { "enabled" } else { "disabled" }),
    ))
}

pub(super) async fn confirm_delete(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let user = find(&session, id).await?.user;
    let consequences = [
        "The account and its consents are deleted, and cannot be restored.",
        ACCESS_ENDS,
        "A new user with the same name gets another subject, so clients treat them as a different user.",
        "Their events stay in the activity log.",
    ];
    Ok(confirmation(&user, "Delete", "Delete user", paths::DELETE_USER, &consequences))
}

pub(super) async fn delete(session: ConsoleSession, id: Id) -> Result<FlashRedirect, PageError> {
    let user = find(&session, id).await?.user;
    session.service.delete_user(session.admin()?, user.id).await?;
    Ok(FlashRedirect::new(paths::USERS, format!("{} was deleted.", user.name)))
}

fn confirmation(user: &User, question: &str, submit: &'static str, path: &str, consequences: &[&str]) -> Page {
    let consequences = consequences.iter().copied().map(String::from).collect();
    let (title, action, cancel) =
        (format!("{question} {}?", user.name), paths::with_id(path, &user.id), paths::user(user.id));
    Page::new(submit, move || html! { <Confirm title consequences action submit cancel /> })
}
