//! Names and passwords with accents, which some keyboards send composed and others decomposed.

use jargate_service::{Caller, Error, NewUser, Role};

use crate::support::*;

const NAMES: [&str; 2] = ["Ren\u{e9}e", "Rene\u{301}e"];
const PASSWORDS: [&str; 2] = ["cr\u{e8}me br\u{fb}l\u{e9}e", "cre\u{300}me bru\u{302}le\u{301}e"];

async fn with_user(name: &str, password: &str) -> Server {
    let server = Server::with_shop(json!({})).await;
    server.service.create_user(server.admin(), NewUser { name, email: "", password }).await.unwrap();
    server
}

async fn sign_in(server: &Server, name: &str, password: &str) -> Reply {
    let mut browser = server.browser();
    let page = browser.authorize(&plain(json!({}))).await;
    browser.submit(&page, json!({"username": name, "password": password})).await
}

#[tokio::test]
async fn a_user_signs_in_with_the_other_form() {
    for (saved, typed) in [(0, 1), (1, 0)] {
        let server = with_user(NAMES[saved], PASSWORDS[saved]).await;
        assert!(sign_in(&server, NAMES[typed], PASSWORDS[typed]).await.asks_for_consent(), "{:?}", NAMES[typed]);
    }
}

#[tokio::test]
async fn an_administrator_signs_in_with_the_other_form() {
    for (saved, typed) in [(0, 1), (1, 0)] {
        let server = Server::start().await;
        server.service.create_administrator(server.admin(), NAMES[saved], PASSWORDS[saved], Role::Admin).await.unwrap();
        let outcome = server.service.sign_in_to_console(NAMES[typed], PASSWORDS[typed], &Caller::default()).await;
        assert!(outcome.is_ok(), "{:?}", NAMES[typed]);
    }
}

#[tokio::test]
async fn both_forms_of_a_name_are_one_user() {
    let server = with_user(NAMES[0], PASSWORD).await;
    let twin = NewUser { name: NAMES[1], email: "", password: PASSWORD };
    assert!(matches!(server.service.create_user(server.admin(), twin).await, Err(Error::Conflict(_))));
    let found = server.service.users(&server.actor, NAMES[1], 0).await.unwrap();
    assert_eq!(found.users.len(), 1);
}

#[tokio::test]
async fn both_forms_of_a_name_share_one_throttle() {
    let server = with_user(NAMES[0], PASSWORD).await;
    for name in NAMES.iter().cycle().take(5) {
        sign_in(&server, name, "wrong").await.assert_status(200);
    }
    sign_in(&server, NAMES[1], PASSWORD).await.assert_status(429);
}
