//! The activity log and its API.

use jargate_service::{MAX_UNVERIFIED_BYTES, Retention, Role, Service, Store};
use jargate_store::testing::TestDatabase;

use crate::support::*;

const INVALID: &str = "AUTHZ_REQUEST_INVALID";

async fn total(server: &Server, query: &str) -> u64 {
    server.search(query).await.ok()["pagination"]["total_results"].as_u64().unwrap()
}

#[tokio::test]
async fn the_reference_on_an_error_page_finds_its_event() {
    let (server, request) = (Server::with_shop(json!({})).await, signed(json!({"exp": START})));
    let page = server.authorize(&request).header("user-agent", "Browser/1").await;
    page.assert_refused("invalid_request_object");
    let reference = page.body.rsplit("<code>").next().unwrap().split('<').next().unwrap();
    let expected = json!({
        "event_type": INVALID, "occurred": START * 1000, "client_id": "shop", "reason": "expired",
        "request_object": request["request"], "client_ip": "192.0.2.1", "user_agent": "Browser/1",
    });
    assert_has(&json!(server.service.event(&server.actor, reference).await.unwrap()), expected);
}

#[tokio::test]
async fn the_events_of_one_sign_in_share_a_transaction() {
    let server = Server::with_shop(json!({})).await;
    server.authorize(&plain(json!({}))).await;
    server.browser().tokens(&signed(json!({}))).await;
    let grant = server.events("AUTHZ_REQUEST_GRANT_CREATED").await[0].take();
    assert_has(&grant, json!({"client_id": "shop", "user_id": server.alice.id}));
    let found = server.search(&format!("transaction_id={}", text(&grant["transaction_id"]))).await.ok();
    assert_eq!(
        each(&found["result_set"], "event_type"),
        ["TOKEN_ISSUED", "AUTHZ_REQUEST_GRANT_CREATED", "USER_SIGNED_IN", "AUTHZ_REQUEST_ACCEPTED"]
    );
}

#[tokio::test]
async fn events_are_filtered_and_paged_newest_first() {
    let server = Server::start().await;
    for number in 0..25 {
        server.authorize(&json!({"client_id": format!("app-{}", number % 5)})).await;
        server.wait(1);
    }
    let millisecond = |second: i64| (START + second) * 1000;
    for (query, seconds, total) in [
        (format!("event_type={INVALID}"), (5..25).rev().collect(), 25),
        (format!("event_type={INVALID}&page=1"), vec![4, 3, 2, 1, 0], 25),
        ("client_id=app-1&size=2&page=1".into(), vec![11, 6], 5),
        (format!("start_date={}&end_date={}", millisecond(3), millisecond(5)), vec![5, 4, 3], 3),
        ("start_date=2030-03-17T17:47:03Z&end_date=2030-03-17".into(), vec![24, 23], 2),
        (format!("user_id={}", server.alice.id), vec![-1], 1),
        ("user_id=nobody".into(), vec![], 0),
        ("transaction_id=nothing".into(), vec![], 0),
    ] {
        let found = server.search(&query).await.ok();
        let expected: Vec<i64> = seconds.into_iter().map(millisecond).collect();
        assert_eq!(json!(each(&found["result_set"], "occurred")), json!(expected), "{query}");
        assert_eq!(found["pagination"]["total_results"], total, "{query}");
    }
    server.search("size=1000&page=4294967295").await.assert_status(200);
    for query in ["size=1001", "size=0", "page=-1", "event_type=NOTHING", "start_date=soon", "clientid=app-1"] {
        let error = server.search(query).await.assert_error(400, "invalid_request").json();
        assert!(error["details"][query.split('=').next().unwrap()].is_string(), "{error}");
    }
}

#[tokio::test]
async fn a_change_records_who_made_it_and_each_field_before_and_after() {
    let server = Server::with_shop(json!({})).await;
    server
        .change_shop(json!({"require_jar": true, "name": "The Shop", "client_secret": "a-new-secret-for-the-shop"}))
        .await;
    server.api("DELETE", SHOP).await.assert_status(204);

    let events = server.search("client_id=shop").await.ok()["result_set"].take();
    assert_eq!(each(&events, "event_type"), ["ADMIN_CLIENT_DELETED", "ADMIN_CLIENT_UPDATED", "ADMIN_CLIENT_CREATED"]);
    assert_eq!(each(&events, "event_agent_user"), ["Tests (API client)"; 3]);
    let changes = json!({"require_jar": {"before": false, "after": true}, "client_secret": {"secret": true}});
    assert_eq!(events[1]["details"]["changes"], changes);
}

#[tokio::test]
async fn a_change_or_a_grant_whose_event_cannot_be_written_does_not_happen() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({}))).await;
    let consent = browser.sign_in(&sign_in).await;
    server.service.flush_events().await;

    server.database.execute("ALTER TABLE events RENAME TO away").await.unwrap();
    server.api("PATCH", SHOP).json(json!({"require_jar": true})).await.assert_status(503);
    browser.allow(&consent).await.assert_status(503);
    server.database.execute("ALTER TABLE away RENAME TO events").await.unwrap();

    assert_eq!(server.api("GET", SHOP).await.ok()["require_jar"], false);
    assert!(!server.dump().await.contains("\"table\":\"grants\""));
}

