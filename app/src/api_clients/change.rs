//! Changing an API client's role, and deleting it.

use axum::{extract::Form, response::Response};
use jargate_service::{ApiClient, Role};

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, FormErrors, FormPage, RoleChoices, RoleForm},
};

pub(super) async fn show_role(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let client = session.service.api_client(&session.actor, &id).await?;
    Ok(role_page(&client, client.role, FormErrors::default()))
}

pub(super) async fn set_role(
    session: ConsoleSession,
    Id { id }: Id,
    chosen: Form<RoleForm>,
) -> Result<Response, PageError> {
    let (client, role) = (session.service.api_client(&session.actor, &id).await?, chosen.role);
    let saved = session.service.set_api_client_role(session.admin()?, &id, role).await;
    let redirect = saved.map(|()| FlashRedirect::new(paths::API_CLIENTS, format!("{} is an {role}.", client.name)));
    respond_to_form(redirect, |errors| role_page(&client, role, errors))
}

fn role_page(client: &ApiClient, role: Role, errors: FormErrors) -> Page {
    let (title, action) =
        (format!("Change the role of {}", client.name), paths::with_id(paths::API_CLIENT_ROLE, &client.client_id));
    Page::new("Change role", move || {
        html! {
            <FormPage title description="It applies from this client's next call."
                back=paths::BACK_TO_API_CLIENTS action errors submit="Change role">
                <RoleChoices role />
            </FormPage>
        }
    })
}

pub(super) async fn confirm_delete(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let consequences = vec![
        format!("Anything that calls the API as {id} is refused at once."),
        "The changes that it made stay in the activity log.".to_owned(),
    ];
    Ok(Page::new("Delete API client", move || {
        html! {
            <Confirm title=format!("Delete {name}?") consequences action=paths::with_id(paths::DELETE_API_CLIENT, &id)
                submit="Delete API client" cancel=paths::API_CLIENTS />
        }
    }))
}

pub(super) async fn delete(session: ConsoleSession, Id { id }: Id) -> Result<FlashRedirect, PageError> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    session.service.delete_api_client(session.admin()?, &id).await?;
    Ok(FlashRedirect::new(paths::API_CLIENTS, format!("{name} was deleted.")))
}
