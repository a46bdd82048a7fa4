//! Signing in to the console through a provider, and the console's tests of one.

use jargate_service::Role;

use super::host::*;
use crate::support::*;

const BEGIN: &str = "/admin/sign-in/provider";
const TEST: &str = "/admin/providers/test?id=staff";

async fn with_console_groups() -> (Server, Provider) {
    behind_provider(json!({"console_admin_groups": ["admins"], "console_operator_groups": ["staff"]})).await
}

/// Opens a callback, which the redirect URI passes on to the console.
async fn come_back(browser: &mut Browser<'_>, back: &str) -> Reply {
    let passed_on = browser.get(back).await;
    browser.get(passed_on.assert_status(303).header("location")).await
}

async fn sign_in<'a>(server: &'a Server, provider: &Provider, groups: &[&str]) -> (Browser<'a>, Reply) {
    let mut browser = server.browser();
    let redirect = browser.post(BEGIN, json!({"id": "staff", "next": "/admin/scopes"})).await;
    let reply = come_back(&mut browser, &provider.approve(&redirect, json!({"groups": groups}))).await;
    (browser, reply)
}

async fn may_write(browser: &mut Browser<'_>) -> bool {
    browser.get("/admin/scopes/new").await.status == 200
}

#[tokio::test]
async fn only_a_provider_with_console_groups_is_offered_or_accepted() {
    let (server, provider) = with_console_groups().await;
    provider.register(&server, json!({"id": "partners", "name": "Partners"})).await;
    let page = server.get("/admin/sign-in").await;
    assert_eq!(["Continue with Staff", "Partners"].map(|text| page.body.contains(text)), [true, false]);
    server.browser().post(BEGIN, json!({"id": "partners"})).await.assert_refused("idp_not_available");
}

#[tokio::test]
async fn the_groups_of_each_sign_in_give_the_role() {
    let (server, provider) = with_console_groups().await;
    for (groups, is_admin) in [(&["staff", "admins"][..], true), (&["staff"], false)] {
        let (mut browser, reply) = sign_in(&server, &provider, groups).await;
        assert_eq!(reply.header("location"), "/admin/scopes");
        assert!(browser.is_in_console().await);
        assert_eq!(may_write(&mut browser).await, is_admin, "{groups:?}");
    }
}

#[tokio::test]
async fn anyone_else_is_refused_and_named_in_the_log() {
    let (server, provider) = with_console_groups().await;
    let (mut browser, reply) = sign_in(&server, &provider, &["Admins"]).await;
    reply.assert_status(403);
    assert!(!browser.is_in_console().await);
    assert_eq!(
        server.events("ADMIN_SIGN_IN_FAILED").await[0]["details"]["description"],
        "'bob' is in none of the provider's console groups. Their groups are: Admins"
    );
}

#[tokio::test]
async fn events_name_the_person() {
    let (server, provider) = with_console_groups().await;
    let (mut browser, _) = sign_in(&server, &provider, &["admins"]).await;
    browser.post("/admin/scopes/new", json!({"scope_id": "read"})).await.assert_status(303);
    for kind in ["ADMIN_SIGNED_IN", "ADMIN_SCOPE_CREATED"] {
        assert_eq!(server.events(kind).await[0]["event_agent_user"], "bob (staff)", "{kind}");
    }
}

#[tokio::test]
async fn a_session_of_one_kind_opens_nothing_of_the_other() {
    let (server, provider) = with_console_groups().await;
    let mut user = server.browser();
    provider.sign_in(&mut user, json!({"groups": ["admins"]})).await;
    user.cookies.insert("jargate_console".into(), user.cookies["jargate_session"].clone());
    assert!(!user.is_in_console().await);
    assert!(!sign_in(&server, &provider, &["admins"]).await.0.is_signed_in().await);
}

#[tokio::test]
async fn a_callback_belongs_to_the_browser_that_began_it() {
    let (server, provider) = with_console_groups().await;
    let redirect = server.browser().post(BEGIN, json!({"id": "staff"})).await;
    let back = provider.approve(&redirect, json!({"groups": ["admins"]}));
    come_back(&mut server.browser(), &back).await.assert_refused("idp_unknown_state");
}

