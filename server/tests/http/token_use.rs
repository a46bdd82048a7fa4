//! Userinfo, introspection and revocation.

use crate::support::*;

const INTROSPECT: &str = "/oauth/v1/introspect";

async fn with_two_clients(format: &str) -> (Server, Value) {
    let server = Server::with_shop(json!({"refresh_token_enabled": true, "access_token_format": format})).await;
    server.add_client(json!({"client_id": "other"})).await;
    let tokens = server.browser().tokens(&signed(json!({}))).await;
    (server, tokens)
}

#[tokio::test]
async fn the_scopes_decide_which_claims_are_released() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    for (scope, expected) in [
        ("openid", json!({"preferred_username": null, "name": null, "email": null})),
        ("openid profile", json!({"preferred_username": "alice", "email": null})),
        ("openid email", json!({"preferred_username": null, "email": "alice@example.com", "email_verified": false})),
    ] {
        let tokens = browser.tokens(&signed(json!({"scope": scope}))).await;
        assert_has(&server.userinfo(&tokens["access_token"]).await.ok(), expected.clone());
        assert_has(&server.verify(&tokens["id_token"]).await.1, expected);
    }
    let without_openid = browser.tokens(&signed(json!({"scope": "email"}))).await;
    assert_has(&without_openid, json!({"id_token": null}));
    server.userinfo(&without_openid["access_token"]).await.assert_error(403, "insufficient_scope");
}

