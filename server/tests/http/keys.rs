//! The server's own keys: signing, encryption, and the master key.

use jargate_jose::testing::encrypt;
use jargate_service::{Service, StartError};

use crate::support::*;

const SIGNING: &str = "/api/v1/configuration/signing-keys";
const ENCRYPTION: &str = "/api/v1/configuration/token-encryption";

async fn rotate(server: &Server, keys: &str) -> Reply {
    server.api("POST", &format!("{keys}/rotate")).await
}

async fn encrypting() -> Server {
    let server = Server::with_shop(json!({})).await;
    server.api("PATCH", ENCRYPTION).json(json!({"enabled": true})).await.assert_status(204);
    server
}

fn encrypted_to(jwk: &Value) -> Value {
    let alg = if jwk["kty"] == "RSA" { "RSA-OAEP-256" } else { "ECDH-ES" };
    carrying(&encrypt(KEY.sign(&claims(json!({}))).as_bytes(), jwk, alg, "A256GCM"))
}

#[tokio::test]
async fn rotation_signs_with_a_key_that_was_published_and_breaks_no_token() {
    let server = Server::with_shop(json!({"access_token_format": "JWT", "access_token_expires_in": 30 * DAY})).await;
    let (mut browser, known) = (server.browser(), json!(server.published_keys("sig").await));
    let before = browser.tokens(&signed(json!({}))).await["access_token"].take();
    rotate(&server, SIGNING).await.assert_status(204);
    let after = browser.tokens(&signed(json!({}))).await["access_token"].take();
    let kids = [server.verify(&before).await.0["kid"].take(), server.verify(&after).await.0["kid"].take()];
    assert_ne!(kids[0], kids[1]);
    assert!(kids.iter().all(|kid| each(&known, "kid").contains(&kid)));

    rotate(&server, SIGNING).await.assert_status(204);
    server.wait(30 * DAY - 1);
    server.service.sweep().await.unwrap();
    server.verify(&before).await;
    assert!(server.is_active(&before).await);
    assert_eq!(each(&server.events("JWT_KEYS_ROTATED").await, "event_agent_user"), ["Tests (API client)"; 2]);

    server.wait(DAY);
    server.service.sweep().await.unwrap();
    assert_eq!(server.published_keys("sig").await.len(), 6);
}

#[tokio::test]
async fn the_algorithm_can_change_while_older_tokens_still_verify() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let before = browser.tokens(&signed(json!({}))).await;
    server.api("PATCH", SIGNING).json(json!({"algorithm": "ES512"})).await.assert_error(400, "invalid_request");
    server.api("PATCH", SIGNING).json(json!({"algorithm": "ES256"})).await.assert_status(204);
    rotate(&server, SIGNING).await.assert_status(204);

    let after = browser.tokens(&signed(json!({}))).await;
    assert_eq!(server.verify(&before["id_token"]).await.0["alg"], "RS256");
    assert_eq!(server.verify(&after["id_token"]).await.0["alg"], "ES256");
    assert_eq!(server.discovery().await["id_token_signing_alg_values_supported"], json!(["RS256", "PS256", "ES256"]));
}

#[tokio::test]
async fn the_first_published_key_is_the_one_that_signs() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    for algorithm in ["RS256", "PS256", "ES256"] {
        server.api("PATCH", SIGNING).json(json!({"algorithm": algorithm})).await.assert_status(204);
        let (header, _) = server.verify(&browser.tokens(&signed(json!({}))).await["id_token"]).await;
        assert_has(&server.published_keys("sig").await[0], json!({"kid": header["kid"], "alg": algorithm}));
    }
}

#[tokio::test]
async fn a_clients_own_algorithm_signs_its_tokens_with_a_key_that_rotates_too() {
    let server = Server::with_shop(json!({"access_token_format": "JWT"})).await;
    let (mut browser, before) = (server.browser(), server.published_keys("sig").await);
    rotate(&server, SIGNING).await.assert_status(204);
    let were_next = json!(before[3..]);
    for algorithm in ["PS256", "ES256"] {
        server.change_shop(json!({"signing_algorithm": algorithm})).await;
        let tokens = browser.tokens(&signed(json!({}))).await;
        for token in ["id_token", "access_token"] {
            let (header, _) = server.verify(&tokens[token]).await;
            assert_eq!(header["alg"], algorithm);
            assert!(each(&were_next, "kid").contains(&&header["kid"]));
        }
    }
}