#[tokio::test]
async fn the_caps_on_request_events_keep_changes_and_grants() {
    let server = Server::configured(&|config| config.retention = Retention { days: 2, events: 10 }).await;
    server.add_client(json!({})).await;
    server.browser().code(&signed(json!({}))).await;
    for number in 0..30 {
        server.authorize(&json!({"client_id": number.to_string()})).await;
    }
    server.service.flush_events().await;
    // Beside the request events: a user, an API client and a client that were added, and the grant.
    for (pause, events) in [(0, 14), (2 * DAY - 1, 14), (2, 4)] {
        server.wait(pause);
        server.service.sweep().await.unwrap();
        assert_eq!(total(&server, "").await, events);
        assert_eq!(total(&server, "client_id=0").await, 0);
        assert_eq!(total(&server, "client_id=29").await, u64::from(events > 4));
    }
    assert!(server.events("AUTHZ_REQUEST_GRANT_CREATED").await[0]["request_object"].is_string());
}

#[tokio::test]
async fn unverified_text_is_truncated_and_a_verified_object_is_not() {
    let (server, long) = (Server::with_shop(json!({})).await, "€".repeat(7000));
    let hostile = json!({"client_id": long, "request": long, "scope": long});
    server.post("/oauth/v1/authorize").header("user-agent", &long).form(hostile).await.assert_status(400);
    let refused = server.events(INVALID).await[0].take();
    assert_eq!(refused["request_object"], "€".repeat(MAX_UNVERIFIED_BYTES / 3));
    assert!(refused.to_string().len() < MAX_UNVERIFIED_BYTES + 2048);

    let request = signed(json!({"nonce": long}));
    assert!(server.accepts(&request).await);
    assert_eq!(server.events("AUTHZ_REQUEST_ACCEPTED").await[0]["request_object"], request["request"]);
}

#[tokio::test]
async fn odd_text_fails_no_request_and_loses_no_event() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let page = browser.authorize(&plain(json!({}))).await;
    for odd in ["a\0b", "'; --", "%_\\", "a\r\n\u{202e}\u{ffff}🛒"] {
        server
            .authorize(&json!({"client_id": odd, "request": odd, "scope": odd}))
            .await
            .assert_refused("unknown_client");
        assert_eq!(total(&server, &encode(&json!({"client_id": odd}))).await, 1, "{odd:?}");
        assert_eq!(total(&server, &encode(&json!({"user_id": odd}))).await, 0, "{odd:?}");
        assert_eq!(server.authorize(&signed(json!({"scope": odd}))).await.callback()["error"], "invalid_scope");
        assert!(browser.submit(&page, json!({"username": odd, "password": odd})).await.asks_to_sign_in());
        server.post(TOKEN).form(json!({"client_id": odd, "client_secret": odd})).await.assert_status(401);
        server.get(CLIENTS).basic(odd, odd).await.assert_status(401);
    }
    assert_eq!(total(&server, &format!("event_type={INVALID}")).await, 8);
}

#[tokio::test]
async fn no_secret_is_in_an_event_or_anywhere_else_in_the_database() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let setup_token = server.service.issue_setup_token().await.unwrap().unwrap();
    assert!(!server.dump().await.contains(&setup_token));

    let (mut browser, mut console) = (server.browser(), server.console(Role::Admin).await);
    let page = browser.authorize(&plain(json!({"client_secret": SECRET}))).await;
    let in_the_wrong_field = json!({"username": PASSWORD, "password": "alice"});
    browser.submit(&page, in_the_wrong_field.clone()).await;
    console.post("/admin/sign-in", in_the_wrong_field).await;
    server.authorize(&plain(json!({"scope": "unknown", "client_secret": SECRET}))).await;
    server.post(TOKEN).basic(SECRET, "shop").form(json!({})).await.assert_status(401);
    let code = browser.code(&signed(json!({}))).await;
    let tokens = server.redeem(&code).await.ok();

    let dump = server.dump().await;
    let issued = ["access_token", "refresh_token", "id_token"].map(|name| text(&tokens[name]));
    let cookies = browser.cookies.values().chain(console.cookies.values()).map(String::as_str);
    for secret in [SECRET, PASSWORD, &code, &server.api_client.client_secret].into_iter().chain(issued).chain(cookies) {
        assert!(!dump.contains(secret), "{secret}");
    }
    assert!(dump.contains("$argon2id$"));
    assert!(!server.search("size=1000").await.body.contains("$argon2id$"));
}

#[tokio::test]
async fn only_a_trusted_proxy_names_the_clients_address() {
    let server = Server::start().await;
    for peer in ["198.51.100.1", PROXY] {
        server.authorize(&json!({})).peer(peer).header("x-forwarded-for", "203.0.113.9, 203.0.113.1").await;
    }
    assert_eq!(each(&server.events(INVALID).await, "client_ip"), ["203.0.113.1", "198.51.100.1"]);
}

#[tokio::test]
async fn the_default_cap_on_size_leaves_room_for_what_an_upgrade_found() {
    let (database, format) =
        (TestDatabase::new().await.unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1"));
    let read = |file| std::fs::read(format!("{format}/{file}")).unwrap();
    database.database().restore(read("backup.jsonl").as_slice()).await.unwrap();
    std::fs::write(config(&database).master_key_file, read("master.key")).unwrap();
    let usage = Store::open(&database.database()).await.unwrap().read().event_usage().await.unwrap();
    let found: u64 = usage.iter().filter(|(kind, _)| kind.is_request_event()).map(|(_, usage)| usage.bytes).sum();
    assert_ne!(found, 0);

    let service = Box::pin(Service::open(config(&database))).await.unwrap();
    assert_eq!(service.request_event_bytes().as_u64(), (4 << 30) + found);
}

#[tokio::test]
async fn later_events_do_not_raise_the_default_cap_on_size() {
    let server = Server::with_shop(json!({})).await;
    server.authorize(&signed(json!({"exp": START}))).await;
    assert_eq!(total(&server, &format!("event_type={INVALID}")).await, 1);

    let restarted = Box::pin(Service::open(config(&server.database))).await.unwrap();
    assert_eq!(restarted.request_event_bytes().as_u64(), 4 << 30);
}