#[tokio::test]
async fn userinfo_takes_an_access_token_from_the_header_or_a_form() {
    let (server, tokens) = with_two_clients("JWT").await;
    let form = json!({"access_token": tokens["access_token"]});
    server.post("/oauth/v1/userinfo").form(form.clone()).await.assert_status(200);
    let in_the_url = server.get(&format!("/oauth/v1/userinfo?{}", encode(&form))).await;
    assert_eq!(in_the_url.assert_status(401).header("www-authenticate"), r#"Bearer realm="Jargate""#);
    for other in ["id_token", "refresh_token"] {
        let reply = server.userinfo(&tokens[other]).await;
        let challenge = reply.assert_status(401).header("www-authenticate");
        assert!(challenge.starts_with(r#"Bearer realm="Jargate", error="invalid_token""#), "{challenge}");
    }
}

#[tokio::test]
async fn an_access_token_expires_and_is_then_swept() {
    let server = Server::with_shop(json!({})).await;
    let token = server.browser().tokens(&signed(json!({}))).await["access_token"].take();
    for (pause, status) in [(899, 200), (1, 401)] {
        server.wait(pause);
        server.userinfo(&token).await.assert_status(status);
    }
    for (pause, is_stored) in [(0, true), (DAY, false)] {
        server.wait(pause);
        server.service.sweep().await.unwrap();
        let dump = server.dump().await;
        let stored =
            ["tokens", "grants", "user_sessions"].map(|table| dump.contains(&format!("\"table\":\"{table}\"")));
        assert_eq!(stored, [is_stored; 3]);
    }
}

#[tokio::test]
async fn a_client_introspects_its_own_tokens_and_an_api_client_all() {
    let (server, tokens) = with_two_clients("OPAQUE").await;
    let ask = || server.as_shop(INTROSPECT, json!({"token": tokens["access_token"]}));
    let own = ask().await.ok();
    assert_has(&own, json!({"active": true, "client_id": "shop", "sub": server.alice.id, "exp": START + 900}));
    assert_has(&own, json!({"scope": "openid", "token_type": "Bearer"}));
    assert_eq!(server.introspect(&tokens["access_token"]).await, own);
    assert_eq!(ask().basic("other", SECRET).await.ok(), json!({"active": false}));
    ask().basic(&server.api_client.client_id, "wrong").await.assert_error(401, "invalid_client");
    server.post(INTROSPECT).form(json!({"token": tokens["access_token"]})).await.assert_error(401, "invalid_client");
}

#[tokio::test]
async fn revoking_an_access_token_ends_it_and_a_refresh_token_its_grant() {
    for format in ["OPAQUE", "JWT"] {
        let (server, first) = with_two_clients(format).await;
        server.as_shop("/oauth/v1/revoke", json!({"token": first["access_token"]})).await.assert_status(200);
        server.userinfo(&first["access_token"]).await.assert_status(401);

        let second = server.refresh(&first).await.ok();
        let wrong_hint = json!({"token": second["refresh_token"], "token_type_hint": "access_token"});
        server.as_shop("/oauth/revoke", wrong_hint).await.assert_status(200);
        assert!(!server.is_active(&second["access_token"]).await);
        assert!(!server.is_active(&second["refresh_token"]).await);
    }
}

#[tokio::test]
async fn only_its_own_client_revokes_a_token() {
    let (server, tokens) = with_two_clients("OPAQUE").await;
    let revoke = |token: &Value| server.as_shop("/oauth/v1/revoke", json!({"token": token}));
    revoke(&json!("unknown")).await.assert_status(200);
    revoke(&tokens["refresh_token"]).basic("other", SECRET).await.assert_status(200);
    revoke(&tokens["refresh_token"]).basic("shop", "wrong").await.assert_error(401, "invalid_client");
    assert!(server.is_active(&tokens["refresh_token"]).await);
}

#[tokio::test]
async fn every_refusal_at_userinfo_has_a_bearer_challenge() {
    let server = Server::with_shop(json!({})).await;
    let token = server.as_shop(TOKEN, json!({"grant_type": "client_credentials"})).await.ok()["access_token"].take();
    let post = |form: &str| server.post("/oauth/v1/userinfo").body("application/x-www-form-urlencoded", form.into());
    for (call, status, parameters) in [
        (server.userinfo(&token), 403, r#"scope="openid", error="insufficient_scope""#),
        (post("access_token=a").header("authorization", "Bearer a"), 400, r#"error="invalid_request""#),
        (post("access_token=a&access_token=b"), 400, r#"error="invalid_request""#),
    ] {
        let reply = call.await;
        let challenge = reply.assert_status(status).header("www-authenticate");
        assert!(challenge.starts_with(&format!(r#"Bearer realm="Jargate", {parameters}"#)), "{challenge}");
    }
}

#[tokio::test]
async fn an_api_client_sees_a_refresh_token_only_if_it_asks_for_one() {
    let (server, tokens) = with_two_clients("OPAQUE").await;
    for (kind, hint, active) in [
        ("refresh_token", "", false),
        ("refresh_token", "access_token", false),
        ("refresh_token", "refresh_token", true),
        ("access_token", "refresh_token", true),
    ] {
        let form = json!({"token": tokens[kind], "token_type_hint": hint});
        assert_eq!(server.api("POST", INTROSPECT).form(form).await.ok()["active"], active, "{kind} as {hint:?}");
    }
    assert_eq!(server.as_shop(INTROSPECT, json!({"token": tokens["refresh_token"]})).await.ok()["active"], true);
}

#[tokio::test]
async fn an_api_client_introspects_with_form_encoded_basic_or_with_form_credentials() {
    let (server, tokens) = with_two_clients("OPAQUE").await;
    let (id, secret) = (&server.api_client.client_id, &server.api_client.client_secret);
    let form = json!({"token": tokens["access_token"]});
    let encoded = server.post(INTROSPECT).basic(&id.replace('-', "%2D"), &secret.replace('-', "%2D"));
    assert_eq!(encoded.form(form.clone()).await.ok()["active"], true);
    let in_form = changed(form, json!({"client_id": id, "client_secret": secret}));
    assert_eq!(server.post(INTROSPECT).form(in_form).await.ok()["active"], true);
}

#[tokio::test]
async fn a_preflight_may_ask_for_any_header() {
    let (server, headers) = (Server::start().await, "authorization,x-requested-with,traceparent");
    for endpoint in ["v1/token", "v1/revoke", "v1/userinfo", "v1/keys", ".well-known/openid-configuration"] {
        let preflight = server.call("OPTIONS", &format!("/oauth/{endpoint}")).header("origin", "https://shop.example");
        let preflight = preflight.header("access-control-request-method", "POST");
        let reply = preflight.header("access-control-request-headers", headers).await;
        assert_eq!(reply.assert_status(200).header("access-control-allow-headers"), headers, "{endpoint}");
    }
}
