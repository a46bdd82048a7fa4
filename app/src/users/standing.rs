//! The steps that take a user's access away or give it back.

use axum::{extract::Form, response::Response};
use jargate_service::{User, UserDetails};
use leptos::prelude::*;
use serde::Deserialize;

use super::{BACK, DELETE, DISABLE, END_SESSIONS, RESET_PASSWORD, at, find, user_url};
use crate::{
    console::{Done, Failure, Id, Page, Session, paths, settle},
    ui::{Confirm, FormPage, NewPassword, Problems, counted},
};

const ACCESS_ENDS: &str = "They are signed out everywhere, and the tokens that clients hold for them are revoked.";

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Reset {
    password: String,
}

pub(super) async fn ask_password(session: Session, id: Id) -> Result<Page, Failure> {
    Ok(password_page(find(&session, id).await?.user, Problems::default()))
}

pub(super) async fn reset_password(session: Session, id: Id, reset: Form<Reset>) -> Result<Response, Failure> {
    let user = find(&session, id).await?.user;
    let saved = session.service.reset_user_password(session.admin()?, user.id, &reset.password).await;
    let done = saved.map(|()| Done::new(user_url(user.id), format!("{} has a new password.", user.name)));
    settle(done, |problems| password_page(user, problems))
}

fn password_page(User { id, name, .. }: User, problems: Problems) -> Page {
    Page::new("Reset password", move || {
        view! {
            <FormPage title=format!("Reset the password of {name}") back=BACK action=at(RESET_PASSWORD, id) problems
                description=ACCESS_ENDS submit="Reset password" cancel=user_url(id)>
                <NewPassword label="New password" />
            </FormPage>
        }
    })
}

pub(super) async fn confirm_end_sessions(session: Session, id: Id) -> Result<Page, Failure> {
    let UserDetails { user, sessions, .. } = find(&session, id).await?;
    let signed_out = match sessions {
        0 => "They are not signed in anywhere at the moment.".to_owned(),
        _ => format!("They are signed out of {}.", counted(sessions, "browser")),
    };
    let losses = [&signed_out, "The tokens that clients hold for them stay valid."];
    Ok(confirmation(&user, "End the sessions of", "End sessions", END_SESSIONS, &losses))
}

pub(super) async fn end_sessions(session: Session, id: Id) -> Result<Done, Failure> {
    let user = find(&session, id).await?.user;
    session.service.end_user_sessions(session.admin()?, user.id).await?;
    Ok(Done::new(user_url(user.id), format!("{} is signed out everywhere.", user.name)))
}

pub(super) async fn confirm_disable(session: Session, id: Id) -> Result<Page, Failure> {
    let user = find(&session, id).await?.user;
    let losses = ["They cannot sign in until you enable them again.", ACCESS_ENDS];
    Ok(confirmation(&user, "Disable", "Disable user", DISABLE, &losses))
}

pub(super) async fn disable(session: Session, id: Id) -> Result<Done, Failure> {
    set_enabled(session, id, false).await
}

pub(super) async fn enable(session: Session, id: Id) -> Result<Done, Failure> {
    set_enabled(session, id, true).await
}

async fn set_enabled(session: Session, id: Id, enabled: bool) -> Result<Done, Failure> {
    let user = find(&session, id).await?.user;
    session.service.set_user_enabled(session.admin()?, user.id, enabled).await?;
    Ok(Done::new(user_url(user.id), format!("{} is {}.", user.name, if enabled { "enabled" } else { "disabled" })))
}

pub(super) async fn confirm_delete(session: Session, id: Id) -> Result<Page, Failure> {
    let user = find(&session, id).await?.user;
    let losses = [
        "The account and its consents are deleted, and cannot be brought back.",
        ACCESS_ENDS,
        "A new user with the same name gets another subject, so clients take them for someone else.",
        "Their events stay in the activity log.",
    ];
    Ok(confirmation(&user, "Delete", "Delete user", DELETE, &losses))
}

pub(super) async fn delete(session: Session, id: Id) -> Result<Done, Failure> {
    let user = find(&session, id).await?.user;
    session.service.delete_user(session.admin()?, user.id).await?;
    Ok(Done::new(paths::USERS, format!("{} was deleted.", user.name)))
}

fn confirmation(user: &User, question: &str, verb: &'static str, path: &str, losses: &[&str]) -> Page {
    let losses = losses.iter().copied().map(String::from).collect();
    let (title, action, cancel) = (format!("{question} {}?", user.name), at(path, user.id), user_url(user.id));
    Page::new(verb, move || view! { <Confirm title losses action verb cancel /> })
}
