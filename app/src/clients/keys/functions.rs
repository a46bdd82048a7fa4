//! What the key islands ask of the server. `client_id` is absent for a client that is not saved yet.

use leptos::{prelude::*, server_fn::codec::Json};

use super::info::{JwksInfo, KeyInfo};
use crate::ui::CallResult;
#[cfg(feature = "ssr")]
use {
    super::{
        describe::KeyUsage,
        staging::{add, restore},
    },
    crate::console::{ConsoleSession, error_message},
    base64::{Engine, prelude::BASE64_STANDARD},
};

/// The cards of the `staged` keys together with those in a file, which is in base64. Nothing is saved.
#[server(prefix = "/admin/fn", endpoint = "add-keys", input = Json)]
pub async fn add_keys(
    client_id: Option<String>,
    staged: Vec<String>,
    file: String,
) -> Result<CallResult<Vec<KeyInfo>>, ServerFnError> {
    let (session, file) = (ConsoleSession::current().await?, BASE64_STANDARD.decode(file)?);
    let keys = restore(&staged).and_then(|staged| add(&staged, &file)).map_err(|error| error.to_string());
    let usage = KeyUsage::of(&session, client_id.as_deref()).await.map_err(error_message);
    Ok(keys.and_then(|keys| Ok(usage?.describe(&keys))))
}

/// Fetch now.
#[server(prefix = "/admin/fn", endpoint = "fetch-jwks", input = Json)]
pub async fn fetch_jwks(client_id: Option<String>, uri: String) -> Result<CallResult<JwksInfo>, ServerFnError> {
    Ok(fetch_now(&ConsoleSession::current().await?, client_id.as_deref(), &uri).await)
}

/// Fetch now, for the island and for the form without it.
#[cfg(feature = "ssr")]
pub async fn fetch_now(session: &ConsoleSession, client_id: Option<&str>, uri: &str) -> CallResult<JwksInfo> {
    if uri.trim().is_empty() {
        return Err("Enter the JWKS URI first".to_owned());
    }
    let fetch = session
        .service
        .fetch_jwks(session.admin().map_err(error_message)?, client_id, uri)
        .await
        .map_err(error_message)?;
    Ok(KeyUsage::of(session, client_id).await.map_err(error_message)?.describe_fetch(fetch))
}