#[tokio::test]
async fn encryption_is_published_advertised_and_accepted_only_while_it_is_on() {
    let server = encrypting().await;
    let keys = server.published_keys("enc").await;
    assert_eq!(
        keys.iter().map(|key| text(&key["kty"])).collect::<std::collections::BTreeSet<_>>(),
        ["EC", "RSA"].into()
    );
    let algorithms = ["RSA-OAEP", "RSA-OAEP-256", "ECDH-ES", "ECDH-ES+A128KW", "ECDH-ES+A256KW"];
    assert_has(&server.discovery().await, json!({"request_object_encryption_alg_values_supported": algorithms}));
    for key in &keys {
        server.browser().tokens(&encrypted_to(key)).await;
    }
    let all = server.get("/oauth/v1/keys").await.ok();
    assert!(each(&all["keys"], "d").iter().all(|private| private.is_null()));

    server.api("PATCH", ENCRYPTION).json(json!({"enabled": false})).await.assert_status(204);
    assert!(server.published_keys("enc").await.is_empty());
    assert_has(&server.discovery().await, json!({"request_object_encryption_alg_values_supported": null}));
    server.authorize(&encrypted_to(&keys[0])).await.assert_refused("encryption_disabled");
}

#[tokio::test]
async fn previous_encryption_keys_still_decrypt_and_are_not_published() {
    let server = encrypting().await;
    let previous = server.published_keys("enc").await;
    rotate(&server, ENCRYPTION).await.assert_status(204);
    let current = server.published_keys("enc").await;
    assert_eq!(current.len(), 2);
    assert!(!current.iter().any(|key| previous.contains(key)));
    for key in previous.iter().chain(&current) {
        assert!(server.accepts(&encrypted_to(key)).await);
        assert!(server.accepts(&encrypted_to(&changed(key.clone(), json!({"kid": null})))).await);
    }

    server.service.delete_previous_key(server.admin(), text(&previous[0]["kid"])).await.unwrap();
    server.authorize(&encrypted_to(&previous[0])).await.assert_refused("decryption_failed");
    assert!(server.service.delete_previous_key(server.admin(), text(&current[0]["kid"])).await.is_err());
}

#[tokio::test]
async fn encryption_can_be_required_but_never_while_it_is_off() {
    for (path, field) in [(ENCRYPTION, "required"), (SHOP, "jar_require_encryption")] {
        let server = Server::with_shop(json!({})).await;
        let require = || server.api("PATCH", path).json(json!({field: true}));
        let enable = |enabled: bool| server.api("PATCH", ENCRYPTION).json(json!({"enabled": enabled}));
        assert!(require().await.assert_status(400).json()["details"][field].is_string());
        assert_eq!(server.api("GET", ENCRYPTION).await.ok(), json!({"enabled": false, "required": false}));

        enable(true).await.assert_status(204);
        require().await.assert_status(204);
        enable(false).await.assert_error(400, "invalid_request");
        server.authorize(&signed(json!({}))).await.assert_refused("encryption_required");
        assert!(server.accepts(&encrypted_to(&server.published_keys("enc").await[0])).await);
    }
}

#[tokio::test]
async fn only_its_own_master_key_starts_a_database() {
    let server = Server::start().await;
    let (file, before) = (config(&server.database).master_key_file, server.dump().await);
    let (right, start) = (std::fs::read(&file).unwrap(), async || Service::open(config(&server.database)).await);

    std::fs::write(&file, format!("{}=", "A".repeat(43))).unwrap();
    assert!(matches!(start().await, Err(StartError::WrongMasterKey(_))));
    std::fs::write(&file, "not a key").unwrap();
    assert!(matches!(start().await, Err(StartError::MalformedMasterKey(_))));
    std::fs::remove_file(&file).unwrap();
    assert!(matches!(start().await, Err(StartError::MissingMasterKey(_))));
    assert!(!file.exists());

    std::fs::write(&file, right).unwrap();
    assert_eq!(start().await.unwrap().published_keys().await.unwrap(), server.get("/oauth/v1/keys").await.ok());
    server.assert_unchanged(&before).await;
}
