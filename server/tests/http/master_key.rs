//! Rotating the master key. The server that rotated it stands for a replica that still has the old one.

use std::path::PathBuf;

use jargate_service::{Config, Service, StartError};

use crate::support::*;

const ANOTHER: &str = "another-secret-for-the-shop";

fn file(server: &Server, name: &str) -> PathBuf {
    server.database.directory.path().join(name)
}

async fn rotate(server: &Server, name: &str) -> Result<(), StartError> {
    server.service.rotate_master_key(server.admin(), &file(server, name)).await
}

/// Rotates the key, and starts again with the new one.
async fn rotate_and_restart(server: Server, name: &str) -> Server {
    rotate(&server, name).await.unwrap();
    let key = std::fs::read(file(&server, name)).unwrap();
    Server::on(server.database, &key, server.api_client).await
}

/// Rotates the key, and starts another replica with the new one.
async fn rotate_and_add_replica(server: &Server) -> Service {
    rotate(server, "new.key").await.unwrap();
    Service::open(Config { master_key_file: file(server, "new.key"), ..config(&server.database) }).await.unwrap()
}

fn machine_token(server: &Server, secret: &str) -> Call {
    server.post(TOKEN).basic("shop", secret).form(json!({"grant_type": "client_credentials"}))
}

#[tokio::test]
async fn secrets_tokens_and_keys_of_every_generation_keep_working() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let tokens = server.browser().tokens(&signed(json!({}))).await;

    let server = rotate_and_restart(server, "second.key").await;
    let second = server.api("POST", &format!("{SHOP}/secret/rotate")).await.ok()["client_secret"].take();
    server.api("POST", "/api/v1/configuration/signing-keys/rotate").await.assert_status(204);
    let server = rotate_and_restart(server, "third.key").await;

    server.verify(&tokens["id_token"]).await;
    server.refresh(&tokens).await.ok();
    machine_token(&server, text(&second)).await.ok();
    server.verify(&server.browser().tokens(&signed(json!({}))).await["id_token"]).await;
}

#[tokio::test]
async fn the_old_key_starts_nothing() {
    let server = Server::start().await;
    rotate(&server, "new.key").await.unwrap();
    assert!(matches!(Service::open(config(&server.database)).await, Err(StartError::WrongMasterKey(_))));
}

#[tokio::test]
async fn a_key_is_used_only_once() {
    let server = Server::start().await;
    std::fs::copy(file(&server, "master.key"), file(&server, "first.key")).unwrap();
    let server = rotate_and_restart(server, "second.key").await;
    let before = server.dump().await;
    for name in ["first.key", "second.key"] {
        assert!(matches!(rotate(&server, name).await, Err(StartError::UsedMasterKey(_))), "{name}");
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn a_file_that_is_no_key_changes_nothing() {
    let server = Server::start().await;
    let before = server.dump().await;
    std::fs::write(file(&server, "notes.txt"), "not a key").unwrap();
    assert!(matches!(rotate(&server, "notes.txt").await, Err(StartError::MalformedMasterKey(_))));
    assert!(matches!(rotate(&server, "missing/new.key").await, Err(StartError::MasterKeyFile { .. })));
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn a_replica_with_the_old_key_serves_and_changes_no_setting() {
    let server = Server::with_shop(json!({})).await;
    rotate(&server, "new.key").await.unwrap();
    server.get("/readyz").await.assert_status(200);
    server.browser().tokens(&signed(json!({}))).await;

    let before = server.dump().await;
    let reply = server.api("PATCH", SHOP).json(json!({"client_secret": ANOTHER})).await;
    assert!(reply.assert_status(503).body.contains("master key"), "{reply:?}");
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn a_replica_with_the_old_key_does_not_call_a_newer_secret_wrong() {
    let server = Server::with_shop(json!({})).await;
    let patch = json!({"client_secret": ANOTHER}).as_object().unwrap().clone();
    rotate_and_add_replica(&server).await.patch_client(server.admin(), "shop", patch).await.unwrap();
    machine_token(&server, ANOTHER).await.assert_status(503);
}

#[tokio::test]
async fn a_replica_with_the_old_key_is_not_ready_once_it_lacks_a_server_key() {
    let server = Server::start().await;
    rotate_and_add_replica(&server).await.rotate_signing_keys(server.admin()).await.unwrap();
    server.get("/readyz").await.assert_status(503);
}

#[tokio::test]
async fn a_secret_from_before_the_rotation_is_still_no_change() {
    let server = rotate_and_restart(Server::with_shop(json!({})).await, "new.key").await;
    let file = json!({"web_clients": [shop(json!({}))]});
    assert_eq!(server.api("POST", "/api/v1/configuration/apply").json(file).await.ok()["changes"], json!([]));
}

#[tokio::test]
async fn the_rotation_is_an_event() {
    let server = Server::start().await;
    rotate(&server, "new.key").await.unwrap();
    let events = server.events("ADMIN_SETTINGS_UPDATED").await;
    assert_eq!(events[0]["details"]["changes"], json!({"master_key": {"secret": true}}));
}
