//! Client secrets that rotate with an overlap.

use jargate_service::{ClientKind, Role};

use crate::support::*;

const ROTATE: &str = "/api/v1/configuration/web-clients/shop/secret/rotate";
const USES: &str = "/api/v1/configuration/web-clients/shop/secret";
const PREVIOUS: &str = "/api/v1/configuration/web-clients/shop/secret/previous";
const ANOTHER: &str = "another-secret-for-the-shop";

async fn rotate(server: &Server, body: Value) -> String {
    text(&server.api("POST", ROTATE).json(body).await.ok()["client_secret"]).to_owned()
}

/// A server whose shop is in an overlap of a day, and the new secret.
async fn rotated() -> (Server, String) {
    let server = Server::with_shop(json!({})).await;
    let new = rotate(&server, json!({})).await;
    (server, new)
}

async fn working<const N: usize>(server: &Server, secrets: [&str; N]) -> [bool; N] {
    let mut working = [false; N];
    for (works, secret) in working.iter_mut().zip(secrets) {
        let call = server.post(TOKEN).basic("shop", secret).form(json!({"grant_type": "client_credentials"}));
        *works = call.await.status == 200;
    }
    working
}

/// The statuses that an API client's secret gets from the API, introspection and the metrics.
async fn api_statuses(server: &Server, secret: &str) -> [u16; 3] {
    let status = async |call: Call| call.basic(&server.api_client.client_id, secret).await.status;
    [
        status(server.get(CLIENTS)).await,
        status(server.post("/oauth/v1/introspect").form(json!({"token": "any"}))).await,
        status(server.get("/metrics")).await,
    ]
}

async fn rotate_api_secret(server: &Server) -> String {
    let id = &server.api_client.client_id;
    server.service.client_secrets().rotate(server.admin(), ClientKind::Api, id, 60, None).await.unwrap()
}

#[tokio::test]
async fn the_old_secret_works_for_a_day_unless_the_call_says_otherwise() {
    let server = Server::with_shop(json!({})).await;
    let answer = server.api("POST", ROTATE).await.ok();
    let new = text(&answer["client_secret"]);
    server.wait(DAY - 1);
    assert_eq!(working(&server, [SECRET, new]).await, [true, true]);
    server.wait(1);
    assert_eq!(working(&server, [SECRET, new]).await, [false, true]);
}

#[tokio::test]
async fn without_an_overlap_every_earlier_secret_stops_at_once() {
    let (server, second) = rotated().await;
    let third = rotate(&server, json!({"overlap_seconds": 0})).await;
    assert_eq!(working(&server, [SECRET, &second, &third]).await, [false, false, true]);
}

#[tokio::test]
async fn a_client_has_at_most_two_secrets() {
    let (server, second) = rotated().await;
    let third = rotate(&server, json!({"overlap_seconds": 90 * DAY})).await;
    assert_eq!(working(&server, [SECRET, &second, &third]).await, [false, true, true]);
}

#[tokio::test]
async fn a_bad_overlap_is_refused_by_name_and_changes_nothing() {
    let server = Server::with_shop(json!({})).await;
    let before = server.dump().await;
    for overlap in [json!(-1), json!(90 * DAY + 1), json!(1.5), json!("60"), json!(u64::MAX)] {
        let reply = server.api("POST", ROTATE).json(json!({"overlap_seconds": overlap})).await;
        assert!(reply.assert_status(400).json()["details"]["overlap_seconds"].is_string(), "{overlap}");
    }
    server.api("POST", ROTATE).json(json!({"overlap": 60})).await.assert_status(400);
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn only_a_client_with_a_secret_can_rotate_it() {
    let server = Server::start().await;
    server.api("POST", ROTATE).await.assert_error(404, "not_found");
    server.add_client(json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null})).await;
    server.api("POST", ROTATE).await.assert_error(400, "invalid_request");
}

