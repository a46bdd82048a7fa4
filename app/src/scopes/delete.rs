//! Deleting a scope.

use axum::response::Response;
use jargate_oauth::FieldErrors;

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, ErrorNotice},
};

pub(super) async fn confirm(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    Ok(page(session.service.scope(&session.actor, &id).await?.scope_id, FieldErrors::default()))
}

pub(super) async fn submit(session: ConsoleSession, Id { id }: Id) -> Result<Response, PageError> {
    let deleted = session.service.delete_scope(session.admin()?, &id).await;
    let redirect = deleted.map(|()| FlashRedirect::new(paths::SCOPES, format!("The scope {id} was deleted.")));
    respond_to_form(redirect, |errors| page(id, errors))
}

fn page(id: String, errors: FieldErrors) -> Page {
    let consequences = vec![
        "The scope is deleted with its descriptions in every language.".to_owned(),
        "It can no longer be given to a Web client.".to_owned(),
    ];
    Page::new("Delete scope", move || {
        html! {
            <Confirm title=format!("Delete the scope {id}?") consequences
                action=paths::with_id(paths::DELETE_SCOPE, &id) submit="Delete scope" cancel=paths::SCOPES>
                <ErrorNotice title="The scope was not deleted" errors />
            </Confirm>
        }
    })
}
