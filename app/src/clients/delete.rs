//! Deleting a client.

use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths},
    ui::{Confirm, Notice, Tone, pluralize},
};

pub(super) async fn confirm(
    ConsoleSession { service, actor, .. }: ConsoleSession,
    Id { id }: Id,
) -> Result<Page, PageError> {
    let client = service.client(&actor, &id).await?.client;
    let traffic = service.readiness(&actor, &id).await?.total();
    let accepted = traffic.signed + traffic.plain;
    let consequences = vec![
        format!("Nobody can sign in to the application with the client ID {id} any more."),
        "Its settings, secret and keys are deleted, and cannot be restored.".to_owned(),
        "Its grants end, and the consents that users gave it are withdrawn.".to_owned(),
        "Its events and their evidence stay in the activity log.".to_owned(),
    ];
    Ok(Page::new("Delete Web client", move || {
        let in_use = (accepted > 0).then(|| {
            let usage = format!("It made {} in the last 7 days.", pluralize(accepted, "accepted request"));
            html! { <Notice tone=Tone::Warning title="This client is in use">{usage}</Notice> }
        });
        html! {
            <Confirm title=format!("Delete {}?", client.name) consequences
                action=paths::with_id(paths::DELETE_CLIENT, &id)
                submit="Delete Web client" cancel=paths::with_id(paths::EDIT_CLIENT, &id)>
                {in_use}
            </Confirm>
        }
    }))
}

pub(super) async fn submit(session: ConsoleSession, Id { id }: Id) -> Result<FlashRedirect, PageError> {
    let name = session.service.client(&session.actor, &id).await?.client.name;
    session.service.delete_client(session.admin()?, &id).await?;
    Ok(FlashRedirect::new(paths::CLIENTS, format!("{name} was deleted.")))
}
