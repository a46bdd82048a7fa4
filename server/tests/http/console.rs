//! Who gets into the console, and what they may do there.

mod activity;
mod client_form;
mod fapi;
mod inspector;
mod integration;
mod refusals;
mod routes;
mod stale_forms;
mod unsaved_forms;

use jargate_service::Role;

use crate::support::*;

const DELETE_SHOP: &str = "/admin/clients/delete?id=shop";

#[tokio::test]
async fn localhost_works_for_127_0_0_1() {
    let server = Server::with_shop(json!({})).await;
    let call = server.console(Role::Admin).await.call("POST", DELETE_SHOP).form(json!({}));
    call.header("host", "localhost:8080").header("origin", "http://localhost:8080").await.assert_status(303);
    server.api("GET", SHOP).await.assert_status(404);
}

#[tokio::test]
async fn another_applications_cookie_does_not_hide_the_session() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.console(Role::Admin).await;
    browser.code(&signed(json!({}))).await;
    browser.cookies.insert("city".into(), "Zürich".into());
    assert!(browser.is_signed_in().await);
    assert!(browser.is_in_console().await);
}

#[tokio::test]
async fn the_setup_link_works_once() {
    let server = Server::start().await;
    let issue = async || server.service.issue_setup_token().await.unwrap();
    let (token, of_another_start, mut browser) = (issue().await.unwrap(), issue().await.unwrap(), server.browser());
    let form = |token: &str, name: &str, password: &str| json!({"token": token, "name": name, "password": password});
    for wrong in ["", "guess"] {
        browser.post("/admin/setup", form(wrong, "root", PASSWORD)).await.assert_status(403);
    }
    browser.post("/admin/setup", form(&token, "root", "short")).await.assert_status(400);

    let racing = ["a", "b", "c"].map(|name| browser.call("POST", "/admin/setup").form(form(&token, name, PASSWORD)));
    assert_eq!(together(racing).await.iter().filter(|reply| reply.status == 303).count(), 1);
    for used in [token, of_another_start] {
        browser.get(&format!("/admin/setup?token={used}")).await.assert_status(403);
        browser.post("/admin/setup", form(&used, "late", PASSWORD)).await.assert_status(403);
    }
    assert_eq!(server.service.administrators(&server.actor).await.unwrap().len(), 1);
    assert_eq!(issue().await, None);
}

#[tokio::test]
async fn the_last_admin_stays_also_when_two_step_down_at_once() {
    let server = Server::start().await;
    let (service, admin) = (&server.service, server.admin());
    let (mut console, _operator) = (server.console(Role::Admin).await, server.console(Role::Operator).await);
    let own = service.administrator_named(&server.actor, "Admin").await.unwrap().id;
    console.post(&format!("/admin/administrators/delete?id={own}"), json!({})).await.assert_status(409);
    console.post(&format!("/admin/administrators/role?id={own}"), json!({"role": "Operator"})).await.assert_status(409);

    let other = service.create_administrator(admin, "other", PASSWORD, Role::Admin).await.unwrap().id;
    let (first, second) = tokio::join!(
        service.delete_administrator(admin, own),
        service.set_administrator_role(admin, other, Role::Operator)
    );
    assert_ne!(first.is_ok(), second.is_ok());
}

#[tokio::test]
async fn a_session_ends_after_an_idle_hour_and_after_twelve_in_any_case() {
    let server = Server::start().await;
    let mut console = server.console(Role::Admin).await;
    server.wait(HOUR);
    assert!(!console.is_in_console().await);

    console.sign_in_to_console("Admin", PASSWORD).await;
    for _ in 0..12 {
        server.wait(HOUR - 1);
        assert!(console.is_in_console().await);
    }
    server.wait(12);
    assert!(!console.is_in_console().await);
}

#[tokio::test]
async fn a_new_password_ends_the_other_sessions_and_signing_out_ones_own() {
    let server = Server::start().await;
    let (mut console, mut elsewhere) = (server.console(Role::Operator).await, server.browser());
    elsewhere.sign_in_to_console("Operator", PASSWORD).await;
    let change = |current| json!({"current_password": current, "password": "quite another password"});
    console.post("/admin/account", change("wrong")).await.assert_status(400);
    assert!(elsewhere.is_in_console().await);
    console.post("/admin/account", change(PASSWORD)).await.assert_status(303);
    assert!(console.is_in_console().await);
    assert!(!elsewhere.is_in_console().await);

    let mut copy = console.clone();
    console.post("/admin/sign-out", json!({})).await.assert_status(303);
    assert!(!copy.is_in_console().await);
}

#[tokio::test]
async fn a_session_follows_its_accounts_role_and_ends_with_it() {
    let server = Server::with_shop(json!({})).await;
    let (service, admin, mut console) = (&server.service, server.admin(), server.console(Role::Admin).await);
    service.create_administrator(admin, "other", PASSWORD, Role::Admin).await.unwrap();
    let id = service.administrator_named(&server.actor, "Admin").await.unwrap().id;
    service.set_administrator_role(admin, id, Role::Operator).await.unwrap();
    console.post(DELETE_SHOP, json!({})).await.assert_status(403);
    service.delete_administrator(admin, id).await.unwrap();
    assert!(!console.is_in_console().await);
}

#[tokio::test]
async fn the_page_of_a_refused_token_request_gives_the_cause_and_the_fix() {
    let server = Server::with_shop(json!({})).await;
    server.post("/oauth/v1/token").json(json!({"grant_type": "client_credentials"})).await.assert_status(400);
    let event = &server.events("TOKEN_REQUEST_INVALID").await[0];
    let mut console = server.console(Role::Operator).await;
    let page = console.get(&format!("/admin/activity/{}", text(&event["event_identifier"]))).await;
    assert!(page.body.contains(text(&event["details"]["description"])), "{page:?}");
    assert!(page.body.contains("Have the client form-encode the body"), "{page:?}");
}
