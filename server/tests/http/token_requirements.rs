//! The profiles' rules at the token endpoint, and what readiness counts of them.

use jargate_oauth::SecurityProfile;

use crate::support::*;

async fn keyed_shop() -> Server {
    let keyed = json!({
        "client_authentication_method": "PRIVATE_KEY_JWT", "refresh_token_enabled": true, "access_grant_expires_in": 600,
    });
    Server::with_shop(keyed).await
}

/// A call that meets every requirement.
fn proper(server: &Server, form: Value) -> Call {
    server.post(TOKEN).form(server.with_assertion(form, json!({}))).header("dpop", &server.proof(&KEY, json!({})))
}

fn machine() -> Value {
    json!({"grant_type": "client_credentials"})
}

/// The token calls that would have failed each requirement of FAPI 2.0, where there are any.
async fn failing(server: &Server) -> Value {
    let calls = server.service.recent_calls(&server.actor, "shop").await.unwrap();
    let items = calls.checklist(SecurityProfile::Fapi2.requirements()).items.into_iter();
    items.filter(|(_, count)| count.token_calls > 0).map(|(it, count)| (<&str>::from(it), count.token_calls)).collect()
}

#[tokio::test]
async fn a_profile_refuses_the_calls_that_readiness_counted() {
    let (server, es384) = (keyed_shop().await, TestKey::generate(Algorithm::Es384));
    let calls = || {
        let to_endpoint = server.with_assertion(machine(), json!({"aud": format!("{PUBLIC_URL}{TOKEN}")}));
        [
            proper(&server, machine()),
            server.post(TOKEN).form(server.with_assertion(machine(), json!({}))),
            proper(&server, machine()).header("dpop", &server.proof(&es384, json!({}))),
            proper(&server, machine()).form(to_endpoint),
        ]
    };
    for call in calls() {
        call.await.ok();
    }
    assert_eq!(failing(&server).await, json!({"dpop": 1, "proof_algorithm": 1, "assertion_audience": 1}));

    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    let mut errors = Vec::new();
    for call in calls() {
        errors.push(call.await.json()["error"].take());
    }
    assert_eq!(json!(errors), json!([null, "invalid_dpop_proof", "invalid_dpop_proof", "invalid_client"]));
}

#[tokio::test]
async fn a_secret_and_a_late_code_are_counted_for_seven_days() {
    let server = Server::with_shop(json!({"access_grant_expires_in": 600})).await;
    for seconds in [59, 60] {
        let code = server.browser().code(&plain(json!({}))).await;
        server.wait(seconds);
        server.redeem(&code).await.ok();
    }
    server.wait(6 * DAY);
    assert_eq!(failing(&server).await, json!({"dpop": 2, "private_key_jwt": 2, "code_lifetime": 1}));
    server.wait(DAY);
    assert_eq!(failing(&server).await, json!({}));
}

#[tokio::test]
async fn a_code_from_before_a_requirement_is_refused() {
    for patch in [json!({"security_profile": "FAPI2"}), json!({"require_par": true}), json!({"require_jarm": true})] {
        let server = keyed_shop().await;
        let code = server.browser().code(&plain(json!({}))).await;
        server.change_shop(patch).await;
        proper(&server, redeeming(&code, json!({}))).await.assert_error(400, "invalid_grant");
        assert_eq!(server.last_refusal().await["cause"], "code_predates_requirement");
    }
}

#[tokio::test]
async fn under_a_profile_a_refresh_token_stays_the_same_until_it_is_revoked() {
    let server = keyed_shop().await;
    let code = server.browser().code(&plain(json!({}))).await;
    let token = &proper(&server, redeeming(&code, json!({}))).await.ok()["refresh_token"];
    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    let refresh = || proper(&server, json!({"grant_type": "refresh_token", "refresh_token": token}));
    for reply in together([refresh(), refresh(), refresh()]).await {
        assert_has(&reply.ok(), json!({"token_type": "DPoP", "refresh_token": null}));
        assert_eq!(server.verify(&reply.ok()["id_token"]).await.0["alg"], "PS256");
    }
    server
        .post("/oauth/v1/revoke")
        .form(server.with_assertion(json!({"token": token}), json!({})))
        .await
        .assert_status(200);
    refresh().await.assert_error(400, "invalid_grant");
}

#[tokio::test]
async fn under_a_profile_a_code_lives_a_minute_whatever_the_client_says() {
    let server = keyed_shop().await;
    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    let challenge =
        json!({"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256"});
    let verifier = json!({"code_verifier": "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"});
    for (seconds, error) in [(59, json!(null)), (60, json!("invalid_grant"))] {
        let pushed =
            server.post("/oauth/v1/par").form(server.with_assertion(plain(challenge.clone()), json!({}))).await;
        let request = json!({"client_id": "shop", "request_uri": pushed.assert_status(201).json()["request_uri"]});
        let code = server.browser().code(&request).await;
        server.wait(seconds);
        assert_eq!(proper(&server, redeeming(&code, verifier.clone())).await.json()["error"], error, "{seconds}");
    }
}
