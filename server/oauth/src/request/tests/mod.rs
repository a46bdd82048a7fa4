//! The pipeline, rule by rule. An outcome is written as `accepted`, or as where the refusal goes, its OAuth error, the
//! check that failed and its reason code.

mod claims;
mod encryption;
mod explanations;
mod jarm;
mod outer;
mod parameters;
mod properties;
mod pushed;
mod requirements;
mod signature;
mod truncated;

use std::sync::LazyLock;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::{Algorithm, testing::TestKey};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::*;
use crate::{Client, ClientKeys, Encryption, Issuer, Parameters, Scopes, merge_patch, text};

const NOW: i64 = 1_900_000_000;
const ISSUER: &str = "https://id.example/oauth";
const CALLBACK: &str = "https://shop.example/callback";
/// Any 32 bytes in base64url are a well-formed challenge.
const CHALLENGE: &str = "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";
const ACCEPTED: &str = "accepted";

static KEY: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));
static STRANGER: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));

/// A server with one client, `shop`.
struct Server {
    client: Client,
    keys: ClientKeys,
    encryption: Encryption,
    push: Option<Push>,
}

impl Server {
    /// The client has [`KEY`], and these settings.
    fn with(settings: Value) -> Self {
        let defaults = json!({
            "client_id": "shop", "redirect_url": CALLBACK, "default_scopes": ["openid"], "additional_scopes": ["email"],
        });
        let client =
            merge_patch(&Client::default(), changed(defaults, &settings).as_object().unwrap().clone()).unwrap();
        let keys = ClientKeys { uploaded: vec![KEY.public()], fetched: None };
        Self { client, keys, encryption: Encryption::default(), push: None }
    }

    fn new() -> Self {
        Self::with(json!({}))
    }

    fn with_keys(keys: &[&TestKey]) -> Self {
        let uploaded = keys.iter().map(|key| key.public()).collect();
        Self { keys: ClientKeys { uploaded, fetched: None }, ..Self::new() }
    }

    /// The same server, to which requests come with `push`.
    fn pushed_with(self, push: Push) -> Self {
        Self { push: Some(push), ..self }
    }

    fn pushed(self) -> Self {
        self.pushed_with(Push::on_behalf_of_client(at(NOW)))
    }

    fn examine(&self, parameters: &Parameters) -> Examination {
        let client = Some(&self.client).filter(|client| parameters.get("client_id") == Some(&client.client_id));
        let context =
            Context { issuer: &issuer(), now: at(NOW), client, keys: &self.keys, encryption: &self.encryption };
        match &self.push {
            Some(push) => examine_pushed(parameters, push, context),
            None => examine(parameters, context),
        }
    }

    fn accept(&self, parameters: &Parameters) -> AuthorizationRequest {
        self.examine(parameters).verdict().unwrap()
    }

    fn report(&self, parameters: &Parameters) -> Report {
        self.examine(parameters).report(parameters)
    }

    fn outcome(&self, parameters: &Parameters) -> String {
        let Err(refusal) = self.examine(parameters).verdict() else { return ACCEPTED.to_owned() };
        let delivery = if refusal.response().is_some() { "redirect" } else { "page" };
        format!("{delivery} {} {} {}", refusal.error, refusal.check, refusal.fault.reason())
    }

    /// Each row has changes to the claims of a good object, and their outcome.
    #[track_caller]
    fn assert_signed(&self, rows: &[(Value, &str)]) {
        for (changes, expected) in rows {
            assert_eq!(self.outcome(&signed(changes.clone())), *expected, "{changes}");
        }
    }
}

fn issuer() -> Issuer {
    Issuer::from_identifier(ISSUER).unwrap()
}

fn at(second: i64) -> Timestamp {
    Timestamp::from_second(second).unwrap()
}

fn base64url(bytes: impl AsRef<[u8]>) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

/// `base` with the members of `changes`, where `null` removes one.
fn changed(mut base: Value, changes: &Value) -> Value {
    let members = base.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| !value.is_null());
    base
}

fn default_parameters() -> Value {
    json!({"client_id": "shop", "response_type": "code", "redirect_uri": CALLBACK, "scope": "openid", "state": "inner"})
}

fn claims(changes: Value) -> Value {
    changed(changed(default_parameters(), &json!({"iss": "shop", "aud": ISSUER, "exp": NOW + 30})), &changes)
}

fn query(parameters: &Value) -> Parameters {
    parameters.as_object().unwrap().iter().map(|(name, value)| (name, value.as_str().unwrap())).collect()
}

fn plain(changes: Value) -> Parameters {
    query(&changed(default_parameters(), &changes))
}

fn carrying(object: &str) -> Parameters {
    query(&json!({"client_id": "shop", "request": object}))
}

fn signed(changes: Value) -> Parameters {
    carrying(&KEY.sign(&claims(changes)))
}

/// A good object beside these outer parameters.
fn signed_beside(outer: Value) -> Parameters {
    query(&changed(json!({"client_id": "shop", "request": KEY.sign(&claims(json!({})))}), &outer))
}

fn check(report: &Report, id: Check) -> &CheckReport {
    report.checks.iter().find(|check| check.id == id).unwrap()
}

fn checks_with(report: &Report, status: CheckStatus) -> String {
    text::list(report.checks.iter().filter(|check| check.status == status).map(|check| check.id))
}
