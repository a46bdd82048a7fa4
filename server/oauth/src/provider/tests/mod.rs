//! A provider with a key, and the messages that it sends.

mod id_token;
mod messages;
mod settings;
mod shapes;

use std::sync::LazyLock;

use jargate_jose::{Algorithm, KeySet, testing::TestKey};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::*;

const NOW: i64 = 1_800_000_000;
const ISSUER: &str = "https://idp.example";

static KEY: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256).with_kid("k1"));

/// `base` with the members of `changes`, where `null` removes one.
fn changed(mut base: Value, changes: Value) -> Value {
    let members = base.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| !value.is_null());
    base
}

fn provider(changes: Value) -> IdentityProvider {
    let usual = json!({"id": "staff", "name": "Staff", "issuer_uri": ISSUER, "client_id": "jargate"});
    serde_json::from_value(changed(usual, changes)).unwrap()
}

fn metadata(provider: &IdentityProvider, changes: Value) -> Result<ProviderMetadata, ProviderFault> {
    let usual = json!({
        "issuer": ISSUER, "authorization_endpoint": "https://idp.example/auth",
        "token_endpoint": "https://idp.example/token", "jwks_uri": "https://idp.example/keys",
    });
    ProviderMetadata::parse(changed(usual, changes).to_string().as_bytes(), provider)
}

fn claims(changes: Value) -> Value {
    changed(json!({"iss": ISSUER, "aud": "jargate", "sub": "u-1", "nonce": "n", "exp": NOW + 60}), changes)
}

fn expected() -> ExpectedIdToken<'static> {
    let now = Timestamp::from_second(NOW).unwrap();
    ExpectedIdToken { issuer: ISSUER, client_id: "jargate", nonce: "n", max_age: None, now }
}

fn verify(token: &str, expected: ExpectedIdToken<'_>) -> Result<IdToken, ProviderFault> {
    IdToken::verify(token, &KeySet { keys: vec![KEY.public()], skipped: Vec::new() }, expected)
}

fn reason<T>(result: Result<T, ProviderFault>) -> Option<&'static str> {
    result.err().map(|fault| fault.reason())
}
