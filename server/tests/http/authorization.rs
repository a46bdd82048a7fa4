//! The authorization endpoint, from a request to a code.

use crate::support::*;

#[tokio::test]
async fn a_signed_request_leads_through_sign_in_and_consent_to_tokens() {
    let server = Server::with_shop(json!({"require_jar": true})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({"scope": "openid email", "nonce": "n"}))).await;
    assert!(sign_in.asks_to_sign_in());
    assert!(sign_in.body.contains("The Shop"));
    let consent = browser.sign_in(&sign_in).await;
    assert!(consent.asks_for_consent());
    assert!(consent.body.contains("See your email address"));
    let answer = browser.allow(&consent).await.callback();
    assert_has(&answer, json!({"state": "s", "iss": ISSUER}));

    let tokens = server.redeem(text(&answer["code"])).await.ok();
    assert_has(
        &tokens,
        json!({"token_type": "Bearer", "expires_in": 900, "scope": "openid email", "refresh_token": null}),
    );
    let (header, identity) = server.verify(&tokens["id_token"]).await;
    assert_eq!(header["alg"], "RS256");
    assert_has(&identity, json!({"iss": ISSUER, "aud": "shop", "sub": server.alice.id, "nonce": "n", "iat": START}));
    assert_eq!(server.userinfo(&tokens["access_token"]).await.ok()["sub"], identity["sub"]);
}

#[tokio::test]
async fn the_endpoint_takes_get_and_form_post_with_and_without_the_version() {
    let (server, request) = (Server::with_shop(json!({})).await, signed(json!({})));
    for path in ["/oauth/v1/authorize", "/oauth/authorize"] {
        assert!(server.get(&format!("{path}?{}", encode(&request))).await.asks_to_sign_in());
        assert!(
            server.post(path).header("origin", "https://shop.example").form(request.clone()).await.asks_to_sign_in()
        );
        server.post(path).json(request.clone()).await.assert_status(400);
        server.post(&format!("{path}?client_id=shop")).form(request.clone()).await.assert_refused("repeated_parameter");
    }
}

#[tokio::test]
async fn require_jar_holds_from_the_next_request() {
    let server = Server::with_shop(json!({})).await;
    assert!(server.accepts(&plain(json!({}))).await);
    server.change_shop(json!({"require_jar": true})).await;
    let answer = server.authorize(&plain(json!({}))).await.callback();
    assert_has(&answer, json!({"error": "invalid_request", "state": "s", "iss": ISSUER, "code": null}));
    server.change_shop(json!({"require_jar": false})).await;
    assert!(server.accepts(&plain(json!({}))).await);
}

#[tokio::test]
async fn keys_rotate_without_downtime_and_a_removed_one_stops_at_once() {
    let server = Server::with_shop(json!({})).await;
    for (keys, expected) in [
        (KEY.pem(), [true, false]),
        (format!("{}\n{}", KEY.pem(), OTHER_KEY.pem()), [true, true]),
        (OTHER_KEY.pem(), [false, true]),
    ] {
        server.change_shop(json!({"public_jwk": keys})).await;
        let (old, new) = (signed(json!({})), signed_by(&OTHER_KEY, json!({})));
        assert_eq!([server.accepts(&old).await, server.accepts(&new).await], expected);
    }
}

#[tokio::test]
async fn the_key_of_one_client_signs_nothing_for_another() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other", "public_jwk": OTHER_KEY.pem()})).await;
    server.authorize(&signed_by(&OTHER_KEY, json!({}))).await.assert_refused("invalid_signature");
    let under_its_own_id = changed(signed_by(&OTHER_KEY, json!({"iss": null})), json!({"client_id": "other"}));
    server.authorize(&under_its_own_id).await.assert_refused("client_id_mismatch");
}

#[tokio::test]
async fn no_address_in_a_request_is_fetched() {
    let (server, host) = (Server::with_shop(json!({})).await, KeyHost::start(&[&OTHER_KEY]).await);
    let by_reference = server.authorize(&json!({"client_id": "shop", "request_uri": host.uri})).await;
    by_reference.assert_refused("request_uri_not_supported");
    let object = OTHER_KEY.sign_with_header(&json!({"jku": host.uri, "x5u": host.uri}), &claims(json!({})));
    server.authorize(&carrying(&object)).await.assert_refused("invalid_signature");
    assert_eq!(host.fetches(), 0);
}

#[tokio::test]
async fn consent_is_remembered_by_client_and_scope() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other"})).await;
    server.add_client(json!({"client_id": "trusted", "consent_disabled": true})).await;
    let mut browser = server.browser();
    browser.code(&plain(json!({"scope": "openid email"}))).await;
    for (changes, is_asked) in [
        (json!({"scope": "email"}), false),
        (json!({"scope": "openid profile"}), true),
        (json!({"client_id": "other"}), true),
        (json!({"client_id": "trusted"}), false),
    ] {
        assert_eq!(browser.authorize(&plain(changes.clone())).await.asks_for_consent(), is_asked, "{changes}");
    }
}

