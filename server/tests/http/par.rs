//! Pushed authorization requests, from the push to the code.

use jargate_jose::testing::encrypt;

use crate::support::*;

pub(crate) const PAR: &str = "/oauth/v1/par";
pub(crate) const URN: &str = "urn:ietf:params:oauth:request_uri:";

/// What the browser takes to the authorization endpoint after this answer to a push.
#[track_caller]
pub(crate) fn reference(pushed: &Reply) -> Value {
    json!({"client_id": "shop", "request_uri": pushed.assert_status(201).json()["request_uri"]})
}

pub(crate) async fn push(server: &Server, request: Value) -> Value {
    reference(&server.as_shop(PAR, request).await)
}

/// The credentials of `shop` when it has `PRIVATE_KEY_JWT`.
pub(crate) fn assertion(jti: &str) -> Value {
    let claims = json!({"iss": "shop", "sub": "shop", "aud": ISSUER, "jti": jti, "exp": START + 120});
    json!({"client_assertion_type": jargate_oauth::ASSERTION_TYPE, "client_assertion": KEY.sign(&claims)})
}

#[tokio::test]
async fn a_push_is_answered_with_a_urn_that_any_origin_may_read() {
    let server = Server::with_shop(json!({})).await;
    let reply = server.as_shop(PAR, plain(json!({}))).header("origin", "https://shop.example").await;
    assert_eq!(text(&reference(&reply)["request_uri"]).strip_prefix(URN).unwrap().len(), 43);
    assert_eq!(reply.json()["expires_in"], 90);
    assert_eq!(reply.header("cache-control"), "no-store");
    assert_eq!(reply.header("access-control-allow-origin"), "*");
    assert_eq!(server.discovery().await["pushed_authorization_request_endpoint"], format!("{PUBLIC_URL}{PAR}"));
    server.call("PUT", PAR).await.assert_status(405);
}

#[tokio::test]
async fn only_what_was_pushed_counts_and_it_comes_back_whole() {
    let (server, state) = (Server::with_shop(json!({})).await, "é &".repeat(400));
    let request = push(&server, plain(json!({"state": state}))).await;
    let callback =
        server.browser().complete(&changed(request, json!({"state": "outer", "scope": "email"}))).await.callback();
    assert_eq!(callback["state"], state);
    assert_eq!(server.redeem(text(&callback["code"])).await.ok()["scope"], "openid");
}

#[tokio::test]
async fn an_encrypted_object_beside_an_assertion_needs_no_client_id() {
    let server =
        Server::with_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null})).await;
    server.api("PATCH", "/api/v1/configuration/token-encryption").json(json!({"enabled": true})).await;
    let jwk = server.published_keys("enc").await.into_iter().find(|key| key["kty"] == "EC").unwrap();
    let object = encrypt(KEY.sign(&claims(json!({}))).as_bytes(), &jwk, "ECDH-ES", "A128GCM");
    let pushed = server.post(PAR).form(changed(assertion("1"), json!({"request": object}))).await;
    assert!(server.browser().complete(&reference(&pushed)).await.callback()["code"].is_string());
}

#[tokio::test]
async fn a_refused_push_gets_its_standard_error_and_an_event_with_the_cause() {
    let server = Server::with_shop(json!({})).await;
    server.post(PAR).basic("shop", "wrong").form(plain(json!({}))).await.assert_error(401, "invalid_client");
    for (request, error, reason) in [
        (plain(json!({"redirect_uri": null})), "invalid_request", "parameter_missing"),
        (plain(json!({"redirect_uri": "https://shop.example/"})), "invalid_request", "redirect_uri_not_registered"),
        (plain(json!({"scope": "other"})), "invalid_scope", "scope_not_allowed"),
        (plain(json!({"response_type": "token"})), "unsupported_response_type", "unsupported_response_type"),
        (plain(json!({"request_uri": format!("{URN}x")})), "invalid_request", "request_uri_pushed"),
        (plain(json!({"state": "s".repeat(33_000)})), "invalid_request", "too_large"),
        (plain(signed_by(&OTHER_KEY, json!({}))), "invalid_request_object", "invalid_signature"),
        (signed(json!({"request_uri": format!("{URN}x")})), "invalid_request_object", "nested_request"),
    ] {
        server.as_shop(PAR, request).await.assert_error(400, error);
        assert_eq!(server.events("AUTHZ_REQUEST_INVALID").await[0]["reason"], reason);
    }
}

