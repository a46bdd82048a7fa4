//! The users API, and the console's forms for the same fields.

mod groups;

use jargate_service::{Role, Store};
use jargate_store::{ExternalId, ExternalUser, Profile};

use crate::support::*;

const USERS: &str = "/api/v1/users";

async fn add(server: &Server, fields: Value) -> Reply {
    server.api("POST", USERS).json(changed(json!({"username": "bob", "password": PASSWORD}), fields)).await
}

async fn usernames(server: &Server, query: &str) -> Value {
    json!(each(&server.api("GET", &format!("{USERS}?{query}")).await.ok()["result"], "username"))
}

/// Stores a user as a sign-in through the provider `okta` does, and returns their id.
async fn add_external(server: &Server, username: &str) -> String {
    let id = ExternalId { provider_id: "okta".into(), issuer: "https://okta.example".into(), subject: username.into() };
    let profile = Profile { name: Some("From Okta".into()), groups: vec!["staff".into()], ..Profile::default() };
    let store = Store::open(&server.database.database()).await.unwrap();
    let transaction = store.begin().await.unwrap();
    let user = ExternalUser { id, username: username.into(), email: None, profile };
    let stored = transaction.sync_external_user(user, server.service.now()).await.unwrap();
    transaction.commit().await.unwrap();
    stored.user.id.to_string()
}

#[track_caller]
fn faulty_fields(reply: &Reply) -> Vec<String> {
    reply.assert_status(400).json()["details"].as_object().unwrap().keys().cloned().collect()
}

#[tokio::test]
async fn a_user_is_added_read_sent_back_and_deleted() {
    let server = Server::start().await;
    let created = add(&server, json!({"name": " Bob Example ", "email": "", "groups": ["b", "a", "b"]})).await;
    let path = created.assert_status(201).header("location");
    let expected = json!({
        "id": path.strip_prefix("/api/v1/users/"), "username": "bob", "enabled": true, "name": "Bob Example",
        "given_name": null, "family_name": null, "email": null, "email_verified": false, "groups": ["b", "a"],
        "identity_provider_id": "local",
    });
    assert_eq!(created.json(), expected);
    server.api("PATCH", path).json(expected.clone()).await.assert_status(204);
    assert_eq!(server.api("GET", path).await.ok(), expected);
    server.api("DELETE", path).await.assert_status(204);
    server.api("GET", path).await.assert_error(404, "not_found");
    server.api("GET", &format!("{USERS}/bob")).await.assert_error(404, "not_found");
    assert!(!server.dump().await.contains(PASSWORD));
}

