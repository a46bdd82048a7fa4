//! Deleting a scope.

use axum::response::Response;
use jargate_oauth::FieldErrors;
use leptos::prelude::*;

use super::DELETE;
use crate::{
    console::{Done, Failure, Id, Page, Session, paths, settle},
    ui::{Confirm, Refused},
};

pub(super) async fn confirm(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    Ok(page(session.service.scope(&session.actor, &id).await?.scope_id, FieldErrors::default()))
}

pub(super) async fn submit(session: Session, Id { id }: Id) -> Result<Response, Failure> {
    let deleted = session.service.delete_scope(session.admin()?, &id).await;
    let done = deleted.map(|()| Done::new(paths::SCOPES, format!("The scope {id} was deleted.")));
    settle(done, |errors| page(id, errors))
}

fn page(id: String, errors: FieldErrors) -> Page {
    let losses = vec![
        "The scope is deleted with its descriptions in every language.".to_owned(),
        "It can no longer be given to a Web client.".to_owned(),
    ];
    Page::new("Delete scope", move || {
        view! {
            <Confirm title=format!("Delete the scope {id}?") losses action=paths::with_id(DELETE, &id)
                verb="Delete scope" cancel=paths::SCOPES>
                <Refused title="The scope was not deleted" errors />
            </Confirm>
        }
    })
}
