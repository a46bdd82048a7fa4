//! The overview, its warnings, and requiring JAR for many clients.

mod counts;
mod roll_out;
mod warnings;

use jargate_service::Role;

use crate::support::*;

/// A page for an Admin who has just signed in, as these tests move the clock past the end of a session. A second
/// goes by first, so that what the server keeps in memory is no longer new.
async fn open(server: &Server, address: &str) -> String {
    server.wait(1);
    server.service.flush_events().await;
    let mut console = server.browser();
    if console.sign_in_to_console("Admin", PASSWORD).await.status != 303 {
        console = server.console(Role::Admin).await;
    }
    console.get(address).await.assert_status(200).body.clone()
}

/// The words of some HTML.
fn words(html: &str) -> String {
    let texts = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(html: &str, expected: &str) {
    assert!(words(html).contains(expected), "{expected:?} in {:?}", words(html));
}

/// The ids of the clients that a page links to, in its order and once each.
fn linked_clients(html: &str) -> Vec<&str> {
    let links = html.split("/admin/clients/edit?id=").skip(1);
    let mut ids: Vec<&str> = links.filter_map(|link| link.split(['"', '#']).next()).collect();
    ids.dedup();
    ids
}

/// Adds a client whose name is its id.
async fn add(server: &Server, id: &str, changes: Value) {
    let mut settings = json!({"client_id": id, "name": id});
    settings.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    server.add_client(settings).await;
}

async fn patch(server: &Server, id: &str, patch: Value) {
    server.api("PATCH", &format!("{CLIENTS}/{id}")).json(patch).await.assert_status(204);
}

fn request_of(id: &str, key: &TestKey) -> Value {
    json!({"client_id": id, "request": key.sign(&claims(json!({"client_id": id, "iss": id})))})
}

async fn send_signed(server: &Server, id: &str) {
    assert!(server.accepts(&request_of(id, &KEY)).await, "{id}");
}

async fn send_plain(server: &Server, id: &str) {
    assert!(server.accepts(&plain(json!({"client_id": id}))).await, "{id}");
}

async fn fetch_now(server: &Server, id: &str, host: &KeyHost) {
    server.wait(1);
    server.service.fetch_jwks(server.admin(), Some(id), &host.uri).await.unwrap();
}

/// A server with a client in each state, which is named after it.
async fn server_with_every_state() -> Server {
    let (server, host) = (Server::start().await, KeyHost::start(&[&KEY]).await);
    for (id, changes) in [
        ("disabled", json!({})),
        ("failing", json!({"jwks_uri": host.uri})),
        ("keyless", json!({"public_jwk": null})),
        ("machine", json!({"grant_types": ["CLIENT_CREDENTIALS"]})),
        ("mixed", json!({})),
        ("quiet", json!({})),
        ("ready", json!({})),
        ("required", json!({"require_jar": true})),
        ("tested", json!({})),
    ] {
        add(&server, id, changes).await;
    }
    for id in ["disabled", "failing", "mixed", "ready", "required"] {
        send_signed(&server, id).await;
    }
    for id in ["keyless", "mixed"] {
        send_plain(&server, id).await;
    }
    server.service.trust_test_key(server.admin(), "tested", &OTHER_KEY.pem()).await.unwrap();
    assert!(server.accepts(&request_of("tested", &OTHER_KEY)).await);
    patch(&server, "disabled", json!({"enabled": false})).await;
    host.answer(500, "");
    fetch_now(&server, "failing", &host).await;
    server
}
