//! Evidence of what a client signed, and readiness for Require JAR.

use jargate_jose::{Jws, read_keys, testing::encrypt};
use jargate_service::{Event, Evidence, Inspection, MAX_UNVERIFIED_BYTES, Role, Traffic, Verdict};

use crate::support::*;

/// The event of a grant for `request`, after a sign-in that took five minutes.
async fn slow_grant(server: &Server, request: &Value) -> Event {
    let mut browser = server.browser();
    let page = browser.authorize(request).await;
    server.wait(300);
    browser.finish(page).await.callback();
    latest(server, "AUTHZ_REQUEST_GRANT_CREATED").await
}

async fn latest(server: &Server, event_type: &str) -> Event {
    let events = server.events(event_type).await;
    server.service.event(&server.actor, text(&events[0]["event_identifier"])).await.unwrap()
}

#[tokio::test]
async fn a_grant_verifies_again_after_its_key_was_replaced_and_its_client_deleted() {
    let (server, request) = (Server::with_shop(json!({})).await, signed(json!({"exp": START + 30})));
    let page = format!("/admin/activity/{}", slow_grant(&server, &request).await.event_identifier);
    server.change_shop(json!({"public_jwk": OTHER_KEY.pem()})).await;
    server.api("DELETE", SHOP).await.assert_status(204);
    server.wait(400 * DAY);
    server.service.sweep().await.unwrap();

    let mut console = server.console(Role::Operator).await;
    assert!(console.get(&format!("{page}?verify=true")).await.body.contains("Verified again"));
    let download = console.get(&format!("{page}/evidence")).await.ok();
    assert_has(&download, json!({"request_object": request["request"], "public_key": KEY.jwk(), "client_id": "shop"}));
}

#[tokio::test]
async fn evidence_that_was_altered_does_not_verify() {
    let server = Server::with_shop(json!({})).await;
    let evidence = Evidence::of(&slow_grant(&server, &signed(json!({}))).await).unwrap();
    assert!(evidence.verify_again().unwrap().accepted);
    for altered in [
        Evidence { public_key: OTHER_KEY.jwk(), ..evidence.clone() },
        Evidence { signed_object: OTHER_KEY.sign(&claims(json!({}))), ..evidence.clone() },
        Evidence { client_id: "other".into(), ..evidence },
    ] {
        assert!(!altered.verify_again().unwrap().accepted);
    }
    assert!(Evidence::of(&slow_grant(&server, &plain(json!({}))).await).is_none());
}

#[tokio::test]
async fn evidence_of_an_encrypted_object_needs_no_key_of_the_server() {
    let server = Server::with_shop(json!({})).await;
    server.api("PATCH", "/api/v1/configuration/token-encryption").json(json!({"enabled": true})).await;
    let jwk = server.published_keys("enc").await.into_iter().find(|key| key["kty"] == "EC").unwrap();
    let sent = encrypt(KEY.sign(&claims(json!({}))).as_bytes(), &jwk, "ECDH-ES", "A128GCM");

    let evidence = Evidence::of(&slow_grant(&server, &carrying(&sent)).await).unwrap();
    let key = read_keys(evidence.public_key.to_string().as_bytes()).unwrap().remove(0);
    assert!(Jws::parse(&evidence.signed_object).unwrap().verify(&key));
    assert!(evidence.verify_again().unwrap().accepted);
    assert_eq!(evidence.request_object, sent);
}

#[tokio::test]
async fn a_grant_is_inspected_as_of_the_arrival_of_its_request() {
    let server = Server::with_shop(json!({})).await;
    let event = slow_grant(&server, &signed(json!({"exp": START + 30}))).await;
    assert!(server.service.inspect(&server.actor, Inspection::of_event(&event).unwrap()).await.unwrap().accepted);
}

async fn inspect_latest(server: &Server, event_type: &str) -> Value {
    let inspection = Inspection::of_event(&latest(server, event_type).await).unwrap();
    json!(server.service.inspect(&server.actor, inspection).await.unwrap())
}

