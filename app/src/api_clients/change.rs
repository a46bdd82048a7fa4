//! Changing an API client's role, and deleting it.

use axum::{extract::Form, response::Response};
use jargate_service::ApiClient;

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, FormErrors, FormPage, RoleFields, RoleForm},
};

pub(super) async fn show_role(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let client = session.service.api_client(&session.actor, &id).await?;
    Ok(role_page(&client, RoleForm::of(client.role), FormErrors::default()))
}

pub(super) async fn set_role(
    session: ConsoleSession,
    Id { id }: Id,
    Form(form): Form<RoleForm>,
) -> Result<Response, PageError> {
    let (client, role) = (session.service.api_client(&session.actor, &id).await?, form.role);
    let saved = session.service.edit_api_client_role(session.admin()?, &id, form.to_edit()).await;
    let redirect = saved.map(|()| FlashRedirect::new(paths::API_CLIENTS, format!("{} is an {role}.", client.name)));
    respond_to_form(redirect, |errors| role_page(&client, form.after(&errors, client.role), errors))
}

fn role_page(client: &ApiClient, form: RoleForm, errors: FormErrors) -> Page {
    let (title, action) =
        (format!("Change the role of {}", client.name), paths::with_id(paths::API_CLIENT_ROLE, &client.client_id));
    Page::new("Change role", move || {
        html! {
            <FormPage title description="It applies from this client's next call."
                back=paths::BACK_TO_API_CLIENTS action errors submit="Change role">
                <RoleFields form />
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
