//! Providers in the API, and the clients that list them.

use super::host::*;
use crate::support::*;

#[tokio::test]
async fn a_provider_is_saved_with_its_defaults_and_is_not_contacted() {
    let (server, provider) = (Server::start().await, Provider::start().await);
    let created = server.api("POST", PROVIDERS).json(provider.settings(json!({}))).await;
    assert_eq!(created.assert_status(201).header("location"), STAFF);
    let expected = json!({
        "id": "staff", "name": "Staff", "enabled": true, "issuer_uri": provider.issuer, "client_id": "jargate",
        "client_authentication_method": "client_secret_basic", "scopes": "openid profile email",
        "username_claim": "preferred_username", "groups_claim": "groups",
        "console_admin_groups": [], "console_operator_groups": [],
        "redirect_uri": "http://127.0.0.1:8080/oauth/v1/idps/staff/callback",
    });
    assert_eq!(server.api("GET", PROVIDERS).await.ok(), json!({"result": [expected]}));
    assert_eq!(provider.calls(DISCOVERY), []);
}

#[tokio::test]
async fn what_was_read_can_be_sent_back_and_keeps_the_secret() {
    let (server, provider) = behind_provider(json!({})).await;
    let read = server.api("GET", STAFF).await.ok();
    server.api("PATCH", STAFF).json(read).await.assert_status(204);
    assert_eq!(server.events("ADMIN_IDENTITY_PROVIDER_UPDATED").await[0]["details"]["changes"], json!({}));
    provider.tokens(&server, json!({})).await;
    assert_eq!(provider.calls("/token")[0].0, "Basic amFyZ2F0ZTp0aGUtc2VjcmV0LWZyb20tdGhlLXByb3ZpZGVy");
}

#[tokio::test]
async fn the_secret_is_nowhere_in_the_database_also_when_the_provider_repeats_it() {
    let (server, provider) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let redirect = browser.authorize(&signed(json!({}))).await;
    provider.answer("/token", 401, json!({"error": "invalid_client", "error_description": PROVIDER_SECRET}));
    browser.get(&callback(&redirect, json!({}))).await.assert_status(400);
    assert!(!server.dump().await.contains(PROVIDER_SECRET));
}

#[tokio::test]
async fn only_another_secret_counts_as_a_change() {
    let (server, _) = behind_provider(json!({})).await;
    for (secret, changes) in [(PROVIDER_SECRET, json!({})), ("another", json!({"client_secret": {"secret": true}}))] {
        server.api("PATCH", STAFF).json(json!({"client_secret": secret})).await.assert_status(204);
        assert_eq!(server.events("ADMIN_IDENTITY_PROVIDER_UPDATED").await[0]["details"]["changes"], changes);
    }
}

#[tokio::test]
async fn a_bad_change_names_its_field_and_saves_nothing() {
    let (server, _) = behind_provider(json!({})).await;
    let before = server.dump().await;
    for (field, value) in [
        ("id", json!("other")),
        ("client_secret", Value::Null),
        ("client_secret", json!(1)),
        ("issuer_uri", json!("https://192.0.2.1")),
        ("scopes", json!(["email"])),
        ("typo", json!(true)),
    ] {
        let reply = server.api("PATCH", STAFF).json(json!({field: value})).await;
        assert!(reply.assert_status(400).json()["details"][field].is_string(), "{field}: {reply:?}");
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn an_id_is_used_once() {
    let (server, provider) = behind_provider(json!({})).await;
    server.api("POST", PROVIDERS).json(provider.settings(json!({}))).await.assert_status(409);
}

#[tokio::test]
async fn a_client_can_list_only_providers_that_exist() {
    let server = Server::with_shop(json!({})).await;
    for (field, value) in
        [("identity_provider_id", json!("nobody")), ("additional_identity_provider_ids", json!(["\0"]))]
    {
        let reply = server.api("PATCH", SHOP).json(json!({field: value})).await;
        assert!(reply.assert_status(400).json()["details"][field].is_string(), "{field}: {reply:?}");
    }
}

#[tokio::test]
async fn a_provider_is_deleted_only_when_no_client_lists_it() {
    let (server, provider) = behind_provider(json!({})).await;
    let tokens = provider.tokens(&server, json!({})).await;
    server.change_shop(json!({"identity_provider_id": null, "additional_identity_provider_ids": ["staff"]})).await;
    server.api("DELETE", STAFF).await.assert_status(409);
    server.change_shop(json!({"additional_identity_provider_ids": []})).await;
    server.api("DELETE", STAFF).await.assert_status(204);
    assert!(!server.is_active(&tokens["access_token"]).await);
}

#[tokio::test]
async fn disabling_a_provider_or_changing_its_issuer_ends_sessions_and_grants() {
    for change in [json!({"enabled": false}), json!({"issuer_uri": "https://other.example"})] {
        let (server, provider) = behind_provider(json!({})).await;
        let mut browser = server.browser();
        let code = provider.sign_in(&mut browser, json!({})).await.callback()["code"].take();
        let tokens = server.redeem(text(&code)).await.ok();
        server.api("PATCH", STAFF).json(change.clone()).await.assert_status(204);
        server.api("PATCH", STAFF).json(provider.settings(json!({"enabled": true}))).await.assert_status(204);
        assert!(!browser.is_signed_in().await, "{change}");
        server.refresh(&tokens).await.assert_error(400, "invalid_grant");
    }
}