#[tokio::test]
async fn a_session_follows_the_providers_settings() {
    let (server, provider) = with_console_groups().await;
    let (mut browser, _) = sign_in(&server, &provider, &["admins", "staff"]).await;
    server.api("PATCH", STAFF).json(json!({"console_admin_groups": []})).await.assert_status(204);
    assert!(!may_write(&mut browser).await);
    for enabled in [false, true] {
        server.api("PATCH", STAFF).json(json!({"enabled": enabled})).await.assert_status(204);
    }
    assert!(!browser.is_in_console().await);
}

#[tokio::test]
async fn a_session_ends_by_signing_out_or_after_an_idle_hour() {
    let (server, provider) = with_console_groups().await;
    let (mut idle, _) = sign_in(&server, &provider, &["staff"]).await;
    let (mut busy, _) = sign_in(&server, &provider, &["staff"]).await;
    for _ in 0..2 {
        server.wait(HOUR / 2);
        assert!(busy.is_in_console().await);
    }
    assert!(!idle.is_in_console().await);
    busy.clone().post("/admin/sign-out", json!({})).await.assert_status(303);
    assert!(!busy.is_in_console().await);
}

#[tokio::test]
async fn a_person_who_is_disabled_as_a_user_is_shut_out_of_the_console_too() {
    let (server, provider) = with_console_groups().await;
    let (mut browser, _) = sign_in(&server, &provider, &["admins"]).await;
    let sub = server.userinfo(&provider.tokens(&server, json!({})).await["access_token"]).await.ok()["sub"].take();
    server.service.set_user_enabled(server.admin(), text(&sub).parse().unwrap(), false).await.unwrap();
    assert!(!browser.is_in_console().await);
    sign_in(&server, &provider, &["admins"]).await.1.assert_status(403);
}

#[tokio::test]
async fn a_form_that_was_posted_too_late_comes_back_after_signing_in() {
    let (server, provider) = with_console_groups().await;
    let mut browser = server.browser();
    let page = browser.post("/admin/scopes/new", json!({"scope_id": "typed"})).await;
    let form = json!({"id": "staff", "next": page.field("next"), "unsaved_form": page.field("unsaved_form")});
    let back = provider.approve(&browser.post(BEGIN, form).await, json!({"groups": ["admins"]}));
    let signed_in = come_back(&mut browser, &back).await;
    assert_eq!(browser.get(signed_in.header("location")).await.field("scope_id"), "typed");
}

#[tokio::test]
async fn test_connection_names_what_is_wrong() {
    let (server, provider) = behind_provider(json!({"enabled": false})).await;
    let mut console = server.console(Role::Admin).await;
    for (document, expected) in [
        (json!({}), "The connection works"),
        (json!({"issuer": "https://other.example"}), "The issuer in the discovery document is"),
        (json!({"token_endpoint": null}), "it has no token_endpoint"),
        (json!({"token_endpoint": "https://192.0.2.1/token"}), "192.0.2.1 is not a public address"),
        (json!({"jwks_uri": format!("{}/missing", provider.issuer)}), "404 Not Found"),
        (json!({"token_endpoint_auth_methods_supported": ["none"]}), "does not list client_secret_basic"),
    ] {
        provider.describe(document);
        let page = console.post(TEST, json!({"test": "connection"})).await;
        assert!(page.body.contains(expected), "{expected}: {page:?}");
    }
}

#[tokio::test]
async fn test_sign_in_shows_the_claims_and_makes_no_user() {
    let (server, provider) = behind_provider(json!({"enabled": false})).await;
    let mut console = server.console(Role::Admin).await;
    let redirect = console.post(TEST, json!({"test": "sign-in"})).await;
    let page = come_back(&mut console, &provider.approve(&redirect, json!({"groups": null, "team": "blue"}))).await;
    for expected in ["A new user", "blue", "so the user is in no group"] {
        assert!(page.body.contains(expected), "{expected}: {page:?}");
    }
    assert_eq!(server.service.users(&server.actor, "", 0).await.unwrap().users.len(), 1);
}
