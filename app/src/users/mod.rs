//! Users: the people who sign in to Web clients.

mod add;
mod consents;
mod detail;
mod list;
mod standing;

use jargate_service::{Error, UserDetails};
use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    console::{Id, Route, Session, paths},
    ui::{Badge, Tone},
};

const NEW: &str = "/admin/users/new";
const USER: &str = "/admin/users/edit";
const RESET_PASSWORD: &str = "/admin/users/reset-password";
const END_SESSIONS: &str = "/admin/users/end-sessions";
const WITHDRAW: &str = "/admin/users/withdraw-consent";
const DISABLE: &str = "/admin/users/disable";
const ENABLE: &str = "/admin/users/enable";
const DELETE: &str = "/admin/users/delete";

const BACK: (&str, &str) = ("Users", paths::USERS);

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::USERS, list::show),
        Route::get(NEW, add::show).admins_only(),
        Route::post(NEW, add::submit),
        Route::get(USER, detail::show),
        Route::post(USER, detail::save_email),
        Route::get(WITHDRAW, consents::confirm_withdrawal).admins_only(),
        Route::post(WITHDRAW, consents::withdraw),
        Route::get(RESET_PASSWORD, standing::ask_password).admins_only(),
        Route::post(RESET_PASSWORD, standing::reset_password),
        Route::get(END_SESSIONS, standing::confirm_end_sessions).admins_only(),
        Route::post(END_SESSIONS, standing::end_sessions),
        Route::get(DISABLE, standing::confirm_disable).admins_only(),
        Route::post(DISABLE, standing::disable),
        Route::post(ENABLE, standing::enable),
        Route::get(DELETE, standing::confirm_delete).admins_only(),
        Route::post(DELETE, standing::delete),
    ]
}

/// The address of a user's page.
pub(crate) fn user_url(id: Uuid) -> String {
    at(USER, id)
}

fn at(path: &str, id: Uuid) -> String {
    paths::with_id(path, &id.to_string())
}

async fn find(session: &Session, Id { id }: Id) -> Result<UserDetails, Error> {
    session.service.user(&session.actor, id.parse().map_err(|_| Error::NotFound("user"))?).await
}

#[component]
fn StatusBadge(enabled: bool) -> impl IntoView {
    let (tone, text) = if enabled { (Tone::Success, "Enabled") } else { (Tone::Neutral, "Disabled") };
    view! { <Badge tone>{text}</Badge> }
}