#[tokio::test]
async fn every_faulty_field_is_named_and_nothing_is_stored() {
    let server = Server::start().await;
    let before = server.dump().await;
    for (fields, faulty) in [
        (json!({"username": null, "password": null}), vec!["password", "username"]),
        (json!({"password": 12345678, "email": "bob", "name": "a\0b"}), vec!["email", "name", "password"]),
        (json!({"id": server.alice.id, "identity_provider_id": "okta"}), vec!["id", "identity_provider_id"]),
        (json!({"groups": "staff", "group": []}), vec!["group", "groups"]),
        (json!({"groups": [""], "email_verified": true}), vec!["email_verified", "groups"]),
    ] {
        assert_eq!(faulty_fields(&add(&server, fields).await), faulty);
    }
    add(&server, json!({"username": "ALICE"})).await.assert_error(409, "conflict");
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn a_renamed_user_keeps_their_subject_and_cannot_take_a_name() {
    let server = Server::with_shop(json!({})).await;
    add(&server, json!({})).await.assert_status(201);
    server.patch_alice(json!({"username": "Bob"})).await.assert_error(409, "conflict");
    server.patch_alice(json!({"username": "Alice"})).await.assert_status(204);
    let tokens = server.browser().tokens(&plain(json!({"scope": "openid profile"}))).await;
    let claims = server.userinfo(&tokens["access_token"]).await.ok();
    assert_has(&claims, json!({"sub": server.alice.id, "preferred_username": "Alice"}));
}

#[tokio::test]
async fn a_new_address_is_not_verified_unless_the_same_request_says_so() {
    let server = Server::start().await;
    for (patch, verified) in [
        (json!({"email_verified": true}), true),
        (json!({"name": "Alice", "email": " alice@example.com"}), true),
        (json!({"email": "new@example.com"}), false),
        (json!({"email": "newer@example.com", "email_verified": true}), true),
        (json!({"email": null}), false),
    ] {
        server.patch_alice(patch.clone()).await.assert_status(204);
        assert_eq!(server.api("GET", &server.alice_path()).await.ok()["email_verified"], verified, "{patch}");
    }
}

#[tokio::test]
async fn a_new_password_ends_grants_and_a_new_name_does_not() {
    let server = Server::with_shop(json!({})).await;
    let tokens = server.browser().tokens(&plain(json!({}))).await;
    server.patch_alice(json!({"name": "Alice Example"})).await.assert_status(204);
    assert!(server.is_active(&tokens["access_token"]).await);
    server.patch_alice(json!({"password": "another long password"})).await.assert_status(204);
    assert!(!server.is_active(&tokens["access_token"]).await);
    let changes =
        [json!({"password": {"secret": true}}), json!({"full_name": {"before": null, "after": "Alice Example"}})];
    let events = server.events("ADMIN_USER_UPDATED").await;
    assert_eq!(Vec::from_iter(each(&events, "details").iter().map(|it| it["changes"].clone())), changes);
}

#[tokio::test]
async fn the_list_is_searched_filtered_by_group_and_paged() {
    let server = Server::start().await;
    add(&server, json!({"family_name": "Émile", "groups": ["Finance & Tax"]})).await.assert_status(201);
    assert_eq!(usernames(&server, "search=%C3%A9MI").await, json!(["bob"]));
    assert_eq!(usernames(&server, "search=example.com").await, json!(["alice"]));
    assert_eq!(usernames(&server, "group=Finance+%26+Tax").await, json!(["bob"]));
    for query in
        ["group=finance+%26+tax", "group=Finance", "group=%00", "search=_", "search=alice&group=Finance+%26+Tax"]
    {
        assert_eq!(usernames(&server, query).await, json!([]), "{query}");
    }
    assert_eq!(usernames(&server, "page=0").await, json!(["alice", "bob"]));
    assert_eq!(usernames(&server, "page=1").await, json!([]));
    assert_eq!(faulty_fields(&server.api("GET", &format!("{USERS}?groups=a")).await), ["groups"]);
}

#[tokio::test]
async fn a_providers_user_can_only_be_disabled() {
    let server = Server::start().await;
    let path = format!("{USERS}/{}", add_external(&server, "alice").await);
    let patch = |fields| server.api("PATCH", &path).json(fields);
    assert_eq!(faulty_fields(&patch(json!({"groups": ["admins"], "name": null})).await), ["groups", "name"]);
    assert_eq!(faulty_fields(&patch(json!({"password": PASSWORD})).await), ["password"]);
    patch(changed(server.api("GET", &path).await.ok(), json!({"enabled": false}))).await.assert_status(204);
    let expected = json!({"enabled": false, "identity_provider_id": "okta", "groups": ["staff"]});
    assert_has(&server.api("GET", &path).await.ok(), expected);
}

#[tokio::test]
async fn a_providers_user_has_no_password_and_no_form() {
    let server = Server::with_shop(json!({})).await;
    let id = add_external(&server, "bob").await;
    let mut browser = server.browser();
    let page = browser.authorize(&plain(json!({}))).await;
    for username in ["bob", "bob\nokta"] {
        assert!(browser.submit(&page, json!({"username": username, "password": ""})).await.asks_to_sign_in());
    }
    let page = server.console(Role::Admin).await.get(&format!("/admin/users/edit?id={id}")).await;
    assert!(page.body.contains("From Okta"));
    assert!(!page.body.contains("name=\"groups\""));
    assert!(!page.body.contains("Reset password"));
}

#[tokio::test]
async fn a_stale_form_keeps_other_changes_and_reports_a_conflict_once() {
    let server = Server::start().await;
    let (mut console, path) = (server.console(Role::Admin).await, format!("/admin/users/edit?id={}", server.alice.id));
    let form = |page: &Reply| {
        let seen = page.field("seen").replace("&quot;", "\"");
        json!({"seen": seen, "name": "alice", "email": "alice@example.com", "full_name": "Mine"})
    };
    let page = console.get(&path).await;
    server.patch_alice(json!({"name": "Theirs", "groups": ["staff"]})).await.assert_status(204);

    let conflict = console.post(&path, form(&page)).await;
    assert!(conflict.assert_status(409).body.contains("Full name: Someone changed this to 'Theirs'"));
    console.post(&path, form(&conflict)).await.assert_status(303);
    assert_has(&server.api("GET", &server.alice_path()).await.ok(), json!({"name": "Mine", "groups": ["staff"]}));
}
