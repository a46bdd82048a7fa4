//! RP-initiated logout.

use crate::support::*;

const GOODBYE: &str = "https://shop.example/goodbye";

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
    assert!(!browser.is_signed_in().await && !copy.is_signed_in().await);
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
    assert!(!browser.is_signed_in().await && other.is_signed_in().await);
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
async fn a_post_that_comes_without_the_cookies_takes_none_away() {
    let reply = server().await.post("/oauth/v1/logout").header("origin", "https://other.example").form(json!({})).await;
    assert_eq!(reply.assert_status(200).cookies().count(), 0);
}
