//! What the test request island asks of the server. It never sends a private key.

use leptos::{prelude::*, server_fn::codec::Json};

use super::unsigned::UnsignedRequest;
#[cfg(feature = "ssr")]
use crate::console::{ConsoleSession, error_message};
use crate::ui::CallResult;

/// Makes a key verify the client's request objects for a while, and answers with a sentence that says so.
#[server(prefix = "/admin/fn", endpoint = "trust-test-key", input = Json)]
pub async fn trust_test_key(client_id: String, public_jwk: String) -> Result<CallResult<String>, ServerFnError> {
    let session = ConsoleSession::current().await?;
    let trusted =
        session.service.trust_test_key(session.admin()?, &client_id, &public_jwk).await.map_err(error_message);
    Ok(trusted.map(|test| {
        format!("The key {} is trusted until {}.", test.key.thumbprint(), crate::ui::in_sentence(test.expires_at))
    }))
}

/// The claims come from the server, so that a browser's wrong clock fails no test.
#[server(prefix = "/admin/fn", endpoint = "prepare-test-request", input = Json)]
pub async fn prepare_test_request(
    client_id: String,
    redirect_uri: String,
    scope: String,
) -> Result<CallResult<UnsignedRequest>, ServerFnError> {
    Ok(super::prepare::unsigned(&ConsoleSession::current().await?, &client_id, &redirect_uri, &scope)
        .await
        .map_err(error_message))
}

/// Pushes a signed object in place of the client, and answers with the `request_uri` as a query.
#[server(prefix = "/admin/fn", endpoint = "push-test-request", input = Json)]
pub async fn push_test_request(client_id: String, request: String) -> Result<CallResult<String>, ServerFnError> {
    let session = ConsoleSession::current().await?;
    let pushed = session.service.push_test_request(session.admin()?, &client_id, &request).await.map_err(error_message);
    Ok(pushed.map(|uri| form_urlencoded::Serializer::new(String::new()).append_pair("request_uri", &uri).finish()))
}
