//! Codes, client credentials, and what tokens say.

use crate::support::*;

#[tokio::test]
async fn a_code_is_bound_to_its_client_its_redirect_uri_and_its_lack_of_pkce() {
    let second = "https://shop.example/second";
    let server = Server::with_shop(json!({"additional_redirect_urls": [second]})).await;
    server.add_client(json!({"client_id": "other"})).await;
    let code = server.browser().code(&signed(json!({}))).await;
    for (client_id, changes) in [
        ("other", json!({})),
        ("shop", json!({"redirect_uri": second})),
        ("shop", json!({"redirect_uri": null})),
        ("shop", json!({"code_verifier": "v".repeat(43)})),
        ("shop", json!({"code": "unknown\0"})),
    ] {
        server
            .post(TOKEN)
            .basic(client_id, SECRET)
            .form(redeeming(&code, changes))
            .await
            .assert_error(400, "invalid_grant");
    }
    assert_eq!(server.redeem(&code).await.assert_status(200).header("cache-control"), "no-store");
}

#[tokio::test]
async fn a_code_lives_as_long_as_its_client_says() {
    let server = Server::with_shop(json!({"access_grant_expires_in": 10})).await;
    let mut browser = server.browser();
    for (pause, status) in [(9, 200), (10, 400)] {
        let code = browser.code(&signed(json!({}))).await;
        server.wait(pause);
        server.redeem(&code).await.assert_status(status);
    }
}

#[tokio::test]
async fn a_second_use_of_a_code_revokes_what_the_first_issued_also_after_a_sweep() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let mut browser = server.browser();
    let (code, unrelated) = (browser.code(&signed(json!({}))).await, browser.tokens(&signed(json!({}))).await);
    let tokens = server.redeem(&code).await.ok();
    server.wait(120);
    server.service.sweep().await.unwrap();

    server.redeem(&code).await.assert_error(400, "invalid_grant");
    server.userinfo(&tokens["access_token"]).await.assert_status(401);
    server.refresh(&tokens).await.assert_error(400, "invalid_grant");
    assert!(server.is_active(&unrelated["access_token"]).await);
    assert_eq!(each(&server.events("GRANT_REVOKED").await, "reason"), ["code_reused"]);
}

#[tokio::test]
async fn a_spent_code_revokes_nothing_unless_the_call_is_otherwise_valid() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other"})).await;
    // RFC 7636 appendix B.
    let verifier = json!({"code_verifier": "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"});
    let pkce =
        json!({"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256"});
    let form = redeeming(&server.browser().code(&signed(pkce)).await, verifier);
    let token = server.as_shop(TOKEN, form.clone()).await.ok()["access_token"].take();
    for (client_id, changes) in [
        ("other", json!({})),
        ("shop", json!({"code_verifier": null})),
        ("shop", json!({"code_verifier": "w".repeat(43)})),
        ("shop", json!({"redirect_uri": "https://shop.example/other"})),
    ] {
        let call = server.post(TOKEN).basic(client_id, SECRET).form(changed(form.clone(), changes.clone()));
        call.await.assert_error(400, "invalid_grant");
        assert!(server.is_active(&token).await, "{client_id} with {changes}");
    }
    server.as_shop(TOKEN, form).await.assert_error(400, "invalid_grant");
    assert!(!server.is_active(&token).await);
}

#[tokio::test]
async fn an_unknown_parameter_may_be_repeated() {
    let server = Server::with_shop(json!({})).await;
    let form = "grant_type=client_credentials&token=a&resource=https://a.example&resource=https://b.example";
    for endpoint in [TOKEN, "/oauth/v1/introspect", "/oauth/v1/revoke"] {
        let call = server.post(endpoint).basic("shop", SECRET).body("application/x-www-form-urlencoded", form.into());
        call.await.assert_status(200);
    }
}

#[tokio::test]
async fn a_code_is_redeemed_once_in_a_race() {
    let server = Server::with_shop(json!({})).await;
    let code = server.browser().code(&signed(json!({}))).await;
    let mut replies = together((0..8).map(|_| server.redeem(&code))).await;
    replies.sort_by_key(|reply| reply.status);
    assert_eq!(replies.iter().map(|reply| reply.status).collect::<Vec<_>>(), [200, 400, 400, 400, 400, 400, 400, 400]);
    assert!(!server.is_active(&replies[0].ok()["access_token"]).await);
}

