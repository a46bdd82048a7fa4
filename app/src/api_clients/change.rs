//! Changing an API client's role, and deleting it.

use axum::{extract::Form, response::Response};
use jargate_service::{ApiClient, Role};
use leptos::prelude::*;

use super::{BACK, DELETE, ROLE};
use crate::{
    administrators::role::{Chosen, RoleChoices},
    console::{Done, Failure, Id, Page, Session, paths, settle},
    ui::{Confirm, FormPage, Problems},
};

pub(super) async fn ask_role(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let client = session.service.api_client(&session.actor, &id).await?;
    Ok(role_page(&client, client.role, Problems::default()))
}

pub(super) async fn set_role(session: Session, Id { id }: Id, chosen: Form<Chosen>) -> Result<Response, Failure> {
    let (client, role) = (session.service.api_client(&session.actor, &id).await?, chosen.role);
    let saved = session.service.set_api_client_role(session.admin()?, &id, role).await;
    let done = saved.map(|()| Done::new(paths::API_CLIENTS, format!("{} is an {role}.", client.name)));
    settle(done, |problems| role_page(&client, role, problems))
}

fn role_page(client: &ApiClient, role: Role, problems: Problems) -> Page {
    let (title, action) = (format!("Change the role of {}", client.name), paths::with_id(ROLE, &client.client_id));
    Page::new("Change role", move || {
        view! {
            <FormPage title description="It holds from this client's next call." back=BACK action problems
                submit="Change role">
                <RoleChoices role />
            </FormPage>
        }
    })
}

pub(super) async fn confirm_delete(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let losses = vec![
        format!("Whatever calls the API as {id} is refused at once."),
        "The changes that it made stay in the activity log.".to_owned(),
    ];
    Ok(Page::new("Delete API client", move || {
        view! {
            <Confirm title=format!("Delete {name}?") losses action=paths::with_id(DELETE, &id) verb="Delete API client"
                cancel=paths::API_CLIENTS />
        }
    }))
}

pub(super) async fn delete(session: Session, Id { id }: Id) -> Result<Done, Failure> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    session.service.delete_api_client(session.admin()?, &id).await?;
    Ok(Done::new(paths::API_CLIENTS, format!("{name} was deleted.")))
}
