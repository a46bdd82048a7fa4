//! Deleting a previous key before its time.

use jargate_service::{Error, KeyPurpose};
use leptos::prelude::*;

use super::DELETE;
use crate::{
    console::{Done, Failure, Id, Page, Session, paths},
    ui::Confirm,
};

pub(super) async fn confirm(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let purpose = purpose_of(&session, &id).await?;
    let effect = match purpose {
        KeyPurpose::Signing => "Tokens that it signed no longer verify, even if they have not expired.",
        KeyPurpose::Encryption => "Request objects that are still encrypted to it are refused.",
    };
    let losses = vec![
        format!("The key {id} is destroyed, and cannot be brought back."),
        effect.to_owned(),
        "Do this if the key may have leaked. Otherwise Jargate deletes it when it is no longer needed.".to_owned(),
    ];
    Ok(Page::new("Delete key", move || {
        view! {
            <Confirm title=format!("Delete this {purpose} key?") losses action=paths::with_id(DELETE, &id)
                verb="Delete key" cancel=tab(purpose) />
        }
    }))
}

pub(super) async fn submit(session: Session, Id { id }: Id) -> Result<Done, Failure> {
    let purpose = purpose_of(&session, &id).await?;
    session.service.delete_previous_key(session.admin()?, &id).await?;
    Ok(Done::new(tab(purpose), "The key was deleted."))
}

async fn purpose_of(session: &Session, kid: &str) -> Result<KeyPurpose, Error> {
    let keys = session.service.server_keys(&session.actor).await?.keys;
    keys.iter().find(|key| key.kid == kid).map(|key| key.purpose).ok_or(Error::NotFound("key"))
}

fn tab(purpose: KeyPurpose) -> &'static str {
    match purpose {
        KeyPurpose::Signing => paths::SIGNING_KEYS,
        KeyPurpose::Encryption => paths::TOKEN_ENCRYPTION,
    }
}