#[tokio::test]
async fn the_overlap_can_be_ended() {
    let (server, new) = rotated().await;
    server.api("DELETE", PREVIOUS).await.assert_status(204);
    assert_eq!(working(&server, [SECRET, &new]).await, [false, true]);

    let before = server.dump().await;
    server.api("DELETE", PREVIOUS).await.assert_status(204);
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn saving_without_a_secret_or_with_the_current_one_keeps_the_overlap() {
    let (server, new) = rotated().await;
    server.change_shop(json!({"name": "Renamed"})).await;
    server.change_shop(json!({"client_secret": new})).await;
    assert_eq!(working(&server, [SECRET, &new]).await, [true, true]);
}

#[tokio::test]
async fn a_patch_with_another_secret_ends_the_overlap() {
    let (server, new) = rotated().await;
    server.change_shop(json!({"client_secret": ANOTHER})).await;
    assert_eq!(working(&server, [SECRET, &new, ANOTHER]).await, [false, false, true]);
}

#[tokio::test]
async fn a_configuration_file_ends_the_overlap_only_with_another_secret() {
    let (server, new) = rotated().await;
    let apply = |secret: Value| {
        let file = json!({"web_clients": [shop(json!({"name": "Renamed", "client_secret": secret}))]});
        server.api("POST", "/api/v1/configuration/apply").json(file)
    };
    for secret in [Value::Null, json!(new)] {
        apply(secret).await.ok();
        assert_eq!(working(&server, [SECRET, &new]).await, [true, true]);
    }
    apply(json!(ANOTHER)).await.ok();
    assert_eq!(working(&server, [SECRET, &new, ANOTHER]).await, [false, false, true]);
}

#[tokio::test]
async fn a_change_of_method_leaves_no_secret() {
    let (server, new) = rotated().await;
    server.change_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null})).await;
    assert!(!server.dump().await.contains(r#""table":"previous_secrets""#));
    server.change_shop(json!({"client_authentication_method": "CLIENT_SECRET_BASIC", "client_secret": ANOTHER})).await;
    assert_eq!(working(&server, [SECRET, &new, ANOTHER]).await, [false, false, true]);
}

#[tokio::test]
async fn a_new_client_does_not_inherit_the_overlap_of_a_deleted_one() {
    let (server, new) = rotated().await;
    server.api("DELETE", SHOP).await.assert_status(204);
    server.add_client(json!({"client_secret": new})).await;
    assert_eq!(working(&server, [SECRET, &new]).await, [false, true]);
}

#[tokio::test]
async fn each_secret_has_its_own_last_use() {
    let (server, new) = rotated().await;
    working(&server, [SECRET, "a-wrong-secret"]).await;
    let previous = json!({"expires_at": (START + DAY) * 1000, "last_used_at": START * 1000});
    assert_eq!(server.api("GET", USES).await.ok(), json!({"last_used_at": null, "previous": previous}));

    server.wait(60);
    working(&server, [&new]).await;
    let expected = json!({"last_used_at": (START + 60) * 1000, "previous": previous});
    assert_eq!(server.api("GET", USES).await.ok(), expected);
}

#[tokio::test]
async fn the_events_tell_the_overlap_and_no_secret() {
    let (server, new) = rotated().await;
    server.api("DELETE", PREVIOUS).await.assert_status(204);
    let (events, end) = (server.events("ADMIN_CLIENT_UPDATED").await, "2030-03-18T17:46:40Z");
    let rotation =
        json!({"previous_secret_expires_at": {"before": null, "after": end}, "client_secret": {"secret": true}});
    assert_eq!(events[1]["details"]["changes"], rotation);
    assert_eq!(events[0]["details"]["changes"], json!({"previous_secret_expires_at": {"before": end, "after": null}}));
    assert_eq!(each(&events, "client_id"), ["shop", "shop"]);
    assert!(!server.dump().await.contains(&new));
}

#[tokio::test]
async fn a_console_form_that_is_sent_twice_rotates_once() {
    let server = Server::with_shop(json!({})).await;
    let (mut console, address) = (server.console(Role::Admin).await, "/admin/clients/new-secret?id=shop");
    let form = json!({"version": console.get(address).await.field("version"), "overlap_seconds": "3600"});
    console.post(address, form.clone()).await.assert_status(200);
    console.post(address, form).await.assert_status(409);
    assert_eq!(working(&server, [SECRET]).await, [true]);
}

#[tokio::test]
async fn an_api_clients_old_secret_obeys_the_overlap_everywhere() {
    let server = Server::start().await;
    let (old, new) = (&server.api_client.client_secret, rotate_api_secret(&server).await);
    server.wait(59);
    assert_eq!(api_statuses(&server, old).await, [200; 3]);
    server.wait(1);
    assert_eq!(api_statuses(&server, old).await, [401; 3]);
    assert_eq!(api_statuses(&server, &new).await, [200; 3]);
}

#[tokio::test]
async fn ending_an_api_clients_overlap_holds_everywhere() {
    let server = Server::start().await;
    rotate_api_secret(&server).await;
    let id = &server.api_client.client_id;
    server.service.client_secrets().end_overlap(server.admin(), ClientKind::Api, id, None).await.unwrap();
    assert_eq!(api_statuses(&server, &server.api_client.client_secret).await, [401; 3]);
}

#[tokio::test]
async fn the_metrics_obey_the_overlap_without_a_database() {
    let server = Server::start().await;
    rotate_api_secret(&server).await;
    server.api("GET", "/metrics").await.assert_status(200);
    server.service.close().await.unwrap();
    server.api("GET", "/metrics").await.assert_status(200);
    server.wait(60);
    server.api("GET", "/metrics").await.assert_status(503);
}
