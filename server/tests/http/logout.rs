//! RP-initiated logout.

use crate::support::*;

const GOODBYE: &str = "https://shop.example/goodbye";
const CONFIRM: &str = "/oauth/v1/logout/confirm";

async fn server() -> Server {
    Server::with_shop(json!({"access_token_format": "JWT", "open_id_connect": {"post_logout_redirect_url": GOODBYE}}))
        .await
}

fn logout(parameters: Value) -> String {
    format!("/oauth/v1/logout?{}", encode(&parameters))
}

#[tokio::test]
async fn an_id_token_signs_its_user_out_at_once_even_if_it_has_expired() {
    let server = server().await;
    let mut browser = server.browser();
    let hint = browser.tokens(&signed(json!({}))).await["id_token"].take();
    let mut copy = browser.clone();
    server.wait(2 * HOUR);
    let reply =
        browser.get(&logout(json!({"id_token_hint": hint, "post_logout_redirect_uri": GOODBYE, "state": "s"}))).await;
    assert_eq!(reply.header("location"), format!("{GOODBYE}?state=s"));
    assert!(!browser.is_signed_in().await);
    assert!(!copy.is_signed_in().await);
}

#[tokio::test]
async fn without_an_id_token_the_user_is_asked_first() {
    let server = server().await;
    let (mut browser, mut other) = (server.browser(), server.browser());
    browser.code(&signed(json!({}))).await;
    other.code(&signed(json!({}))).await;
    let question = browser.get(&logout(json!({"client_id": "shop", "post_logout_redirect_uri": GOODBYE}))).await;
    assert!(browser.is_signed_in().await);

    other.submit(&question, json!({})).await.assert_refused("page_expired");
    assert_eq!(browser.submit(&question, json!({})).await.header("location"), GOODBYE);
    assert!(!browser.is_signed_in().await);
    assert!(other.is_signed_in().await);
}

#[tokio::test]
async fn a_bad_request_signs_nobody_out_and_leads_nowhere() {
    let server = server().await;
    let mut browser = server.browser();
    let tokens = browser.tokens(&signed(json!({}))).await;
    let forged = KEY.sign(&server.verify(&tokens["id_token"]).await.1);
    for (parameters, reason) in [
        (
            json!({"id_token_hint": tokens["id_token"], "post_logout_redirect_uri": CALLBACK}),
            "redirect_uri_not_registered",
        ),
        (json!({"post_logout_redirect_uri": GOODBYE}), "redirect_uri_not_registered"),
        (json!({"id_token_hint": tokens["id_token"], "client_id": "other"}), "client_id_mismatch"),
        (json!({"id_token_hint": tokens["access_token"]}), "invalid_id_token_hint"),
        (json!({"id_token_hint": forged}), "invalid_id_token_hint"),
    ] {
        browser.get(&logout(parameters)).await.assert_refused(reason);
    }
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn an_id_token_of_an_earlier_session_signs_nobody_out_unasked() {
    let server = server().await;
    let mut browser = server.browser();
    let hint = browser.tokens(&signed(json!({}))).await["id_token"].take();
    browser.get(&logout(json!({"id_token_hint": hint}))).await;
    server.wait(1);
    browser.code(&signed(json!({}))).await;
    assert_eq!(browser.get(&logout(json!({"id_token_hint": hint}))).await.action(), Some(CONFIRM));
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn an_id_token_from_a_refresh_still_belongs_to_its_session() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let mut browser = server.browser();
    let tokens = browser.tokens(&signed(json!({}))).await;
    server.wait(HOUR);
    browser.get(&logout(json!({"id_token_hint": server.refresh(&tokens).await.ok()["id_token"]}))).await;
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn after_a_wrong_address_the_user_can_sign_out_and_the_administrator_sees_why() {
    let (server, wrong) = (server().await, "https://shop.example/bye");
    let mut browser = server.browser();
    let hint = browser.tokens(&signed(json!({}))).await["id_token"].take();
    let request = logout(json!({"id_token_hint": hint, "post_logout_redirect_uri": wrong}));
    let question = browser.get(&request).await;
    assert!(!question.body.contains(GOODBYE));
    browser.submit(&question, json!({})).await.assert_status(200);
    assert!(!browser.is_signed_in().await);

    let event = server.events("LOGOUT_REQUEST_INVALID").await[0].take();
    assert!(question.body.contains(text(&event["event_identifier"])));
    assert_has(&event, json!({"client_id": "shop", "reason": "redirect_uri_not_registered"}));
    assert_eq!(event["details"]["post_logout_redirect_uri"], wrong);
    assert!(text(&event["details"]["advice"]).contains(GOODBYE));
    assert!(browser.get(&request).await.assert_status(400).body.contains("You are signed out"));
}

#[tokio::test]
async fn a_page_that_has_expired_asks_again() {
    let server = server().await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    let question = browser.get(&logout(json!({}))).await;
    server.wait(30 * 60);
    let again = browser.submit(&question, json!({})).await;
    again.assert_refused("page_expired");
    browser.submit(&again, json!({})).await;
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn a_post_without_cookies_is_answered_after_a_redirect_that_brings_them() {
    let server = server().await;
    let mut browser = server.browser();
    let hint = browser.tokens(&signed(json!({}))).await["id_token"].take();
    let form = json!({"id_token_hint": hint, "post_logout_redirect_uri": GOODBYE, "state": "s"});
    let redirect = server.post("/oauth/v1/logout").header("origin", "https://shop.example").form(form).await;
    assert_eq!(redirect.assert_status(303).cookies().count(), 0);
    assert!(!redirect.header("location").contains(text(&hint)));

    assert_eq!(browser.get(redirect.header("location")).await.header("location"), format!("{GOODBYE}?state=s"));
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn another_site_cannot_sign_a_user_out_with_a_post() {
    let server = server().await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    let redirect = server.post("/oauth/v1/logout").form(json!({"ui_locales": "nl"})).await;
    let question = browser.get(redirect.header("location")).await;
    assert_eq!(question.field("ui_locales"), "nl");
    assert!(browser.is_signed_in().await);

    let done = browser.submit(&question, json!({"ui_locales": question.field("ui_locales")})).await;
    assert!(done.body.contains("Je bent uitgelogd"));
}

#[tokio::test]
async fn only_a_known_parameter_must_not_be_repeated() {
    let server = server().await;
    server.get("/oauth/v1/logout?extra=1&extra=2").await.assert_status(200);
    server.get("/oauth/v1/logout?state=1&state=2").await.assert_refused("repeated_parameter");
}
