//! What the test request island asks of the server. It only ever sends a public key.

use leptos::{prelude::*, server_fn::codec::Json};
use serde::{Deserialize, Serialize};

use super::webcrypto::Recipient;
#[cfg(feature = "ssr")]
use crate::console::{Session, explain};
use crate::ui::Answer;

/// A request that lacks only its signature.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsigned {
    /// The authorization endpoint, with `client_id` in its query.
    pub url: String,
    /// As JSON.
    pub claims: String,
    /// Present when the request object must be encrypted.
    pub recipient: Option<Recipient>,
}

/// Makes a key verify the client's request objects for a while, and answers with a sentence that says so.
#[server(prefix = "/admin/fn", endpoint = "trust-test-key", input = Json)]
pub async fn trust_test_key(client_id: String, public_jwk: String) -> Result<Answer<String>, ServerFnError> {
    let session = Session::current().await?;
    let trusted = session.service.trust_test_key(session.admin()?, &client_id, &public_jwk).await.map_err(explain);
    Ok(trusted
        .map(|test| format!("The key {} is trusted until {}.", test.key.thumbprint(), crate::ui::utc(test.expires_at))))
}

/// The claims come from the server, so that a browser's wrong clock fails no test.
#[server(prefix = "/admin/fn", endpoint = "prepare-test-request", input = Json)]
pub async fn prepare_test_request(
    client_id: String,
    redirect_uri: String,
    scope: String,
) -> Result<Answer<Unsigned>, ServerFnError> {
    Ok(super::prepare::unsigned(&Session::current().await?, &client_id, &redirect_uri, &scope).await.map_err(explain))
}
