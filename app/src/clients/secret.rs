//! The tab with a client's secrets.

use jargate_service::ClientKind;

use super::header::header;
use crate::{
    console::{ConsoleSession, Id, Page, PageError, paths},
    ui::SecretsPanel,
};

pub(super) async fn show(
    ConsoleSession { service, actor, .. }: ConsoleSession,
    Id { id }: Id,
) -> Result<Page, PageError> {
    let client = service.client(&actor, &id).await?.client;
    let status = service.client_secrets().status(&actor, ClientKind::Web, &id).await?;
    let [rotate, end_overlap] =
        [paths::ROTATE_CLIENT_SECRET, paths::END_CLIENT_OVERLAP].map(|path| paths::with_id(path, &id));
    Ok(Page::new("Web client secret", move || {
        html! { {header("Web client secret", &client)} <SecretsPanel status rotate end_overlap /> }
    }))
}
