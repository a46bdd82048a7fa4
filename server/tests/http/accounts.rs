//! Passwords, throttling, sessions, and what an administrator can take away from a user.

use jargate_service::Role;

use crate::support::*;

const NEW_PASSWORD: &str = "quite another password";

/// Tries a password on a new sign-in page.
async fn attempt(browser: &mut Browser<'_>, name: &str, password: &str) -> Reply {
    let page = browser.authorize(&plain(json!({"prompt": "login"}))).await;
    browser.submit(&page, json!({"username": name, "password": password})).await
}

#[tokio::test]
async fn a_failed_sign_in_does_not_tell_which_accounts_exist() {
    let server = Server::with_shop(json!({})).await;
    server.service.create_administrator(server.admin(), "root", PASSWORD, Role::Admin).await.unwrap();
    let mut browser = server.browser();
    let page = browser.authorize(&plain(json!({}))).await;
    let mut replies = Vec::new();
    for (name, password) in [("alice", "wrong"), ("nobody", PASSWORD), ("root", PASSWORD)] {
        let reply = browser.submit(&page, json!({"username": name, "password": password})).await;
        assert!(reply.asks_to_sign_in(), "{name}");
        assert!(reply.body.contains("role=\"alert\""), "{name}");
        replies.push((reply.status, reply.body.replace(&format!("value=\"{name}\""), "")));
    }
    assert_eq!(replies[1], replies[0]);
    assert_eq!(replies[2], replies[0]);
    assert!(attempt(&mut browser, " ALICE ", PASSWORD).await.asks_for_consent());
}

#[tokio::test]
async fn failures_throttle_the_account_at_that_address_and_lock_nobody_else_out() {
    let server = Server::with_shop(json!({})).await;
    let (mut attacker, mut owner) = (server.browser(), server.browser());
    attacker.address = "198.51.100.7";
    for name in ["alice", "Alice", "ALICE", " alice", "alice "] {
        attempt(&mut attacker, name, "wrong").await.assert_status(200);
    }
    let throttled = attempt(&mut attacker, "alice", PASSWORD).await;
    let pause: i64 = throttled.assert_status(429).header("retry-after").parse().unwrap();
    assert!(attempt(&mut owner, "alice", PASSWORD).await.asks_for_consent());

    server.wait(pause - 2);
    attempt(&mut attacker, "alice", PASSWORD).await.assert_status(429);
    server.wait(2);
    assert!(attempt(&mut attacker, "alice", PASSWORD).await.asks_for_consent());
}

#[tokio::test]
async fn a_burst_of_guesses_gains_nothing_and_a_reset_lifts_the_throttle() {
    let server = Server::start().await;
    let root = server.service.create_administrator(server.admin(), "root", PASSWORD, Role::Admin).await.unwrap();
    let mut browser = server.browser();
    let guess = |number: u8| {
        let call = browser.call("POST", "/admin/sign-in").header("x-forwarded-for", &format!("198.51.100.{number}"));
        call.form(json!({"username": "root", "password": number.to_string()}))
    };
    // The limit is five, and at most three more can be running on other workers by then.
    let tried = together((0..24).map(guess)).await.iter().filter(|reply| reply.status != 429).count();
    assert!((5..=8).contains(&tried), "{tried}");
    browser.sign_in_to_console("root", PASSWORD).await.assert_status(429);

    server.service.reset_administrator_password(server.admin(), root.id, NEW_PASSWORD).await.unwrap();
    browser.sign_in_to_console("root", NEW_PASSWORD).await.assert_status(303);
}

#[tokio::test]
async fn one_address_cannot_try_a_password_on_more_than_100_accounts() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    attempt(&mut browser, "first", "guess").await;
    server.database.execute("UPDATE sign_in_failures SET count = 99").await.unwrap();
    attempt(&mut browser, "hundredth", "guess").await.assert_status(200);
    attempt(&mut browser, "next", "guess").await.assert_status(429);
    assert!(server.console(Role::Admin).await.is_in_console().await, "users' failures do not close the console");
}

#[tokio::test]
async fn a_users_session_ends_after_twelve_hours() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.code(&signed(json!({}))).await;
    for (pause, is_signed_in) in [(12 * HOUR - 1, true), (1, false)] {
        server.wait(pause);
        assert_eq!(browser.is_signed_in().await, is_signed_in);
    }
}

#[tokio::test]
async fn disabling_deleting_or_a_new_password_ends_a_users_sessions_and_grants() {
    for step in ["disable", "reset-password", "delete"] {
        let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
        let (mut browser, mut console) = (server.browser(), server.console(Role::Admin).await);
        let (tokens, code) = (browser.tokens(&signed(json!({}))).await, browser.code(&signed(json!({}))).await);
        let at = |step| format!("/admin/users/{step}?id={}", server.alice.id);
        console.post(&at(step), json!({"password": NEW_PASSWORD})).await.assert_status(303);
        assert!(attempt(&mut server.browser(), "alice", PASSWORD).await.asks_to_sign_in(), "{step}");

        console.post(&at("enable"), json!({})).await;
        assert!(!browser.is_signed_in().await, "{step}");
        assert!(!server.is_active(&tokens["access_token"]).await, "{step}");
        server.refresh(&tokens).await.assert_error(400, "invalid_grant");
        server.redeem(&code).await.assert_error(400, "invalid_grant");
    }
}

#[tokio::test]
async fn withdrawing_consent_ends_that_clients_tokens_and_ending_sessions_none() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other"})).await;
    let mut browser = server.browser();
    let shop_tokens = browser.tokens(&signed(json!({}))).await;
    let other_tokens =
        server.redeem(&browser.code(&plain(json!({"client_id": "other"}))).await).basic("other", SECRET).await.ok();

    server.service.withdraw_consent(server.admin(), server.alice.id, "shop").await.unwrap();
    assert!(!server.is_active(&shop_tokens["access_token"]).await);
    assert!(browser.authorize(&signed(json!({}))).await.asks_for_consent());
    server.service.end_user_sessions(server.admin(), server.alice.id).await.unwrap();
    assert!(!browser.is_signed_in().await);
    assert!(server.is_active(&other_tokens["access_token"]).await);
}

#[tokio::test]
async fn a_sign_in_that_races_a_password_reset_leaves_no_session() {
    let server = Server::with_shop(json!({})).await;
    let (service, admin) = (&server.service, server.admin());
    let root = service.create_administrator(admin, "root", PASSWORD, Role::Admin).await.unwrap();

    // Each reset is first in the hashing queue, so the sign-in reads the old password and is checked after the change.
    let mut browser = server.browser();
    let reset = service.reset_administrator_password(admin, root.id, NEW_PASSWORD);
    tokio::join!(reset, browser.sign_in_to_console("root", PASSWORD)).0.unwrap();
    assert!(!browser.is_in_console().await);

    let page = browser.authorize(&signed(json!({}))).await;
    tokio::join!(service.reset_user_password(admin, server.alice.id, NEW_PASSWORD), browser.sign_in(&page)).0.unwrap();
    assert!(!browser.is_signed_in().await);
}
