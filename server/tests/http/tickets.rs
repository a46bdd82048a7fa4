//! What binds the steps of a sign-in to one request, one browser and one session.

use jargate_service::NewUser;

use crate::support::*;

#[tokio::test]
async fn a_short_lived_object_survives_a_slow_sign_in() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, request) = (server.browser(), signed(json!({"exp": START + 30})));
    let page = browser.authorize(&request).await;
    server.wait(20 * 60);
    server.authorize(&request).await.assert_refused("expired");
    assert!(browser.finish(page).await.callback()["code"].is_string());
}

#[tokio::test]
async fn a_page_expires_half_an_hour_after_its_request() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({}))).await;
    server.wait(30 * 60 - 1);
    let consent = browser.sign_in(&sign_in).await;
    server.wait(1);
    browser.allow(&consent).await.assert_refused("page_expired");
}

#[tokio::test]
async fn two_tabs_that_start_before_there_is_a_cookie_each_finish_their_own_request() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, mut other_tab) = (server.browser(), server.browser());
    let first = browser.authorize(&signed(json!({"state": "first"}))).await;
    let second = other_tab.authorize(&signed(json!({"state": "second"}))).await;
    browser.cookies.extend(other_tab.cookies);

    let first = browser.sign_in(&first).await;
    server.wait(5);
    let second = browser.sign_in(&second).await;
    assert_eq!(browser.allow(&first).await.callback()["state"], "first");
    assert_eq!(browser.allow(&second).await.callback()["state"], "second");
}

#[tokio::test]
async fn later_requests_add_no_cookie() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    for _ in 0..3 {
        browser.authorize(&signed(json!({}))).await;
    }
    assert_eq!(browser.cookies.len(), 1);
}

#[tokio::test]
async fn an_older_session_cannot_stand_in_for_the_sign_in_that_a_request_asked_for() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, mut older) = (server.browser(), server.browser());
    older.code(&signed(json!({}))).await;
    server.wait(HOUR);
    let sign_in = browser.authorize(&signed(json!({"prompt": "login consent"}))).await;
    let consent = browser.sign_in(&sign_in).await;
    browser.cookies.extend(older.cookies);
    assert!(browser.allow(&consent).await.asks_to_sign_in());
}

#[tokio::test]
async fn a_ticket_works_only_unaltered_and_in_its_own_browser() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, mut other) = (server.browser(), server.browser());
    let page = browser.authorize(&signed(json!({}))).await;
    other.sign_in(&page).await.assert_refused("page_expired");
    other.authorize(&signed(json!({}))).await;
    other.sign_in(&page).await.assert_refused("page_expired");

    let wider = browser.authorize(&plain(json!({"scope": "email"}))).await;
    let [(_, tag), (state, _)] = [&page, &wider].map(|page| page.field("ticket").split_once('.').unwrap());
    for ticket in [format!("{state}.{tag}"), state.to_owned(), String::new()] {
        let fields = json!({"ticket": ticket, "username": "alice", "password": PASSWORD});
        browser.submit(&page, fields).await.assert_refused("page_expired");
    }
    assert!(!browser.is_signed_in().await);
    assert!(!other.is_signed_in().await);
}

#[tokio::test]
async fn another_site_cannot_post_the_forms() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&signed(json!({}))).await;
    let fields = json!({"ticket": page.field("ticket"), "username": "alice", "password": PASSWORD});
    for path in [SIGN_IN, CONSENT, "/oauth/v1/logout/confirm"] {
        browser
            .call("POST", path)
            .header("origin", "https://shop.example")
            .form(fields.clone())
            .await
            .assert_status(403);
    }
}

#[tokio::test]
async fn the_ticket_of_a_sign_in_page_cannot_skip_the_password() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    let page = browser.authorize(&signed(json!({"prompt": "login"}))).await;
    for path in [CONSENT, SIGN_IN] {
        assert!(
            browser.post(path, json!({"ticket": page.field("ticket"), "decision": "allow"})).await.asks_to_sign_in()
        );
    }
}

