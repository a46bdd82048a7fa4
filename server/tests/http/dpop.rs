//! Tokens that are bound to a key.

use crate::support::*;

const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

fn by(server: &Server, key: &TestKey, call: Call) -> Call {
    call.header("dpop", &server.proof(key, json!({})))
}

fn machine(server: &Server) -> Call {
    server.as_shop(TOKEN, json!({"grant_type": "client_credentials"}))
}

/// Tokens that are bound to [`KEY`].
async fn bound_tokens(server: &Server) -> Value {
    let code = server.browser().code(&plain(json!({}))).await;
    by(server, &KEY, server.redeem(&code)).await.ok()
}

async fn public_shop() -> Server {
    let public = json!({
        "client_authentication_method": "PUBLIC", "client_secret": null, "grant_types": ["AUTHORIZATION_CODE"],
        "refresh_token_enabled": true,
    });
    Server::with_shop(public).await
}

async fn redeem_as_public(server: &Server) -> Call {
    let code =
        server.browser().code(&plain(json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"}))).await;
    server.post(TOKEN).form(redeeming(&code, json!({"client_id": "shop", "code_verifier": VERIFIER})))
}

fn refresh_as_public(server: &Server, tokens: &Value) -> Call {
    let form = json!({"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"], "client_id": "shop"});
    server.post(TOKEN).form(form)
}

#[tokio::test]
async fn a_proof_binds_the_token_and_resource_servers_see_the_key() {
    let server = Server::with_shop(json!({"access_token_format": "JWT"})).await;
    let (tokens, cnf) = (bound_tokens(&server).await, json!({"jkt": KEY.public().thumbprint()}));
    assert_eq!(tokens["token_type"], "DPoP");
    assert_eq!(server.verify(&tokens["access_token"]).await.1["cnf"], cnf);
    assert_has(&server.introspect(&tokens["access_token"]).await, json!({"token_type": "DPoP", "cnf": cnf}));

    let bearer = machine(&server).await.ok();
    assert_has(&server.introspect(&bearer["access_token"]).await, json!({"token_type": "Bearer", "cnf": null}));
}

#[tokio::test]
async fn a_proof_works_once_also_in_a_race_and_after_a_sweep() {
    let server = Server::with_shop(json!({})).await;
    let proof = server.proof(&KEY, json!({"iat": START + 60}));
    let replies = together((0..8).map(|_| machine(&server).header("dpop", &proof))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);

    server.wait(180);
    server.service.sweep().await.unwrap();
    machine(&server).header("dpop", &proof).await.assert_error(400, "invalid_dpop_proof");
    let metrics = server.api("GET", "/metrics").await.body;
    assert!(metrics.contains(r#"jargate_dpop_proofs_total{outcome="replayed"} 8"#), "{metrics}");
}

#[tokio::test]
async fn a_refused_proof_does_not_use_up_the_code() {
    let server = Server::with_shop(json!({})).await;
    let code = server.browser().code(&plain(json!({}))).await;
    for proof in [server.proof(&KEY, json!({"htm": "GET"})), String::new(), "é".to_owned()] {
        server.redeem(&code).header("dpop", &proof).await.assert_error(400, "invalid_dpop_proof");
    }
    server.redeem(&code).await.ok();
}

#[tokio::test]
async fn userinfo_needs_a_new_proof_for_this_token_by_its_key() {
    let server = Server::with_shop(json!({})).await;
    let token = &bound_tokens(&server).await["access_token"];
    let used = server.userinfo_proof(&KEY, token);
    assert_eq!(server.bound_userinfo(token, &used).await.ok()["sub"], json!(server.alice.id));

    let without_proof = server.get("/oauth/v1/userinfo").header("authorization", &format!("dpop {}", text(token)));
    let with = |key, ath_of| server.bound_userinfo(token, &server.userinfo_proof(key, ath_of));
    let another_token = json!("another");
    for (call, scheme, error, cause) in [
        (server.bound_userinfo(token, &used), "DPoP", "invalid_dpop_proof", "invalid_proof"),
        (with(&KEY, &another_token), "DPoP", "invalid_dpop_proof", "invalid_proof"),
        (without_proof, "DPoP", "invalid_dpop_proof", "proof_missing"),
        (with(&OTHER_KEY, token), "DPoP", "invalid_token", "token_of_another_key"),
        (server.userinfo(token), "Bearer", "invalid_token", "dpop_token_as_bearer"),
    ] {
        let reply = call.await;
        assert!(reply.assert_error(401, error).header("www-authenticate").starts_with(scheme), "{reply:?}");
        assert_has(&server.last_refusal().await, json!({"endpoint": "userinfo", "cause": cause}));
    }
    with(&KEY, token).await.ok();
}

#[tokio::test]
async fn a_bearer_token_cannot_pass_as_a_bound_one() {
    let server = Server::with_shop(json!({})).await;
    let token = &server.browser().tokens(&plain(json!({}))).await["access_token"];
    server.bound_userinfo(token, &server.userinfo_proof(&KEY, token)).await.assert_error(401, "invalid_token");
}

#[tokio::test]
async fn a_confidential_client_refreshes_with_any_key() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let next = by(&server, &OTHER_KEY, server.refresh(&bound_tokens(&server).await)).await.ok();
    assert_eq!(server.introspect(&next["access_token"]).await["cnf"]["jkt"], OTHER_KEY.public().thumbprint());
}

#[tokio::test]
async fn a_public_clients_refresh_token_is_useless_without_its_key() {
    let server = public_shop().await;
    let first = by(&server, &KEY, redeem_as_public(&server).await).await.ok();
    let second = by(&server, &KEY, refresh_as_public(&server, &first)).await.ok();
    // Without the key, even the replaced token does not end the grant.
    for tokens in [&first, &second] {
        by(&server, &OTHER_KEY, refresh_as_public(&server, tokens)).await.assert_error(400, "invalid_grant");
        refresh_as_public(&server, tokens).await.assert_error(400, "invalid_dpop_proof");
    }
    by(&server, &KEY, refresh_as_public(&server, &second)).await.ok();
}

#[tokio::test]
async fn require_dpop_holds_for_every_grant() {
    let server = Server::with_shop(json!({"require_dpop": true, "refresh_token_enabled": true})).await;
    let (tokens, code) = (bound_tokens(&server).await, server.browser().code(&plain(json!({}))).await);
    for call in [machine(&server), server.refresh(&tokens), server.redeem(&code)] {
        call.await.assert_error(400, "invalid_dpop_proof");
    }
}

#[tokio::test]
async fn unbound_tokens_do_not_work_while_dpop_is_required() {
    let server = public_shop().await;
    let tokens = redeem_as_public(&server).await.await.ok();
    server.change_shop(json!({"require_dpop": true})).await;
    server.userinfo(&tokens["access_token"]).await.assert_error(401, "invalid_token");
    assert!(!server.is_active(&tokens["access_token"]).await);
    by(&server, &KEY, refresh_as_public(&server, &tokens)).await.assert_error(400, "invalid_grant");

    server.change_shop(json!({"require_dpop": false})).await;
    server.userinfo(&tokens["access_token"]).await.ok();
}
