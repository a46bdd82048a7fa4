//! A user's way to a provider and back.

use jargate_jose::Jws;

use super::host::*;
use crate::support::*;

async fn id_claims(server: &Server, tokens: &Value) -> Value {
    server.verify(&tokens["id_token"]).await.1
}

#[tokio::test]
async fn the_hints_of_the_request_are_passed_on() {
    let (server, _) = behind_provider(json!({})).await;
    let hints =
        json!({"prompt": "login", "max_age": "5", "login_hint": "bob", "ui_locales": "nl", "acr_values": "a b"});
    assert_has(&asked(&server.authorize(&signed(hints.clone())).await), hints);
}

#[tokio::test]
async fn only_an_accepted_request_that_may_show_a_page_reaches_the_provider() {
    let (server, provider) = behind_provider(json!({})).await;
    server.authorize(&signed_by(&OTHER_KEY, json!({}))).await.assert_status(400);
    assert_eq!(server.authorize(&signed(json!({"prompt": "none"}))).await.callback()["error"], "login_required");
    assert_eq!(provider.calls(DISCOVERY), []);
}

#[tokio::test]
async fn what_the_provider_says_of_the_sign_in_is_in_every_token() {
    let (server, provider) = behind_provider(json!({})).await;
    let said = json!({"auth_time": START - 500, "acr": "gold", "amr": ["hwk", "pin"]});
    let tokens = provider.tokens(&server, said.clone()).await;
    assert_has(&id_claims(&server, &tokens).await, said.clone());
    assert_has(&server.introspect(&tokens["access_token"]).await, said.clone());
    assert_has(&id_claims(&server, &server.refresh(&tokens).await.ok()).await, said);
}

#[tokio::test]
async fn the_events_before_and_after_the_provider_share_a_transaction() {
    let (server, provider) = behind_provider(json!({})).await;
    provider.tokens(&server, json!({})).await;
    let transaction = server.events("AUTHZ_REQUEST_ACCEPTED").await[0]["transaction_id"].take();
    let found = server.search(&format!("transaction_id={}", text(&transaction))).await.ok();
    assert_eq!(
        each(&found["result_set"], "event_type"),
        ["TOKEN_ISSUED", "AUTHZ_REQUEST_GRANT_CREATED", "USER_SIGNED_IN", "AUTHZ_REQUEST_ACCEPTED"]
    );
}

#[tokio::test]
async fn what_it_does_not_say_is_absent() {
    let (server, provider) = behind_provider(json!({})).await;
    let tokens = provider.tokens(&server, json!({})).await;
    assert_has(&id_claims(&server, &tokens).await, json!({"auth_time": null, "acr": null, "amr": null}));
}

#[tokio::test]
async fn a_session_is_reused_while_it_meets_max_age_and_acr_values() {
    let (server, provider) = behind_provider(json!({})).await;
    let (mut known, mut unknown) = (server.browser(), server.browser());
    provider.sign_in(&mut known, json!({"auth_time": START - 500, "acr": "gold"})).await;
    provider.sign_in(&mut unknown, json!({})).await;
    for (request, is_reused) in [
        (json!({"max_age": 501}), true),
        (json!({"max_age": 500}), false),
        (json!({"acr_values": "platinum gold"}), true),
        (json!({"acr_values": "platinum"}), false),
    ] {
        let reply = known.authorize(&signed(request.clone())).await;
        assert_eq!(reply.header("location").starts_with(CALLBACK), is_reused, "{request}");
    }
    assert_eq!(asked(&unknown.authorize(&signed(json!({"max_age": DAY}))).await)["max_age"], "86400");
}

#[tokio::test]
async fn the_same_subject_at_another_issuer_or_with_a_local_name_is_another_user() {
    let (server, provider) = behind_provider(json!({})).await;
    let like_alice = json!({"preferred_username": "alice", "email": "alice@example.com", "email_verified": true});
    let first = id_claims(&server, &provider.tokens(&server, like_alice.clone()).await).await;
    assert_ne!(first["sub"], json!(server.alice.id));

    let other = Provider::start().await;
    server.api("PATCH", STAFF).json(json!({"issuer_uri": other.issuer})).await.assert_status(204);
    assert_ne!(id_claims(&server, &other.tokens(&server, like_alice).await).await["sub"], first["sub"]);
}

#[tokio::test]
async fn a_disabled_user_is_denied() {
    let (server, provider) = behind_provider(json!({})).await;
    let sub = id_claims(&server, &provider.tokens(&server, json!({})).await).await["sub"].take();
    server.service.set_user_enabled(server.admin(), text(&sub).parse().unwrap(), false).await.unwrap();
    assert_eq!(provider.sign_in(&mut server.browser(), json!({})).await.callback()["error"], "access_denied");
    assert_eq!(server.events("USER_SIGN_IN_FAILED").await[0]["reason"], "idp_user_disabled");
}

