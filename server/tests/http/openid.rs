//! The OpenID Connect parameters.

use jargate_service::NewUser;

use crate::support::*;

#[tokio::test]
async fn prompt_none_never_shows_a_page() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, silent) = (server.browser(), |scope| signed(json!({"prompt": "none", "scope": scope})));
    let answer = browser.authorize(&silent("openid")).await.callback();
    assert_has(&answer, json!({"error": "login_required", "state": "s", "iss": ISSUER}));

    browser.code(&signed(json!({}))).await;
    assert!(browser.authorize(&silent("openid")).await.callback()["code"].is_string());
    assert_eq!(browser.authorize(&silent("openid email")).await.callback()["error"], "consent_required");
}

#[tokio::test]
async fn prompt_asks_again_for_what_it_names() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    for (prompt, page) in [("login", SIGN_IN), ("select_account", SIGN_IN), ("consent", CONSENT)] {
        assert_eq!(browser.authorize(&signed(json!({"prompt": prompt}))).await.action(), Some(page), "{prompt}");
    }
    let sign_in = browser.authorize(&signed(json!({"prompt": "login consent"}))).await;
    assert!(browser.sign_in(&sign_in).await.asks_for_consent());
}

#[tokio::test]
async fn max_age_asks_for_a_fresh_sign_in_and_auth_time_tells_when_it_was() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    assert!(browser.authorize(&signed(json!({"max_age": 0}))).await.asks_to_sign_in());

    server.wait(100);
    let silent = browser.authorize(&signed(json!({"max_age": 99, "prompt": "none"}))).await;
    assert_eq!(silent.callback()["error"], "login_required");
    for (max_age, auth_time) in [(json!(101), START), (json!("99"), START + 100)] {
        let tokens = browser.tokens(&signed(json!({"max_age": max_age}))).await;
        assert_eq!(server.verify(&tokens["id_token"]).await.1["auth_time"], auth_time);
    }
}

#[tokio::test]
async fn login_hint_fills_in_the_name_as_text() {
    let server = Server::with_shop(json!({})).await;
    assert_eq!(server.authorize(&signed(json!({"login_hint": "alice"}))).await.field("username"), "alice");
    let page = server.authorize(&signed(json!({"login_hint": "\"><b>"}))).await;
    assert_eq!(page.field("username"), "&quot;&gt;&lt;b&gt;");
}

#[tokio::test]
async fn acr_is_the_level_that_was_reached_not_the_one_asked_for() {
    let server = Server::with_shop(json!({})).await;
    let tokens = server.browser().tokens(&signed(json!({"acr_values": "urn:example:hardware"}))).await;
    let acr = server.verify(&tokens["id_token"]).await.1["acr"].take();
    assert_ne!(acr, "urn:example:hardware");
    assert_eq!(server.discovery().await["acr_values_supported"], json!([acr]));
}

#[tokio::test]
async fn ui_locales_chooses_the_language_of_both_pages() {
    let server = Server::with_shop(json!({})).await;
    for (ui_locales, language, scope) in [("fr nl-BE en", "nl", "Weten wie u bent"), ("fr", "en", "Know who you are")] {
        let mut browser = server.browser();
        let sign_in = browser.authorize(&signed(json!({"ui_locales": ui_locales}))).await;
        let consent = browser.sign_in(&sign_in).await;
        for page in [&sign_in, &consent] {
            assert!(page.body.contains(&format!("<html lang=\"{language}\"")), "{page:?}");
        }
        assert!(consent.body.contains(scope));
    }
}

#[tokio::test]
async fn form_post_carries_codes_and_errors_in_a_form() {
    let server = Server::with_shop(json!({})).await;
    let success = server.browser().complete(&signed(json!({"response_mode": "form_post"}))).await;
    let failure = server.authorize(&signed(json!({"response_mode": "form_post", "scope": "unknown"}))).await;
    for page in [&success, &failure] {
        assert_eq!((page.action(), page.field("state"), page.field("iss")), (Some(CALLBACK), "s", ISSUER));
        assert_eq!(page.header("cache-control"), "no-store");
        assert_eq!(page.header("referrer-policy"), "origin");
    }
    assert_eq!(failure.field("error"), "invalid_scope");
    server.redeem(success.field("code")).await.assert_status(200);
}

#[tokio::test]
async fn odd_text_in_state_and_nonce_comes_back_unchanged() {
    let (server, odd) = (Server::with_shop(json!({})).await, "a b+c&d=%41\0\r\n\"<é🛒");
    let (mut browser, changes) = (server.browser(), json!({"state": odd, "nonce": odd}));
    for request in [signed(changes.clone()), plain(changes)] {
        let answer = browser.complete(&request).await.callback();
        let tokens = server.redeem(text(&answer["code"])).await.ok();
        assert_eq!([&answer["state"], &server.verify(&tokens["id_token"]).await.1["nonce"]], [odd; 2]);
    }
}

#[tokio::test]
async fn id_token_hint_lets_only_its_own_user_through_even_if_it_has_expired() {
    let server = Server::with_shop(json!({"consent_disabled": true})).await;
    server.service.create_user(server.admin(), NewUser { name: "bob", email: "", password: PASSWORD }).await.unwrap();
    let (mut alices, mut bobs) = (server.browser(), server.browser());
    let hint = alices.tokens(&signed(json!({}))).await["id_token"].take();
    server.wait(2 * HOUR);
    for request in [signed, plain] {
        let page = bobs.authorize(&request(json!({"id_token_hint": hint}))).await;
        assert_eq!(page.field("username"), "");
        let as_bob = bobs.submit(&page, json!({"username": "bob", "password": PASSWORD})).await;
        assert_has(&as_bob.callback(), json!({"error": "login_required", "state": "s", "code": null}));

        let silent = request(json!({"id_token_hint": hint, "prompt": "none"}));
        assert_eq!(bobs.authorize(&silent).await.callback()["error"], "login_required");
        assert!(alices.authorize(&silent).await.callback()["code"].is_string());
    }
    let tokens = bobs.tokens(&signed(json!({"id_token_hint": hint}))).await;
    assert_eq!(server.verify(&tokens["id_token"]).await.1["sub"], json!(server.alice.id));
}

#[tokio::test]
async fn an_id_token_hint_that_is_no_id_token_of_this_server_is_refused() {
    let server = Server::with_shop(json!({"access_token_format": "JWT"})).await;
    let mut browser = server.browser();
    let tokens = browser.tokens(&signed(json!({}))).await;
    let (header, identity) = server.verify(&tokens["id_token"]).await;
    let forged = KEY.sign_with_header(&json!({"kid": header["kid"]}), &identity);
    for hint in ["text", text(&tokens["access_token"]), &forged] {
        let request = signed(json!({"id_token_hint": hint}));
        assert_has(&browser.authorize(&request).await.callback(), json!({"error": "invalid_request", "code": null}));
        assert_eq!(server.inspect(&request).await["checks"][9]["reason"], "invalid_id_token_hint");
    }
}