#[tokio::test]
async fn a_scope_that_the_client_lost_is_not_granted() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let (mut browser, request) = (server.browser(), signed(json!({"scope": "openid email"})));
    let (tokens, code) = (browser.tokens(&request).await, browser.code(&request).await);
    server.change_shop(json!({"additional_scopes": []})).await;
    assert_eq!(server.refresh(&tokens).await.ok()["scope"], "openid");
    assert_eq!(server.redeem(&code).await.ok()["scope"], "openid");
}

#[tokio::test]
async fn a_malformed_token_request_gets_the_protocols_error() {
    let server = Server::with_shop(json!({"grant_types": ["AUTHORIZATION_CODE"]})).await;
    for (form, error) in [
        ("", "invalid_request"),
        ("grant_type=authorization_code", "invalid_request"),
        ("grant_type=refresh_token", "invalid_request"),
        ("grant_type=authorization_code&code=a&code=b", "invalid_request"),
        ("grant_type=password", "unsupported_grant_type"),
        ("grant_type=client_credentials", "unauthorized_client"),
    ] {
        let call = server.post(TOKEN).basic("shop", SECRET).body("application/x-www-form-urlencoded", form.into());
        call.await.assert_error(400, error);
    }
    server.post(TOKEN).json(json!({"grant_type": "client_credentials"})).await.assert_error(400, "invalid_request");
    server.get(TOKEN).await.assert_status(405);
}

#[tokio::test]
async fn client_credentials_give_an_access_token_without_a_user() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let ask = |scope| server.as_shop(TOKEN, json!({"grant_type": "client_credentials", "scope": scope}));
    let tokens = ask("").await.ok();
    assert_has(&tokens, json!({"scope": "openid", "refresh_token": null, "id_token": null}));
    assert_has(
        &server.introspect(&tokens["access_token"]).await,
        json!({"active": true, "sub": "shop", "username": null}),
    );
    server.userinfo(&tokens["access_token"]).await.assert_error(403, "insufficient_scope");
    assert_eq!(ask("email").await.ok()["scope"], "email");
    assert_eq!(ask("email offline_access").await.ok()["scope"], "email");
    ask("email unknown").await.assert_error(400, "invalid_scope");
}

#[tokio::test]
async fn a_jwt_access_token_follows_rfc_9068_and_the_clients_settings() {
    let server = Server::with_shop(json!({
        "access_token_format": "JWT", "additional_audiences": ["https://api.example"], "access_token_expires_in": 120,
        "open_id_connect": {"expiration_time_seconds": 45},
    }))
    .await;
    let tokens = server.browser().tokens(&signed(json!({}))).await;
    let (header, claims) = server.verify(&tokens["access_token"]).await;
    assert_eq!(header["typ"], "at+jwt");
    assert_has(&claims, json!({"iss": ISSUER, "sub": server.alice.id, "client_id": "shop", "scope": "openid"}));
    assert_has(&claims, json!({"aud": [ISSUER, "https://api.example"], "iat": START, "exp": START + 120}));
    assert!(claims["jti"].is_string());
    assert_eq!(server.verify(&tokens["id_token"]).await.1["exp"], START + 45);
}

#[tokio::test]
async fn disabling_or_deleting_a_client_ends_its_grants_permanently() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let mut browser = server.browser();
    for is_deleted in [false, true] {
        let (tokens, code) = (browser.tokens(&signed(json!({}))).await, browser.code(&signed(json!({}))).await);
        if is_deleted {
            server.api("DELETE", SHOP).await.assert_status(204);
            server.add_client(json!({"refresh_token_enabled": true})).await;
        } else {
            server.change_shop(json!({"enabled": false})).await;
            server.redeem(&code).await.assert_error(401, "invalid_client");
            server.change_shop(json!({"enabled": true})).await;
        }
        assert!(!server.is_active(&tokens["access_token"]).await);
        server.refresh(&tokens).await.assert_error(400, "invalid_grant");
        server.redeem(&code).await.assert_error(400, "invalid_grant");
    }
    assert!(browser.authorize(&signed(json!({}))).await.asks_for_consent());
}

#[tokio::test]
async fn a_grant_made_while_its_client_was_being_disabled_stays_invalid() {
    let server = Server::with_shop(json!({})).await;
    let tokens = server.as_shop(TOKEN, json!({"grant_type": "client_credentials"})).await.ok();
    // The state in which a replica that had not yet seen the change leaves the database.
    let disable = r#"UPDATE clients SET settings = replace(settings, '"enabled":true', '"enabled":false')"#;
    server.database.execute(disable).await.unwrap();
    server.change_shop(json!({"enabled": true})).await;
    assert!(!server.is_active(&tokens["access_token"]).await);
}
