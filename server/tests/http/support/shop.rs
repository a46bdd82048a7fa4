//! The client `shop`: its settings, its requests and its calls to the token endpoint.

use std::sync::LazyLock;

use super::*;

pub(crate) const CLIENTS: &str = "/api/v1/configuration/web-clients";
pub(crate) const SHOP: &str = "/api/v1/configuration/web-clients/shop";
pub(crate) const TOKEN: &str = "/oauth/v1/token";
pub(crate) const CALLBACK: &str = "https://shop.example/callback";
pub(crate) const SECRET: &str = "the-secret-of-the-shop";

pub(crate) static KEY: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));
/// A key that `shop` does not have at first.
pub(crate) static OTHER_KEY: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));

/// The client's settings: a secret, [`KEY`], both grants and the three built-in scopes.
pub(crate) fn shop(changes: Value) -> Value {
    let usual = json!({
        "name": "The Shop", "client_id": "shop", "client_secret": SECRET, "public_jwk": KEY.pem(),
        "grant_types": ["AUTHORIZATION_CODE", "CLIENT_CREDENTIALS"], "redirect_url": CALLBACK,
        "default_scopes": ["openid"], "additional_scopes": ["profile", "email"],
    });
    changed(usual, changes)
}

/// The parameters of a plain authorization request.
pub(crate) fn plain(changes: Value) -> Value {
    let usual = json!({"client_id": "shop", "response_type": "code", "redirect_uri": CALLBACK, "scope": "openid", "state": "s"});
    changed(usual, changes)
}

/// The claims of a request object.
pub(crate) fn claims(changes: Value) -> Value {
    changed(plain(json!({"iss": "shop", "aud": ISSUER})), changes)
}

pub(crate) fn carrying(object: &str) -> Value {
    json!({"client_id": "shop", "request": object})
}

/// The parameters of a request that is signed with [`KEY`].
pub(crate) fn signed(changes: Value) -> Value {
    signed_by(&KEY, changes)
}

pub(crate) fn signed_by(key: &TestKey, changes: Value) -> Value {
    carrying(&key.sign(&claims(changes)))
}

pub(crate) fn authorization_url(request: &Value) -> String {
    format!("/oauth/v1/authorize?{}", encode(request))
}

/// The form that redeems a code.
pub(crate) fn redeeming(code: &str, changes: Value) -> Value {
    changed(json!({"grant_type": "authorization_code", "code": code, "redirect_uri": CALLBACK}), changes)
}

impl Server {
    pub(crate) async fn with_shop(changes: Value) -> Self {
        let server = Self::start().await;
        server.add_client(changes).await;
        server
    }

    /// Adds `shop`, or a client like it.
    pub(crate) async fn add_client(&self, changes: Value) {
        self.api("POST", CLIENTS).json(shop(changes)).await.assert_status(201);
    }

    pub(crate) async fn change_shop(&self, patch: Value) {
        self.api("PATCH", SHOP).json(patch).await.assert_status(204);
    }

    /// An authorization request from a visitor without cookies.
    pub(crate) fn authorize(&self, request: &Value) -> Call {
        self.get(&authorization_url(request))
    }

    pub(crate) async fn accepts(&self, request: &Value) -> bool {
        self.authorize(request).await.asks_to_sign_in()
    }

    /// A form from `shop`, with its secret.
    pub(crate) fn as_shop(&self, endpoint: &str, form: Value) -> Call {
        self.post(endpoint).basic("shop", SECRET).form(form)
    }

    pub(crate) fn redeem(&self, code: &str) -> Call {
        self.as_shop(TOKEN, redeeming(code, json!({})))
    }

    pub(crate) fn refresh(&self, tokens: &Value) -> Call {
        self.as_shop(TOKEN, json!({"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]}))
    }

    pub(crate) fn userinfo(&self, token: &Value) -> Call {
        self.get("/oauth/v1/userinfo").header("authorization", &format!("Bearer {}", text(token)))
    }

    /// What introspection tells an API client.
    pub(crate) async fn introspect(&self, token: &Value) -> Value {
        self.api("POST", "/oauth/v1/introspect").form(json!({"token": token})).await.ok()
    }

    /// For an access token or a refresh token.
    pub(crate) async fn is_active(&self, token: &Value) -> bool {
        let form = json!({"token": token, "token_type_hint": "refresh_token"});
        self.api("POST", "/oauth/v1/introspect").form(form).await.ok()["active"].as_bool().unwrap()
    }

    pub(crate) async fn inspect(&self, request: &Value) -> Value {
        let url = format!("{PUBLIC_URL}{}", authorization_url(request));
        self.api("POST", "/api/v1/inspect").json(json!({"url": url})).await.ok()
    }
}
