//! Downloading the configuration, or one client's, as YAML.

use axum::response::IntoResponse;

use crate::console::{ConsoleSession, Id, PageError, attachment};

const YAML: &str = "application/yaml";

pub(super) async fn everything(session: ConsoleSession) -> Result<impl IntoResponse, PageError> {
    let export = session.service.config_files().export(&session.actor).await?;
    Ok(attachment(YAML, "jargate.yaml", export.to_yaml()?.into()))
}

pub(super) async fn client(session: ConsoleSession, Id { id }: Id) -> Result<impl IntoResponse, PageError> {
    let export = session.service.config_files().export_client(&session.actor, &id).await?;
    Ok(attachment(YAML, &format!("client-{id}.yaml"), export.to_yaml()?.into()))
}
