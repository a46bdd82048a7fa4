//! Deleting an identity provider.

use axum::response::Response;
use jargate_oauth::{FieldErrors, IdentityProvider};

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, ErrorNotice},
};

const CONSEQUENCES: [&str; 3] = [
    "Its settings and its client secret are deleted.",
    "Everyone who signed in through it is signed out, also of the console, and their tokens are revoked.",
    "Its users stay under Users. They can sign in again only through a provider with the same issuer.",
];

pub(super) async fn confirm(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    Ok(page(session.service.identity_providers().get(&session.actor, &id).await?.settings, FieldErrors::default()))
}

pub(super) async fn submit(session: ConsoleSession, Id { id }: Id) -> Result<Response, PageError> {
    let providers = session.service.identity_providers();
    let provider = providers.get(&session.actor, &id).await?.settings;
    let deleted = providers.delete(session.admin()?, &id).await;
    let redirect = deleted.map(|()| FlashRedirect::new(paths::PROVIDERS, format!("{} was deleted.", provider.name)));
    respond_to_form(redirect, |errors| page(provider, errors))
}

fn page(IdentityProvider { id, name, .. }: IdentityProvider, errors: FieldErrors) -> Page {
    Page::new("Delete identity provider", move || {
        html! {
            <Confirm title=format!("Delete {name}?") consequences=CONSEQUENCES.map(String::from).to_vec()
                action=paths::with_id(paths::DELETE_PROVIDER, &id) submit="Delete identity provider"
                cancel=paths::PROVIDERS>
                <ErrorNotice title="The provider was not deleted" errors />
            </Confirm>
        }
    })
}
