//! The claims about a user, and a client's allowed groups.

use crate::support::*;

const GROUPS_SCOPE: &str = "/api/v1/configuration/scopes/groups";

async fn server_with(client: Value) -> Server {
    let usual = json!({
        "additional_scopes": ["profile", "email", "groups"], "access_token_format": "JWT", "refresh_token_enabled": true,
    });
    let server = Server::with_shop(changed(usual, client)).await;
    server.patch_alice(json!({"groups": ["staff", "finance"]})).await.assert_status(204);
    server
}

/// The claims of the ID token, userinfo, the access token and introspection.
async fn claims_everywhere(server: &Server, scope: &str) -> [Value; 4] {
    let tokens = server.browser().tokens(&plain(json!({"scope": scope}))).await;
    let access_token = &tokens["access_token"];
    [
        server.verify(&tokens["id_token"]).await.1,
        server.userinfo(access_token).await.ok(),
        server.verify(access_token).await.1,
        server.introspect(access_token).await,
    ]
}

async fn groups_everywhere(server: &Server, scope: &str) -> Value {
    claims_everywhere(server, scope).await.iter().map(|claims| claims["groups"].clone()).collect()
}

#[tokio::test]
async fn only_the_scope_groups_releases_groups() {
    let server = server_with(json!({})).await;
    assert_eq!(groups_everywhere(&server, "openid groups").await, json!(vec![["staff", "finance"]; 4]));
    assert_eq!(groups_everywhere(&server, "openid profile email").await, json!(vec![Value::Null; 4]));
    let own_token = server.as_shop(TOKEN, json!({"grant_type": "client_credentials", "scope": "groups"})).await.ok();
    assert_has(&server.introspect(&own_token["access_token"]).await, json!({"active": true, "groups": null}));
    server.api("DELETE", GROUPS_SCOPE).await.assert_error(409, "conflict");
}

#[tokio::test]
async fn profile_and_email_release_their_fields_and_access_tokens_have_neither() {
    let server = server_with(json!({})).await;
    let fields =
        json!({"name": "Alice Example", "given_name": "Alice", "family_name": "Example", "email_verified": true});
    server.patch_alice(fields.clone()).await.assert_status(204);
    let [id_token, userinfo, access_token, _] = claims_everywhere(&server, "openid profile email").await;
    assert_has(&id_token, changed(fields.clone(), json!({"preferred_username": "alice"})));
    assert_has(&userinfo, fields);
    assert_has(&access_token, json!({"name": null, "email": null}));
    let [_, userinfo, ..] = claims_everywhere(&server, "openid").await;
    assert_eq!(userinfo, json!({"sub": server.alice.id}));
}

#[tokio::test]
async fn someone_outside_the_allowed_groups_is_denied_before_the_consent_page() {
    let server = server_with(json!({"allowed_groups": ["Finance", "board"]})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&plain(json!({}))).await;
    let denied = browser.sign_in(&page).await.callback();
    assert_has(&denied, json!({"error": "access_denied", "state": "s"}));
    assert!(!denied.to_string().contains("board"));
    assert_eq!(browser.authorize(&plain(json!({"prompt": "none"}))).await.callback()["error"], "access_denied");

    let event = &server.events("AUTHZ_REQUEST_DENIED").await[0];
    assert_has(event, json!({"reason": "access_denied", "user_id": server.alice.id, "client_id": "shop"}));
    assert_has(&event["details"], json!({"cause": "group_not_allowed", "allowed_groups": ["Finance", "board"]}));
}

#[tokio::test]
async fn leaving_the_group_stops_a_consent_page_a_code_and_a_refresh() {
    let server = server_with(json!({"allowed_groups": ["board", "finance"]})).await;
    let (mut browser, request) = (server.browser(), plain(json!({})));
    let (tokens, code) = (browser.tokens(&request).await, browser.code(&request).await);
    let consent = browser.authorize(&plain(json!({"prompt": "consent"}))).await;
    server.patch_alice(json!({"groups": ["staff"]})).await.assert_status(204);

    assert_eq!(browser.allow(&consent).await.callback()["error"], "access_denied");
    server.redeem(&code).await.assert_error(400, "invalid_grant");
    server.refresh(&tokens).await.assert_error(400, "invalid_grant");
    assert_eq!(server.events("TOKEN_REQUEST_INVALID").await[0]["details"]["cause"], "group_not_allowed");
    let introspection = server.as_shop("/oauth/v1/introspect", json!({"token": tokens["refresh_token"]}));
    assert_eq!(introspection.await.ok(), json!({"active": false}));
    server.as_shop(TOKEN, json!({"grant_type": "client_credentials"})).await.assert_status(200);

    server.change_shop(json!({"allowed_groups": null})).await;
    server.refresh(&tokens).await.assert_status(200);
}

#[tokio::test]
async fn an_empty_group_name_does_not_open_a_client_to_everyone() {
    let server = server_with(json!({"allowed_groups": ["board"]})).await;
    let refused = server.api("PATCH", SHOP).json(json!({"allowed_groups": [" "]})).await;
    assert!(refused.assert_status(400).json()["details"]["allowed_groups"].is_string());
}
