//! Deleting a previous key before it expires.

use jargate_service::{Error, KeyPurpose};

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths},
    ui::Confirm,
};

pub(super) async fn confirm(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let purpose = purpose_of(&session, &id).await?;
    let effect = match purpose {
        KeyPurpose::Signing => "Tokens that it signed no longer verify, even if they have not expired.",
        KeyPurpose::Encryption => "Request objects that are still encrypted to it are refused.",
    };
    let consequences = vec![
        format!("The key {id} is destroyed, and cannot be restored."),
        effect.to_owned(),
        "Do this if the key may have leaked. Otherwise Jargate deletes it when it is no longer needed.".to_owned(),
    ];
    Ok(Page::new("Delete key", move || {
        html! {
            <Confirm title=format!("Delete this {purpose} key?") consequences
                action=paths::with_id(paths::DELETE_KEY, &id) submit="Delete key" cancel=tab(purpose) />
        }
    }))
}

pub(super) async fn submit(session: ConsoleSession, Id { id }: Id) -> Result<FlashRedirect, PageError> {
    let purpose = purpose_of(&session, &id).await?;
    session.service.delete_previous_key(session.admin()?, &id).await?;
    Ok(FlashRedirect::new(tab(purpose), "The key was deleted."))
}

async fn purpose_of(session: &ConsoleSession, kid: &str) -> Result<KeyPurpose, Error> {
    let keys = session.service.server_keys(&session.actor).await?.keys;
    keys.iter().find(|key| key.kid == kid).map(|key| key.purpose).ok_or(Error::NotFound("key"))
}

fn tab(purpose: KeyPurpose) -> &'static str {
    match purpose {
        KeyPurpose::Signing => paths::SIGNING_KEYS,
        KeyPurpose::Encryption => paths::TOKEN_ENCRYPTION,
    }
}
