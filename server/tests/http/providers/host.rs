//! A provider on loopback that answers what the test tells it to.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use axum::{
    Router,
    http::{HeaderMap, StatusCode, Uri},
};
use tokio::net::TcpListener;

use crate::support::*;

pub(super) const PROVIDERS: &str = "/api/v1/configuration/idps";
pub(super) const STAFF: &str = "/api/v1/configuration/idps/staff";
pub(super) const PROVIDER_SECRET: &str = "the-secret-from-the-provider";
pub(super) const DISCOVERY: &str = "/.well-known/openid-configuration";

pub(super) struct Provider {
    pub(super) issuer: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    answers: BTreeMap<String, (StatusCode, String)>,
    /// The path, the `Authorization` header and the form of each call.
    calls: Vec<(String, String, Value)>,
}

fn decode(encoded: &str) -> Value {
    form_urlencoded::parse(encoded.as_bytes()).into_owned().collect()
}

/// The parameters that a redirect to a provider has.
#[track_caller]
pub(super) fn asked(redirect: &Reply) -> Value {
    decode(
        redirect.assert_status(303).header("location").split_once("/auth?").unwrap_or_else(|| panic!("{redirect:?}")).1,
    )
}

/// The callback to `redirect`, with a code unless `changes` say otherwise.
pub(super) fn callback(redirect: &Reply, changes: Value) -> String {
    let asked = asked(redirect);
    let response = changed(json!({"code": "the-code", "state": asked["state"]}), changes);
    format!("{}?{}", text(&asked["redirect_uri"]).strip_prefix(PUBLIC_URL).unwrap(), encode(&response))
}

/// A server whose client `shop` has only the provider `staff`, and asks for no consent.
pub(super) async fn behind_provider(settings: Value) -> (Server, Provider) {
    let (server, provider) = (Server::start().await, Provider::start().await);
    provider.register(&server, settings).await;
    let client = json!({"identity_provider_id": "staff", "consent_disabled": true, "refresh_token_enabled": true});
    server.add_client(client).await;
    (server, provider)
}

impl Provider {
    pub(super) async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let provider = Self { issuer: format!("http://{}", listener.local_addr().unwrap()), state: Arc::default() };
        provider.describe(json!({}));
        provider.answer("/keys", 200, key_set(&[&KEY]));
        provider.answer("/me", 200, json!({"sub": "u-1"}));
        let state = provider.state.clone();
        let answer = move |uri: Uri, headers: HeaderMap, body: String| {
            let authorization = headers.get("authorization").map_or("", |value| value.to_str().unwrap());
            let mut state = state.lock().unwrap();
            state.calls.push((uri.path().to_owned(), authorization.to_owned(), decode(&body)));
            std::future::ready(state.answers.get(uri.path()).cloned().ok_or(StatusCode::NOT_FOUND))
        };
        tokio::spawn(axum::serve(listener, Router::new().fallback(answer)).into_future());
        provider
    }

    pub(super) fn settings(&self, changes: Value) -> Value {
        let usual = json!({
            "id": "staff", "name": "Staff", "issuer_uri": self.issuer, "client_id": "jargate",
            "client_secret": PROVIDER_SECRET,
        });
        changed(usual, changes)
    }

    pub(super) async fn register(&self, server: &Server, changes: Value) {
        server.api("POST", PROVIDERS).json(self.settings(changes)).await.assert_status(201);
    }

    pub(super) fn answer(&self, path: &str, status: u16, body: impl ToString) {
        self.state.lock().unwrap().answers.insert(path.to_owned(), (status.try_into().unwrap(), body.to_string()));
    }

    /// Publishes the discovery document.
    pub(super) fn describe(&self, changes: Value) {
        let url = |path| format!("{}{path}", self.issuer);
        let usual = json!({
            "issuer": self.issuer, "authorization_endpoint": url("/auth"), "token_endpoint": url("/token"),
            "userinfo_endpoint": url("/me"), "jwks_uri": url("/keys"),
        });
        self.answer(DISCOVERY, 200, changed(usual, changes));
    }

    /// The `Authorization` header and the form of each call to `path`.
    pub(super) fn calls(&self, path: &str) -> Vec<(String, Value)> {
        let calls = self.state.lock().unwrap().calls.clone().into_iter();
        calls.filter(|call| call.0 == path).map(|(_, authorization, form)| (authorization, form)).collect()
    }

    /// Prepares an ID token for bob, and returns the callback that leads to it.
    pub(super) fn approve(&self, redirect: &Reply, changes: Value) -> String {
        self.approve_with(&KEY, redirect, changes)
    }

    pub(super) fn approve_with(&self, key: &TestKey, redirect: &Reply, changes: Value) -> String {
        let usual = json!({
            "iss": self.issuer, "aud": "jargate", "exp": START + 30 * DAY, "nonce": asked(redirect)["nonce"],
            "sub": "u-1", "preferred_username": "bob", "groups": ["staff"],
        });
        self.answer(
            "/token",
            200,
            json!({"access_token": "the-token", "id_token": key.sign(&changed(usual, changes))}),
        );
        callback(redirect, json!({}))
    }

    /// A whole sign-in to `shop`. Returns the answer to the callback.
    pub(super) async fn sign_in(&self, browser: &mut Browser<'_>, claims: Value) -> Reply {
        let redirect = browser.authorize(&signed(json!({"scope": "openid profile email"}))).await;
        browser.get(&self.approve(&redirect, claims)).await
    }

    /// The tokens of a whole sign-in in a new browser.
    pub(super) async fn tokens(&self, server: &Server, claims: Value) -> Value {
        let reply = self.sign_in(&mut server.browser(), claims).await;
        server.redeem(text(&reply.callback()["code"])).await.ok()
    }
}
