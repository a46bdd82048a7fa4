//! Keeping the setup token out of URLs.

use crate::support::*;

const SETUP: &str = "/admin/setup";

fn form(token: &str) -> Value {
    json!({"token": token, "name": "root", "password": PASSWORD})
}

#[tokio::test]
async fn the_token_can_be_pasted_until_there_is_an_administrator() {
    let server = Server::start().await;
    let (token, mut browser) = (server.service.issue_setup_token().await.unwrap().unwrap(), server.browser());
    let page = browser.get(SETUP).await;
    assert!(page.assert_status(200).body.contains("Setup token"), "{page:?}");
    assert_eq!(page.field("token"), "");

    browser.post(SETUP, form(&format!(" {token} "))).await.assert_status(303);
    assert!(browser.is_in_console().await);
    server.get(SETUP).await.assert_status(403);
}

#[tokio::test]
async fn a_wrong_token_is_named_and_the_username_is_kept() {
    let server = Server::start().await;
    server.service.issue_setup_token().await.unwrap();
    let page = server.browser().post(SETUP, form("mistyped")).await;
    assert!(page.assert_status(403).body.contains("This token is wrong or has expired"), "{page:?}");
    assert_eq!(page.field("name"), "root");
}

#[tokio::test]
async fn the_link_is_not_sent_as_a_referer_even_from_an_error_page() {
    let server = Server::start().await;
    let link = format!("{SETUP}?token={}", server.service.issue_setup_token().await.unwrap().unwrap());
    assert_eq!(server.get(&link).await.assert_status(200).header("referrer-policy"), "strict-origin");
    server.service.close().await.unwrap();
    assert_eq!(server.get(&link).await.assert_status(503).header("referrer-policy"), "strict-origin");
}
