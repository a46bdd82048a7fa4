//! What the key islands ask of the server. `client_id` is absent for a client that is not saved yet.

use leptos::{prelude::*, server_fn::codec::Json};

use super::{KeyInfo, jwks::JwksInfo};
use crate::ui::Answer;
#[cfg(feature = "ssr")]
use {
    super::{KeyUses, add, restore},
    crate::console::{Session, explain},
    base64::{Engine, prelude::BASE64_STANDARD},
};

/// The cards of the `staged` keys together with those in a file, which is in base64. Nothing is saved.
#[server(prefix = "/admin/fn", endpoint = "add-keys", input = Json)]
pub async fn add_keys(
    client_id: Option<String>,
    staged: Vec<String>,
    file: String,
) -> Result<Answer<Vec<KeyInfo>>, ServerFnError> {
    let (session, file) = (Session::current().await?, BASE64_STANDARD.decode(file)?);
    let keys = restore(&staged).and_then(|staged| add(&staged, &file)).map_err(|error| error.to_string());
    let uses = KeyUses::of(&session, client_id.as_deref()).await.map_err(explain);
    Ok(keys.and_then(|keys| Ok(uses?.describe(&keys))))
}

/// Fetch now.
#[server(prefix = "/admin/fn", endpoint = "fetch-jwks", input = Json)]
pub async fn fetch_jwks(client_id: Option<String>, uri: String) -> Result<Answer<JwksInfo>, ServerFnError> {
    Ok(fetch_now(&Session::current().await?, client_id.as_deref(), &uri).await)
}

/// Fetch now, for the island and for the form without it.
#[cfg(feature = "ssr")]
pub async fn fetch_now(session: &Session, client_id: Option<&str>, uri: &str) -> Answer<JwksInfo> {
    if uri.trim().is_empty() {
        return Err("Enter the JWKS URI first".to_owned());
    }
    let fetch = session.service.fetch_jwks(session.admin().map_err(explain)?, client_id, uri).await.map_err(explain)?;
    Ok(KeyUses::of(session, client_id).await.map_err(explain)?.describe_fetch(fetch))
}