#[tokio::test]
async fn a_consent_page_speaks_only_for_the_user_that_it_was_shown_to() {
    let server = Server::with_shop(json!({})).await;
    server.service.create_user(server.admin(), NewUser { name: "bob", email: "", password: PASSWORD }).await.unwrap();
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({}))).await;
    let for_alice = browser.sign_in(&sign_in).await;
    let again = browser.submit(&for_alice, json!({"decision": "switch"})).await;
    assert!(browser.submit(&again, json!({"username": "bob", "password": PASSWORD})).await.asks_for_consent());
    assert!(browser.allow(&for_alice).await.asks_to_sign_in());
}

#[tokio::test]
async fn signing_in_replaces_the_session_that_the_browser_had() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    let mut copy = browser.clone();
    browser.code(&signed(json!({"prompt": "login"}))).await;
    assert!(browser.is_signed_in().await);
    assert!(!copy.is_signed_in().await);
}

#[tokio::test]
async fn a_client_that_changes_during_a_sign_in_is_held_to_its_new_settings() {
    for (request, patch, error) in [
        (plain(json!({})), json!({"require_jar": true}), "invalid_request"),
        (signed(json!({"scope": "email"})), json!({"additional_scopes": []}), "invalid_scope"),
        (signed(json!({})), json!({"public_jwk": OTHER_KEY.pem()}), "invalid_signature"),
        (signed(json!({})), json!({"redirect_url": "https://shop.example/new"}), "redirect_uri_not_registered"),
        (signed(json!({})), json!({"enabled": false}), "client_disabled"),
    ] {
        let server = Server::with_shop(json!({})).await;
        let mut browser = server.browser();
        let sign_in = browser.authorize(&request).await;
        let consent = browser.sign_in(&sign_in).await;
        server.change_shop(patch).await;
        match browser.allow(&consent).await {
            redirect if redirect.status == 303 => {
                assert_has(&redirect.callback(), json!({"error": error, "code": null}))
            }
            page => page.assert_refused(error),
        }
    }
}

/// A server for each mode, and a request that satisfies both.
async fn lax_and_strict(consent_disabled: bool) -> [(Server, Value); 2] {
    let server = |strict| Server::with_shop(json!({"jar_strict": strict, "consent_disabled": consent_disabled}));
    [server(false).await, server(true).await]
        .map(|server| (server, signed(json!({"jti": "1", "nbf": START, "exp": START + 60}))))
}

fn code(reply: &Reply) -> String {
    text(&reply.callback()["code"]).to_owned()
}

#[tokio::test]
async fn of_a_double_click_on_sign_in_either_code_works_and_then_the_other_does_not() {
    for (winner, loser) in [(0, 1), (1, 0)] {
        for (server, request) in lax_and_strict(true).await {
            let mut browser = server.browser();
            let page = browser.authorize(&request).await;
            let codes = [code(&browser.sign_in(&page).await), code(&browser.sign_in(&page).await)];
            let tokens = server.redeem(&codes[winner]).await.ok();
            server.redeem(&codes[loser]).await.assert_error(400, "invalid_grant");
            assert!(server.is_active(&tokens["access_token"]).await);
        }
    }
}

#[tokio::test]
async fn clicks_on_allow_that_race_all_lead_to_the_client_and_give_one_grant() {
    for (server, request) in lax_and_strict(false).await {
        let mut browser = server.browser();
        let sign_in = browser.authorize(&request).await;
        let form = json!({"ticket": browser.sign_in(&sign_in).await.field("ticket"), "decision": "allow"});
        let replies = together((0..8).map(|_| browser.call("POST", CONSENT).form(form.clone()))).await;
        let answers = together(replies.iter().map(|reply| server.redeem(&code(reply)))).await;
        assert_eq!(answers.iter().filter(|answer| answer.status == 200).count(), 1);
        assert_eq!(each(&server.events("AUTHZ_REQUEST_GRANT_CREATED").await, "client_id"), ["shop"]);
    }
}

#[tokio::test]
async fn once_its_code_is_redeemed_a_consent_form_leads_to_the_client_without_one() {
    for (server, request) in lax_and_strict(false).await {
        let mut browser = server.browser();
        let sign_in = browser.authorize(&request).await;
        let consent = browser.sign_in(&sign_in).await;
        server.redeem(&code(&browser.allow(&consent).await)).await.ok();
        server.wait(29 * 60);
        server.service.sweep().await.unwrap();
        let answer = browser.allow(&consent).await.callback();
        assert_has(&answer, json!({"error": "invalid_request", "state": "s", "code": null}));
    }
}
