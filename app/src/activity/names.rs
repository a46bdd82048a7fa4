//! The client and the user that events are about. Either may be gone, or never have existed.

use jargate_service::{Error, Event};
use leptos::prelude::*;
use uuid::Uuid;

use super::labels;
use crate::{
    console::{ConsoleSession, if_found, paths},
    ui::Property,
};

/// Each with its current name, if it has one.
pub(super) struct Names {
    client: Option<(String, Option<String>)>,
    user: Option<(Uuid, Option<String>)>,
    recorded_username: Option<String>,
}

impl Names {
    /// If several users tried to sign in, this is about the last.
    pub(super) async fn of(session: &ConsoleSession, events: &[Event]) -> Result<Self, Error> {
        let recorded_username = events.iter().rev().find_map(|event| labels::detail(&event.details, "username"));
        let mut names = Self { client: None, user: None, recorded_username };
        let client_id = events.iter().find_map(|event| event.client_id.clone());
        let user_id = events.iter().rev().find_map(|event| event.user_id);
        if let Some(id) = client_id {
            let name = if_found(session.service.client(&session.actor, &id).await)?.map(|it| it.client.name);
            names.client = Some((id, name));
        }
        if let Some(id) = user_id {
            names.user = Some((id, current_user_name(session, id).await?));
        }
        Ok(names)
    }

    pub(super) fn properties(self) -> AnyView {
        let client = self.client.map(|(id, name)| html! { <Property term="Client">{client(id, name)}</Property> });
        let recorded = self.recorded_username;
        let user = self.user.map(|(id, name)| html! { <Property term="User">{user(id, name, recorded)}</Property> });
        (client, user).into_any()
    }
}

/// The name of a user, unless they have been deleted.
pub(super) async fn current_user_name(session: &ConsoleSession, id: Uuid) -> Result<Option<String>, Error> {
    Ok(if_found(session.service.user(&session.actor, id).await)?.map(|details| details.user.name))
}

fn client(id: String, name: Option<String>) -> AnyView {
    match name {
        Some(name) => {
            let href = paths::with_id(paths::EDIT_CLIENT, &id);
            html! { <a href=href>{name}</a> " " <code class="muted">{id}</code> }
        }
        None => html! { <code>{id}</code> " " <span class="muted">"(no Web client has this ID)"</span> },
    }
}

fn user(id: Uuid, name: Option<String>, recorded_name: Option<String>) -> AnyView {
    match name {
        Some(name) => html! { <a href=paths::user(id)>{name}</a> },
        None => {
            let name = recorded_name.unwrap_or_else(|| id.to_string());
            html! { {name} " " <span class="muted">"(deleted)"</span> }
        }
    }
}