#[tokio::test]
async fn a_session_and_a_grant_count_only_while_the_client_lists_their_provider() {
    let (server, provider) = behind_provider(json!({})).await;
    let mut browser = server.browser();
    let code = provider.sign_in(&mut browser, json!({})).await.callback()["code"].take();
    let tokens = server.redeem(text(&code)).await.ok();
    server.change_shop(json!({"identity_provider_id": "local"})).await;
    assert!(!browser.is_signed_in().await);
    server.refresh(&tokens).await.assert_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_password_or_an_open_consent_page_is_no_way_around_the_provider() {
    let (server, _) = behind_provider(json!({})).await;
    server.change_shop(json!({"identity_provider_id": "local", "consent_disabled": false})).await;
    let mut browser = server.browser();
    let sign_in_page = browser.authorize(&signed(json!({}))).await;
    let consent_page = browser.sign_in(&sign_in_page).await;
    server.change_shop(json!({"identity_provider_id": "staff"})).await;
    assert!(browser.allow(&consent_page).await.asks_to_sign_in());
    assert!(browser.sign_in(&sign_in_page).await.asks_to_sign_in());
}

#[tokio::test]
async fn the_page_offers_the_enabled_providers_of_the_client_in_the_users_language() {
    let (server, provider) = behind_provider(json!({})).await;
    provider.register(&server, json!({"id": "off", "name": "Off", "enabled": false})).await;
    provider.register(&server, json!({"id": "unlisted", "name": "Unlisted"})).await;
    server.change_shop(json!({"additional_identity_provider_ids": ["off", "local"]})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&signed(json!({"ui_locales": "nl"}))).await;
    let offered = ["Doorgaan met Staff", "Off", "Unlisted", "Wachtwoord"].map(|text| page.body.contains(text));
    assert_eq!(offered, [true, false, false, true]);
    for id in ["off", "unlisted", "local"] {
        browser.submit(&page, json!({"identity_provider_id": id})).await.assert_refused("idp_not_available");
    }
    let redirect = browser.submit(&page, json!({"identity_provider_id": "staff"})).await;
    assert!(browser.get(&provider.approve(&redirect, json!({}))).await.callback()["code"].is_string());
}

#[tokio::test]
async fn use_another_account_makes_the_provider_ask_again() {
    let (server, provider) = behind_provider(json!({})).await;
    server.change_shop(json!({"consent_disabled": false})).await;
    let mut browser = server.browser();
    let consent_page = provider.sign_in(&mut browser, json!({})).await;
    assert_eq!(asked(&browser.submit(&consent_page, json!({"decision": "switch"})).await)["prompt"], "login");
}

#[tokio::test]
async fn tabs_that_begin_at_once_both_come_back() {
    let (server, provider) = behind_provider(json!({})).await;
    let (mut browser, mut other_tab) = (server.browser(), server.browser());
    let redirects = [browser.authorize(&signed(json!({}))).await, other_tab.authorize(&signed(json!({}))).await];
    browser.cookies.extend(other_tab.cookies);
    for redirect in redirects {
        assert!(browser.get(&provider.approve(&redirect, json!({}))).await.callback()["code"].is_string());
    }
}

#[tokio::test]
async fn a_rotated_key_is_fetched_at_once() {
    let (server, provider) = behind_provider(json!({})).await;
    provider.tokens(&server, json!({})).await;
    provider.answer("/keys", 200, key_set(&[&OTHER_KEY]));
    let mut browser = server.browser();
    let redirect = browser.authorize(&signed(json!({}))).await;
    assert!(browser.get(&provider.approve_with(&OTHER_KEY, &redirect, json!({}))).await.callback()["code"].is_string());
    assert_eq!(provider.calls(DISCOVERY).len(), 1);
}

#[tokio::test]
async fn a_refused_assertion_is_sent_again_for_the_token_endpoint() {
    let (server, provider) = behind_provider(json!({"client_authentication_method": "private_key_jwt"})).await;
    let mut browser = server.browser();
    let redirect = browser.authorize(&signed(json!({}))).await;
    provider.answer("/token", 401, json!({"error": "invalid_client"}));
    browser.get(&callback(&redirect, json!({}))).await.assert_refused("idp_token_error");
    let audience =
        |(_, form): &(_, Value)| Jws::parse(text(&form["client_assertion"])).unwrap().claims()["aud"].clone();
    let audiences: Vec<_> = provider.calls("/token").iter().map(audience).collect();
    assert_eq!(audiences, [provider.issuer.clone(), format!("{}/token", provider.issuer)]);
}
