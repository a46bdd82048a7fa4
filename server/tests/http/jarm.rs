//! Signed authorization responses, and the profile that requires them.

use crate::{par::*, support::*};

/// The header and the claims of a redirect that has a signed response and nothing else.
async fn response(server: &Server, reply: &Reply) -> (Value, Value) {
    let callback = reply.callback();
    assert_eq!(callback.as_object().unwrap().keys().collect::<Vec<_>>(), ["response"]);
    server.verify(&callback["response"]).await
}

#[tokio::test]
async fn a_code_is_signed_with_the_algorithm_of_its_client() {
    for (chosen, expected) in [(None, "RS256"), (Some("PS256"), "PS256"), (Some("ES256"), "ES256")] {
        let server = Server::with_shop(json!({"signing_algorithm": chosen})).await;
        let reply = server.browser().complete(&plain(json!({"response_mode": "jwt"}))).await;
        let (header, claims) = response(&server, &reply).await;
        assert_eq!(header["alg"], expected);
        assert_has(&claims, json!({"iss": ISSUER, "aud": "shop", "exp": START + 300, "state": "s"}));
        server.redeem(text(&claims["code"])).await.ok();
    }
}

#[tokio::test]
async fn form_post_jwt_posts_the_response() {
    let server = Server::with_shop(json!({})).await;
    let page = server.browser().complete(&plain(json!({"response_mode": "form_post.jwt"}))).await;
    assert_eq!(page.action(), Some(CALLBACK));
    assert!(server.verify(&json!(page.field("response"))).await.1["code"].is_string());
}

#[tokio::test]
async fn refusals_and_denials_are_signed_too() {
    let (server, jarm) = (Server::with_shop(json!({})).await, json!({"response_mode": "query.jwt"}));
    let mut browser = server.browser();
    let page = browser.authorize(&signed(jarm.clone())).await;
    for (reply, error) in [
        (server.authorize(&signed(changed(jarm.clone(), json!({"scope": "other"})))).await, "invalid_scope"),
        (server.authorize(&signed(changed(jarm, json!({"prompt": "none"})))).await, "login_required"),
        (browser.submit(&page, json!({"decision": "deny"})).await, "access_denied"),
    ] {
        assert_has(&response(&server, &reply).await.1, json!({"error": error, "state": "s", "code": null}));
    }
}

#[tokio::test]
async fn the_denial_of_a_user_outside_the_allowed_groups_is_signed() {
    let server = Server::with_shop(json!({"allowed_groups": ["board"]})).await;
    let reply = server.browser().complete(&plain(json!({"response_mode": "jwt"}))).await;
    assert_eq!(response(&server, &reply).await.1["error"], "access_denied");
}

#[tokio::test]
async fn a_response_is_no_id_token_hint() {
    let server = Server::with_shop(json!({})).await;
    let jwt = server.browser().complete(&plain(json!({"response_mode": "jwt"}))).await.callback()["response"].take();
    assert_eq!(server.authorize(&plain(json!({"id_token_hint": jwt}))).await.callback()["error"], "invalid_request");
}

#[tokio::test]
async fn message_signing_takes_a_pushed_object_and_answers_with_ps256() {
    let server = Server::with_shop(json!({
        "client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null,
        "security_profile": "FAPI2_MESSAGE_SIGNING",
    }))
    .await;
    let needed = json!({
        "response_mode": "jwt", "nbf": START, "exp": START + 60,
        "code_challenge": "A".repeat(43), "code_challenge_method": "S256",
    });
    let direct = server.authorize(&signed(needed.clone())).await;
    assert_eq!(response(&server, &direct).await.1["error"], "invalid_request");
    let unsigned = changed(plain(needed.clone()), json!({"nbf": null, "exp": null}));
    server.post(PAR).form(changed(assertion("1"), unsigned)).await.assert_error(400, "invalid_request");

    let pushed = server.post(PAR).form(changed(assertion("2"), signed(needed))).await;
    let (header, claims) = response(&server, &server.browser().complete(&reference(&pushed)).await).await;
    assert_eq!(header["alg"], "PS256");
    assert!(claims["code"].is_string());
}
