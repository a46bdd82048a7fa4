//! What signs nobody in, and what the user and the administrator are told.

use tokio::net::TcpListener;

use super::host::*;
use crate::support::*;

async fn last_failure(server: &Server) -> Value {
    server.events("USER_SIGN_IN_FAILED").await[0].take()
}

async fn assert_no_new_user(server: &Server) {
    assert_eq!(server.service.users(&server.actor, "", 0).await.unwrap().users.len(), 1);
}

#[tokio::test]
async fn a_bad_id_token_signs_nobody_in() {
    let (server, provider) = behind_provider(json!({})).await;
    for (claims, reason) in [
        (json!({"nonce": "other"}), "idp_wrong_nonce"),
        (json!({"aud": "other"}), "idp_wrong_audience"),
        (json!({"iss": "https://other.example"}), "idp_wrong_issuer"),
        (json!({"exp": START}), "idp_invalid_time"),
        (json!({"sub": "u-2"}), "idp_wrong_subject"),
    ] {
        let mut browser = server.browser();
        provider.sign_in(&mut browser, claims).await.assert_refused(reason);
        assert_has(&last_failure(&server).await, json!({"reason": reason, "client_id": "shop"}));
        assert!(!browser.is_signed_in().await, "{reason}");
    }
    assert_no_new_user(&server).await;
}

#[tokio::test]
async fn a_callback_is_good_once_also_in_a_race() {
    let (server, provider) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let back = provider.approve(&browser.authorize(&signed(json!({}))).await, json!({}));
    let mut statuses: Vec<_> =
        together((0..4).map(|_| browser.call("GET", &back))).await.iter().map(|it| it.status).collect();
    statuses.sort_unstable();
    assert_eq!(statuses, [303, 400, 400, 400]);
    assert_eq!(provider.calls("/token").len(), 1);
}

#[tokio::test]
async fn another_browser_or_provider_can_neither_use_nor_spoil_a_callback() {
    let (server, provider) = behind_provider(json!({})).await;
    provider.register(&server, json!({"id": "other"})).await;
    server.change_shop(json!({"additional_identity_provider_ids": ["other"]})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&signed(json!({}))).await;
    let back = provider.approve(&browser.submit(&page, json!({"identity_provider_id": "staff"})).await, json!({}));

    server.browser().get(&back).await.assert_refused("idp_unknown_state");
    for id in ["/other/", "/nobody/", "/%00/"] {
        browser.get(&back.replace("/staff/", id)).await.assert_refused("idp_unknown_state");
    }
    assert_eq!(provider.calls("/token"), []);
    assert!(browser.get(&back).await.callback()["code"].is_string());
}

#[tokio::test]
async fn a_callback_expires() {
    let (server, provider) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let back = provider.approve(&browser.authorize(&signed(json!({}))).await, json!({}));
    server.wait(HOUR / 2);
    browser.get(&back).await.assert_refused("idp_unknown_state");
}

#[tokio::test]
async fn a_code_from_another_issuer_is_not_redeemed() {
    let (server, provider) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let redirect = browser.authorize(&signed(json!({}))).await;
    browser.get(&callback(&redirect, json!({"iss": "https://other.example"}))).await.assert_refused("idp_wrong_issuer");
    assert_eq!(provider.calls("/token"), []);
}

#[tokio::test]
async fn a_provider_that_was_changed_meanwhile_gets_no_code() {
    let other = Provider::start().await;
    for change in [json!({"enabled": false}), json!({"issuer_uri": other.issuer})] {
        let (server, provider) = behind_provider(json!({})).await;
        let mut browser = server.browser();
        let back = provider.approve(&browser.authorize(&signed(json!({}))).await, json!({}));
        server.api("PATCH", STAFF).json(change).await.assert_status(204);
        browser.get(&back).await.assert_refused("idp_not_available");
        assert_eq!([provider.calls("/token"), other.calls("/token")], [[], []]);
    }
}

#[tokio::test]
async fn access_denied_reaches_the_client_and_the_log_has_the_providers_words() {
    let (server, _) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let redirect = browser.authorize(&signed(json!({}))).await;
    let denial = json!({"code": null, "error": "access_denied", "error_description": "Not assigned"});
    assert_has(
        &browser.get(&callback(&redirect, denial)).await.callback(),
        json!({"error": "access_denied", "state": "s"}),
    );
    let description = "The provider ended the sign-in with the error access_denied: Not assigned";
    let expected = json!({"identity_provider_id": "staff", "error": "access_denied", "description": description});
    assert_has(&last_failure(&server).await["details"], expected);
}

#[tokio::test]
async fn a_provider_that_is_down_gives_a_page_that_leads_back_or_tries_again() {
    let (server, provider) = behind_provider(json!({})).await;
    provider.answer(DISCOVERY, 502, "");
    let mut browser = server.browser();
    let page = browser.authorize(&signed(json!({}))).await;
    let event = last_failure(&server).await;
    assert!(page.assert_status(503).body.contains(text(&event["event_identifier"])));
    assert!(!page.body.contains(&provider.issuer));
    assert!(text(&event["details"]["description"]).contains("502 Bad Gateway"), "{event}");

    assert_eq!(browser.submit(&page, json!({"decision": "deny"})).await.callback()["error"], "access_denied");
    provider.describe(json!({}));
    assert_eq!(asked(&browser.submit(&page, json!({"identity_provider_id": "staff"})).await)["client_id"], "jargate");
}

#[tokio::test]
async fn each_endpoint_has_the_size_limit_and_follows_no_redirect() {
    let too_large = json!({"padding": "x".repeat(256 * 1024)}).to_string();
    for path in ["/token", "/keys", "/me"] {
        for (status, body, cause) in [(200, too_large.as_str(), "256 KiB"), (302, "", "Redirects are not followed")] {
            let (server, provider) = behind_provider(json!({})).await;
            let mut browser = server.browser();
            let back = provider.approve(&browser.authorize(&signed(json!({}))).await, json!({}));
            provider.answer(path, status, body);
            browser.get(&back).await.assert_status(503);
            let event = last_failure(&server).await;
            assert!(text(&event["details"]["description"]).contains(cause), "{path}: {event}");
        }
    }
}

#[tokio::test]
async fn a_provider_that_hangs_delays_no_other() {
    let (server, provider) = behind_provider(json!({})).await;
    let silent = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let issuer = format!("http://{}", silent.local_addr().unwrap());
    provider.register(&server, json!({"id": "silent", "issuer_uri": issuer})).await;
    server.add_client(json!({"client_id": "other", "identity_provider_id": "silent"})).await;

    let waiting = tokio::spawn(server.authorize(&plain(json!({"client_id": "other"}))).into_future());
    let (connection, _) = silent.accept().await.unwrap();
    server.authorize(&signed(json!({}))).await.assert_status(303);
    assert!(!waiting.is_finished());
    drop(connection);
    waiting.await.unwrap().assert_status(503);
}
