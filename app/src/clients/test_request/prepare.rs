//! The content of a test request.

use jargate_jose::KeyKind;
use jargate_oauth::{Client, Requirement};
use jargate_service::{Error, KeyPurpose, KeyState, ServerKeys, new_secret};
use serde_json::json;

use super::{unsigned::UnsignedRequest, webcrypto::Recipient};
use crate::console::{ConsoleSession, paths};

const LIFETIME_SECONDS: i64 = 300;

/// A request that meets every client setting, strict mode and PKCE included.
pub(super) async fn unsigned(
    ConsoleSession { service, actor, .. }: &ConsoleSession,
    client_id: &str,
    redirect_uri: &str,
    scope: &str,
) -> Result<UnsignedRequest, Error> {
    let client = service.client(actor, client_id).await?.client;
    let now = service.now().as_second();
    let mut claims = json!({
        "iss": client_id,
        "aud": service.issuer().as_str(),
        "iat": now,
        "nbf": now,
        "exp": now + LIFETIME_SECONDS,
        "jti": new_secret()?,
        "client_id": client_id,
        "response_type": "code",
        "redirect_uri": redirect_uri,
        "scope": scope,
        "state": "jargate-test",
        "nonce": new_secret()?,
        // Nobody knows the verifier of a random challenge, so the code of a test cannot be redeemed.
        "code_challenge": new_secret()?,
        "code_challenge_method": "S256",
    });
    if client.requires(Requirement::Jarm) {
        claims["response_mode"] = "jwt".into();
    }
    Ok(UnsignedRequest {
        url: paths::with_query(&service.issuer().endpoint("authorize"), &[("client_id", client_id)]),
        claims: claims.to_string(),
        recipient: recipient(&client, service.server_keys(actor).await?),
        must_be_pushed: client.requires(Requirement::PushedRequest),
    })
}

fn recipient(client: &Client, ServerKeys { encryption, keys, .. }: ServerKeys) -> Option<Recipient> {
    if !client.requires_encryption(encryption) {
        return None;
    }
    let mut current = keys.iter().filter(|key| key.purpose == KeyPurpose::Encryption && key.state == KeyState::Current);
    let rsa = current.find(|key| matches!(key.public.kind(), KeyKind::Rsa { .. }))?;
    Some(Recipient { jwk: rsa.public.jwk_json().to_owned() })
}