#[tokio::test]
async fn a_user_can_refuse_on_either_page() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({}))).await;
    let consent = browser.sign_in(&sign_in).await;
    for page in [sign_in, consent] {
        let answer = browser.submit(&page, json!({"decision": "deny"})).await.callback();
        assert_has(&answer, json!({"error": "access_denied", "state": "s", "iss": ISSUER, "code": null}));
    }
    assert!(browser.authorize(&signed(json!({}))).await.asks_for_consent());
}

#[tokio::test]
async fn a_request_of_the_largest_size_completes_with_small_cookies() {
    let server = Server::with_shop(json!({})).await;
    let sized = |length| KEY.sign(&claims(json!({"nonce": "n".repeat(length)})));
    let room = (32 * 1024 - sized(0).len()) * 3 / 4 - 1;
    assert!(sized(room).len() > 32 * 1024 - 4);
    server.authorize(&carrying(&sized(room + 4))).await.assert_refused("too_large");

    // Each byte of the second nonce is three in a form.
    let bulky = "é".repeat(16_300);
    for (request, nonce) in [(carrying(&sized(room)), "n".repeat(room)), (plain(json!({"nonce": bulky})), bulky)] {
        let mut browser = server.browser();
        let page = browser.post("/oauth/v1/authorize", request).await;
        let tokens = server.redeem(text(&browser.finish(page).await.callback()["code"])).await.ok();
        assert_eq!(server.verify(&tokens["id_token"]).await.1["nonce"], nonce);
        assert!(browser.cookie_header().len() < 1024);
    }
}

fn once(jti: &str, client_id: &str) -> Value {
    let changes = json!({"jti": jti, "nbf": START, "exp": START + 60, "client_id": client_id, "iss": client_id});
    changed(signed(changes), json!({"client_id": client_id}))
}

#[tokio::test]
async fn a_strict_jti_is_spent_by_the_code_and_for_its_client_only() {
    let server = Server::with_shop(json!({"jar_strict": true})).await;
    server.add_client(json!({"client_id": "other", "jar_strict": true})).await;
    let mut browser = server.browser();
    assert!(server.accepts(&once("1", "shop")).await);
    assert!(server.accepts(&once("1", "shop")).await);
    browser.code(&once("1", "shop")).await;
    browser.authorize(&once("1", "shop")).await.assert_refused("replayed");
    browser.code(&once("2", "shop")).await;
    browser.code(&once("1", "other")).await;
}

#[tokio::test]
async fn a_strict_jti_yields_one_code_among_requests_that_race_and_while_their_pages_live() {
    let server = Server::with_shop(json!({"jar_strict": true})).await;
    let (mut browser, mut pages) = (server.browser(), Vec::new());
    for _ in 0..8 {
        let page = browser.authorize(&once("1", "shop")).await;
        pages.push(if page.asks_to_sign_in() { browser.sign_in(&page).await } else { page });
    }
    let allow =
        |page: &Reply| browser.call("POST", CONSENT).form(json!({"ticket": page.field("ticket"), "decision": "allow"}));
    let (late, racing) = pages.split_first().unwrap();
    let replies = together(racing.iter().map(allow)).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 303).count(), 1);

    server.wait(29 * 60);
    server.service.sweep().await.unwrap();
    allow(late).await.assert_refused("replayed");
}

#[tokio::test]
async fn a_test_key_signs_requests_until_it_expires_or_is_removed() {
    let server = Server::with_shop(json!({})).await;
    let (request, pem) = (signed_by(&OTHER_KEY, json!({})), OTHER_KEY.pem());
    server.service.trust_test_key(server.admin(), "shop", &pem).await.unwrap();
    server.wait(jargate_service::TEST_KEY_LIFETIME.as_secs() - 1);
    server.browser().tokens(&request).await;
    server.wait(1);
    assert!(!server.accepts(&request).await);

    let trusted = server.service.trust_test_key(server.admin(), "shop", &pem).await.unwrap();
    assert!(server.accepts(&request).await);
    server.service.remove_test_key(server.admin(), "shop", trusted.key.thumbprint()).await.unwrap();
    assert!(!server.accepts(&request).await);
}

#[tokio::test]
async fn a_redirect_uri_may_be_left_out_of_the_token_request_only_if_the_authorization_request_had_none() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    for (first, second, status) in [
        (None, None, 200),
        (None, Some(CALLBACK), 200),
        (None, Some("https://shop.example/other"), 400),
        (Some(CALLBACK), None, 400),
    ] {
        let code = browser.code(&plain(json!({"redirect_uri": first, "scope": "profile"}))).await;
        let reply = server.as_shop(TOKEN, redeeming(&code, json!({"redirect_uri": second}))).await;
        assert_eq!(reply.status, status, "{first:?}, then {second:?}");
    }
}

#[tokio::test]
async fn offline_access_asks_for_no_new_consent_and_lasts_through_a_refresh() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    let tokens = browser.tokens(&signed(json!({"scope": "openid offline_access", "prompt": "none"}))).await;
    assert_eq!(tokens["scope"], "openid offline_access");
    assert_eq!(server.refresh(&tokens).await.ok()["scope"], "openid offline_access");

    let own = server.as_shop(TOKEN, json!({"grant_type": "client_credentials", "scope": "email offline_access"})).await;
    assert_has(&own.ok(), json!({"scope": "email", "refresh_token": null}));
}
