//! Refresh tokens.

use crate::support::*;

async fn granted() -> (Server, Value) {
    let server = Server::with_shop(json!({"refresh_token_enabled": true, "refresh_token_expires_in": DAY})).await;
    let tokens = server.browser().tokens(&signed(json!({"scope": "openid email"}))).await;
    (server, tokens)
}

fn with_scope(tokens: &Value, scope: &str) -> Value {
    json!({"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"], "scope": scope})
}

#[tokio::test]
async fn refreshing_rotates_the_token_and_keeps_the_time_of_the_sign_in() {
    let (server, first) = granted().await;
    server.wait(HOUR);
    let second = server.refresh(&first).await.ok();
    assert!(!server.is_active(&first["refresh_token"]).await);
    assert!(server.is_active(&second["refresh_token"]).await);
    let identity = server.verify(&second["id_token"]).await.1;
    assert_has(&identity, json!({"sub": server.alice.id, "auth_time": START, "iat": START + HOUR}));
}

#[tokio::test]
async fn reusing_a_refresh_token_revokes_its_family_whatever_it_asks_for() {
    for scope in ["", "unknown"] {
        let (server, first) = granted().await;
        let third = server.refresh(&server.refresh(&first).await.ok()).await.ok();
        server.as_shop(TOKEN, with_scope(&first, scope)).await.assert_error(400, "invalid_grant");
        assert!(!server.is_active(&third["access_token"]).await);
        server.refresh(&third).await.assert_error(400, "invalid_grant");
    }
}

#[tokio::test]
async fn a_refresh_token_is_spent_once_in_a_race() {
    let (server, tokens) = granted().await;
    let mut statuses: Vec<u16> =
        together((0..8).map(|_| server.refresh(&tokens))).await.iter().map(|it| it.status).collect();
    statuses.sort_unstable();
    assert_eq!(statuses, [200, 400, 400, 400, 400, 400, 400, 400]);
}

#[tokio::test]
async fn a_refresh_can_narrow_the_scope_and_never_widen_it() {
    let (server, tokens) = granted().await;
    server.as_shop(TOKEN, with_scope(&tokens, "openid profile")).await.assert_error(400, "invalid_scope");
    let narrow = server.as_shop(TOKEN, with_scope(&tokens, "openid")).await.ok();
    assert_eq!(server.userinfo(&narrow["access_token"]).await.ok(), json!({"sub": server.alice.id}));
    // RFC 6749 section 6: the new refresh token has the scope of the old.
    assert_eq!(server.refresh(&narrow).await.ok()["scope"], "openid email");
}

#[tokio::test]
async fn only_its_own_client_refreshes_and_only_with_a_refresh_token() {
    let (server, tokens) = granted().await;
    server.add_client(json!({"client_id": "other", "refresh_token_enabled": true})).await;
    server.refresh(&tokens).basic("other", SECRET).await.assert_error(400, "invalid_grant");
    server.refresh(&json!({"refresh_token": tokens["access_token"]})).await.assert_error(400, "invalid_grant");
    server.refresh(&tokens).await.assert_status(200);
}

#[tokio::test]
async fn rotation_does_not_extend_a_grant() {
    let (server, first) = granted().await;
    server.wait(DAY - 1);
    server.service.sweep().await.unwrap();
    let last = server.refresh(&first).await.ok();
    server.wait(1);
    server.refresh(&last).await.assert_error(400, "invalid_grant");
}

#[tokio::test]
async fn turning_refresh_off_ends_refresh_tokens() {
    let (server, tokens) = granted().await;
    server.change_shop(json!({"refresh_token_enabled": false})).await;
    server.refresh(&tokens).await.assert_error(400, "invalid_grant");
    assert!(!server.is_active(&tokens["refresh_token"]).await);
}

#[tokio::test]
async fn a_spent_refresh_token_revokes_nothing_through_another_client() {
    let (server, first) = granted().await;
    server.add_client(json!({"client_id": "other", "refresh_token_enabled": true})).await;
    let second = server.refresh(&first).await.ok();
    server.refresh(&first).basic("other", SECRET).await.assert_error(400, "invalid_grant");
    server.refresh(&first).basic("shop", "wrong").await.assert_error(401, "invalid_client");
    server.refresh(&second).await.assert_status(200);
}

#[tokio::test]
async fn a_refresh_that_lost_every_scope_says_so() {
    let (server, tokens) = granted().await;
    server.change_shop(json!({"default_scopes": ["profile"], "additional_scopes": []})).await;
    assert_eq!(server.refresh(&tokens).await.ok()["scope"], "");
}

#[tokio::test]
async fn a_refresh_has_offline_access_only_if_its_grant_does() {
    let (server, without) = granted().await;
    let with = server.browser().tokens(&signed(json!({"scope": "openid offline_access"}))).await;
    for (tokens, expected) in [(without, false), (with, true)] {
        let refreshed = server.as_shop(TOKEN, with_scope(&tokens, "openid offline_access")).await.ok();
        assert_eq!(text(&refreshed["scope"]).contains("offline_access"), expected, "{refreshed}");
    }
}