#[tokio::test]
async fn a_refusal_is_inspected_as_of_then_and_as_far_as_its_object_was_kept() {
    let server = Server::with_shop(json!({})).await;
    for (padding, signature) in [(0, "passed"), (MAX_UNVERIFIED_BYTES, "skipped")] {
        let nbf = server.service.now().as_second() + 90;
        server.authorize(&signed(json!({"nbf": nbf, "zzz": "x".repeat(padding)}))).await;
        server.wait(HOUR);
        let report = inspect_latest(&server, "AUTHZ_REQUEST_INVALID").await;
        assert_has(&report, json!({"accepted": false, "error": "invalid_request_object"}));
        assert_eq!(report["claims"]["nbf"], nbf);
        assert_has(&report["checks"][5], json!({"id": "signature", "status": signature}));
        assert_has(&report["checks"][6], json!({"id": "expiry", "reason": "not_yet_valid"}));
    }
}

#[tokio::test]
async fn events_and_their_inspection_name_what_was_sent_outside_the_object_only() {
    let server = Server::with_shop(json!({})).await;
    for (scope, event_type) in [("openid", "AUTHZ_REQUEST_ACCEPTED"), ("unknown", "AUTHZ_REQUEST_INVALID")] {
        let outer = json!({"state": "outer-state", "nonce": "outer-nonce"});
        server.authorize(&changed(signed(json!({"state": null, "scope": scope})), outer)).await;
        let details = latest(&server, event_type).await.details;
        assert!(text(&details["warning"]).contains("state, nonce"), "{details}");
        assert!(!details.to_string().contains("outer-"), "{details}");
        let report = inspect_latest(&server, event_type).await;
        assert_has(&report["checks"][9], json!({"id": "parameters", "warning": true}));
    }
}

#[tokio::test]
async fn only_the_administrator_learns_that_an_object_was_encrypted_to_an_unknown_key() {
    let server = Server::with_shop(json!({})).await;
    server.api("PATCH", "/api/v1/configuration/token-encryption").json(json!({"enabled": true})).await;
    let jwk = changed(OTHER_KEY.jwk(), json!({"kid": "long-gone"}));
    let object = encrypt(KEY.sign(&claims(json!({}))).as_bytes(), &jwk, "ECDH-ES", "A128GCM");
    let page = server.authorize(&carrying(&object)).await;
    page.assert_refused("decryption_failed");
    assert!(!page.body.contains("long-gone"));
    assert!(text(&latest(&server, "AUTHZ_REQUEST_INVALID").await.details["advice"]).contains("long-gone"));
}

#[tokio::test]
async fn readiness_counts_a_week_of_the_clients_own_requests() {
    let server = Server::with_shop(json!({})).await;
    let readiness = async || server.service.readiness(&server.actor, "shop").await.unwrap();
    server.service.trust_test_key(server.admin(), "shop", &OTHER_KEY.pem()).await.unwrap();
    assert!(server.accepts(&signed_by(&OTHER_KEY, json!({}))).await);
    assert_eq!(readiness().await.verdict(), Verdict::NoTraffic);

    server.browser().code(&plain(json!({}))).await;
    server.authorize(&plain(json!({}))).await;
    server.wait(6 * DAY);
    server.authorize(&signed(json!({}))).await;
    server.authorize(&signed(json!({"exp": 0}))).await;
    assert_eq!(readiness().await.total(), Traffic { signed: 1, plain: 2, refused: 1 });
    assert!(matches!(readiness().await.verdict(), Verdict::PlainTraffic { count: 2, .. }));

    server.wait(DAY);
    assert_eq!(readiness().await.verdict(), Verdict::Ready);
}

#[tokio::test]
async fn a_keys_last_use_is_the_last_request_that_it_verified() {
    let server = Server::with_shop(json!({"public_jwk": key_set(&[&OTHER_KEY, &KEY])})).await;
    for _ in 0..2 {
        server.wait(60);
        assert!(server.accepts(&signed(json!({}))).await);
    }
    server.service.flush_events().await;
    let last_used = server.service.key_status(&server.actor, "shop").await.unwrap().last_used;
    assert_eq!(last_used, [(KEY.public().thumbprint().to_owned(), server.service.now())].into());
}

#[tokio::test]
async fn an_rsa_pss_object_verifies_again() {
    let key = TestKey::generate(Algorithm::Ps256);
    let server = Server::with_shop(json!({"public_jwk": key.pem(), "jar_algorithms": ["PS256"]})).await;
    assert!(server.accepts(&signed_by(&key, json!({}))).await);
    let id = server.events("AUTHZ_REQUEST_ACCEPTED").await[0]["event_identifier"].take();
    let event = server.service.event(&server.actor, text(&id)).await.unwrap();
    assert!(Evidence::of(&event).unwrap().verify_again().unwrap().accepted);
}
