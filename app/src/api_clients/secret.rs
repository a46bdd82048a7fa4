//! The page with an API client's secrets.

use jargate_service::ClientKind;

use crate::{
    console::{ConsoleSession, Id, Page, PageError, paths},
    ui::{PageHeader, SecretsPanel},
};

pub(super) async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let status = session.service.client_secrets().status(&session.actor, ClientKind::Api, &id).await?;
    let [rotate, end_overlap] =
        [paths::ROTATE_API_SECRET, paths::END_API_OVERLAP].map(|path| paths::with_id(path, &id));
    Ok(Page::new("API client secret", move || {
        html! {
            <PageHeader title=status.client_name.clone() description=id back=paths::BACK_TO_API_CLIENTS />
            <SecretsPanel status rotate end_overlap />
        }
    }))
}
