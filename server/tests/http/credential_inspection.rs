//! The inspector's and the activity log's reports on assertions and proofs.

use jargate_service::RecordedCredentials;

use crate::support::*;

async fn keyed_shop() -> Server {
    Server::with_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT"})).await
}

fn machine(server: &Server, assertion: Value) -> Value {
    server.with_assertion(json!({"grant_type": "client_credentials"}), assertion)
}

async fn inspect(server: &Server, input: Value) -> Value {
    server.api("POST", "/api/v1/inspect").json(input).await.ok()
}

/// The reason of each check that failed.
fn failures(report: &Value) -> Value {
    let failed = report["checks"].as_array().unwrap().iter().filter(|check| check["status"] == "failed");
    failed.map(|check| (text(&check["id"]), check["reason"].clone())).collect()
}

#[tokio::test]
async fn inspecting_spends_nothing_and_shows_what_is_spent() {
    let server = keyed_shop().await;
    let (form, proof) = (machine(&server, json!({})), server.proof(&KEY, json!({})));
    let inputs = [json!({"client_assertion": form["client_assertion"]}), json!({"dpop_proof": proof})];
    for input in inputs.clone() {
        assert_has(&inspect(&server, input).await, json!({"accepted": true, "error": null}));
    }
    server.post(TOKEN).form(form).header("dpop", &proof).await.ok();
    for input in inputs {
        assert_eq!(failures(&inspect(&server, input).await), json!({"jti": "replayed"}));
    }
}

#[tokio::test]
async fn a_proof_is_checked_for_the_endpoint_that_it_names_unless_one_is_given() {
    let server = keyed_shop().await;
    let proof = json!({"dpop_proof": server.userinfo_proof(&KEY, &json!("token"))});
    for (changes, expected) in [
        (json!({}), json!({})),
        (json!({"access_token": "another"}), json!({"access_token": "wrong_access_token_hash"})),
        (json!({"endpoint": "token"}), json!({"method": "wrong_method", "url": "wrong_url"})),
    ] {
        assert_eq!(failures(&inspect(&server, changed(proof.clone(), changes)).await), expected);
    }
    for changes in [json!({"endpoint": "revoke"}), json!({"client_id": "nobody"}), json!({"request": "a.b.c"})] {
        server.api("POST", "/api/v1/inspect").json(changed(proof.clone(), changes)).await.assert_status(400);
    }
}

#[tokio::test]
async fn the_event_of_a_refusal_has_the_inspectors_report() {
    let server = keyed_shop().await;
    for changes in [json!({"aud": "other", "exp": 1}), json!({"iss": "nobody", "sub": "nobody"})] {
        let form = machine(&server, changes);
        let report = inspect(&server, json!({"client_assertion": form["client_assertion"]})).await;
        server.post(TOKEN).form(form).await.assert_error(401, "invalid_client");
        assert_eq!(server.last_refusal().await["client_assertion"], report);
    }
}

#[tokio::test]
async fn no_signature_of_a_refused_call_is_kept() {
    let server = keyed_shop().await;
    let (form, proof) = (machine(&server, json!({})), server.proof(&KEY, json!({"iat": START + 600})));
    server.post(TOKEN).form(form.clone()).header("dpop", &proof).await.assert_error(400, "invalid_dpop_proof");

    let id = server.events("TOKEN_REQUEST_INVALID").await[0]["event_identifier"].take();
    let event = server.service.event(&server.actor, text(&id)).await.unwrap();
    let RecordedCredentials { client_assertion, dpop_proof, .. } = RecordedCredentials::of(&event);
    assert!(client_assertion.unwrap().accepted);
    assert_eq!(failures(&json!(dpop_proof)), json!({"expiry": "not_yet_valid"}));
    let dump = server.dump().await;
    for jwt in [text(&form["client_assertion"]), &proof] {
        assert!(!dump.contains(jwt.rsplit('.').next().unwrap()));
    }
}