#[tokio::test]
async fn a_request_uri_lives_90_seconds_and_its_page_outlives_both_it_and_its_object() {
    let server = Server::with_shop(json!({})).await;
    let (request, mut browser) = (push(&server, signed(json!({"exp": START + 5}))).await, server.browser());
    server.wait(89);
    assert!(server.accepts(&request).await);
    let page = browser.authorize(&request).await;
    server.wait(1);
    server.authorize(&request).await.assert_refused("request_uri_expired");
    server.wait(25 * 60);
    server.service.sweep().await.unwrap();
    server.authorize(&request).await.assert_refused("unknown_request_uri");
    assert!(browser.finish(page).await.callback()["code"].is_string());
}

#[tokio::test]
async fn a_request_uri_yields_one_code_also_to_two_open_pages() {
    let server = Server::with_shop(json!({})).await;
    let (request, mut first, mut second) = (push(&server, plain(json!({}))).await, server.browser(), server.browser());
    let (first_page, second_page) = (first.authorize(&request).await, second.authorize(&request).await);
    server.redeem(text(&first.finish(first_page).await.callback()["code"])).await.ok();
    second.finish(second_page).await.assert_refused("request_uri_used");
    first.authorize(&request).await.assert_refused("request_uri_used");
}

#[tokio::test]
async fn a_double_click_on_allow_leads_to_the_client_and_one_code_is_redeemed() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&push(&server, plain(json!({}))).await).await;
    let consent = browser.sign_in(&page).await;
    let (first, second) = (browser.allow(&consent).await.callback(), browser.allow(&consent).await.callback());
    server.redeem(text(&second["code"])).await.ok();
    server.redeem(text(&first["code"])).await.assert_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_request_uri_is_bound_to_its_client() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other", "name": "Other"})).await;
    let request = push(&server, plain(json!({}))).await;
    let as_other = changed(request.clone(), json!({"client_id": "other"}));
    server.authorize(&as_other).await.assert_refused("request_uri_of_other_client");
    assert!(server.accepts(&request).await);
}

#[tokio::test]
async fn a_client_that_changes_after_a_push_is_held_to_its_new_settings() {
    for (patch, reason) in [
        (json!({"enabled": false}), "client_disabled"),
        (json!({"redirect_url": "https://shop.example/new"}), "redirect_uri_not_registered"),
        (json!({"public_jwk": OTHER_KEY.pem()}), "invalid_signature"),
        (
            json!({"client_authentication_method": "PRIVATE_KEY_JWT", "security_profile": "FAPI2"}),
            "push_no_longer_allowed",
        ),
    ] {
        let server = Server::with_shop(json!({})).await;
        let (request, mut browser) = (push(&server, signed(json!({}))).await, server.browser());
        let page = browser.authorize(&request).await;
        server.change_shop(patch).await;
        server.authorize(&request).await.assert_refused(reason);
        browser.sign_in(&page).await.assert_refused(reason);
    }
}

#[tokio::test]
async fn a_proof_or_dpop_jkt_binds_the_code_to_a_key() {
    let server = Server::with_shop(json!({})).await;
    let proof = |key| server.proof(key, json!({"htu": format!("{PUBLIC_URL}{PAR}")}));
    let naming = plain(json!({"dpop_jkt": KEY.public().thumbprint()}));
    server.as_shop(PAR, naming.clone()).header("dpop", &proof(&OTHER_KEY)).await.assert_error(400, "invalid_request");
    for (key, status) in [(&*KEY, 200), (&*OTHER_KEY, 400)] {
        let proven = server.as_shop(PAR, plain(json!({}))).header("dpop", &proof(&KEY));
        for pushing in [proven, server.as_shop(PAR, naming.clone())] {
            let code = server.browser().code(&reference(&pushing.await)).await;
            server.redeem(&code).header("dpop", &server.proof(key, json!({}))).await.assert_status(status);
        }
    }
}

#[tokio::test]
async fn under_a_profile_a_code_lives_60_seconds_whatever_the_client_says() {
    // RFC 7636 appendix B.
    let pkce =
        json!({"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256"});
    let verifier = json!({"code_verifier": "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"});
    for (age, status) in [(59, 200), (62, 400)] {
        let server = Server::with_shop(json!({
            "client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null, "security_profile": "FAPI2",
            "access_grant_expires_in": 600,
        }))
        .await;
        let pushed = server.post(PAR).form(changed(assertion("1"), plain(pkce.clone()))).await;
        let code = server.browser().code(&reference(&pushed)).await;
        server.wait(age);
        let form = redeeming(&code, changed(assertion("2"), verifier.clone()));
        server.post(TOKEN).form(form).header("dpop", &server.proof(&KEY, json!({}))).await.assert_status(status);
    }
}
