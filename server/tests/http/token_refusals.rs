//! What the administrator and the caller learn of a refused token, introspection or revocation call.

use crate::support::*;

const AUTHENTICATION_FAILED: &str =
    "Client authentication failed: the client is unknown or disabled, or its credentials are wrong";

/// Sends a call that is refused, and gives the answer and its event.
async fn refuse(server: &Server, call: Call) -> (Value, Value) {
    let answer = call.await.json();
    (answer, server.events("TOKEN_REQUEST_INVALID").await[0].take())
}

fn assertion(header: Value, client_id: &str) -> Value {
    let claims = json!({"iss": client_id, "sub": client_id, "aud": ISSUER, "exp": START + 60, "jti": "1"});
    let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    json!({"client_assertion_type": kind, "client_assertion": KEY.sign_with_header(&header, &claims)})
}

#[tokio::test]
async fn only_the_event_says_why_authentication_failed() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "off", "enabled": false})).await;
    server.add_client(json!({"client_id": "keyed", "client_authentication_method": "PRIVATE_KEY_JWT"})).await;
    let secret = |id: &str, secret: &str| json!({"client_id": id, "client_secret": secret});
    for endpoint in ["token", "introspect", "revoke"] {
        for (form, client_id, cause, advice) in [
            (json!({}), None, "client_id_missing", "HTTP Basic"),
            (secret("nobody", SECRET), None, "unknown_client", "Client ID"),
            (secret("off", SECRET), Some("off"), "client_disabled", "Enable"),
            (secret("shop", "not-the-secret"), Some("shop"), "wrong_secret", "current secret"),
            (secret("keyed", SECRET), Some("keyed"), "wrong_authentication_method", "authentication method"),
            (json!({"client_id": "shop"}), Some("shop"), "wrong_authentication_method", "authentication method"),
            (assertion(json!({}), "shop"), Some("shop"), "wrong_authentication_method", "authentication method"),
        ] {
            let (answer, event) = refuse(&server, server.post(&format!("/oauth/v1/{endpoint}")).form(form)).await;
            assert_eq!(answer, json!({"error": "invalid_client", "error_description": AUTHENTICATION_FAILED}));
            assert_has(&event, json!({"client_id": client_id, "reason": "invalid_client"}));
            assert_has(&event["details"], json!({"endpoint": endpoint, "cause": cause}));
            assert!(text(&event["details"]["advice"]).contains(advice), "{event}");
        }
    }
    assert!(!server.dump().await.contains("not-the-secret"));
}

#[tokio::test]
async fn the_event_names_both_authentication_methods() {
    let server = Server::with_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT"})).await;
    let (_, event) = refuse(&server, server.as_shop(TOKEN, json!({}))).await;
    let expected = "The client sent a client secret, but it is registered to send a private_key_jwt assertion";
    assert_eq!(event["details"]["description"], expected);
}

#[tokio::test]
async fn the_event_of_an_eddsa_assertion_has_the_fix() {
    let server = Server::with_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT"})).await;
    let (_, event) = refuse(&server, server.post(TOKEN).form(assertion(json!({"alg": "EdDSA"}), "shop"))).await;
    assert_eq!(event["client_id"], "shop");
    assert!(text(&event["details"]["description"]).contains("EdDSA"), "{event}");
    assert!(text(&event["details"]["advice"]).contains("RSA or EC key"), "{event}");
}

#[tokio::test]
async fn the_event_names_an_api_client_whose_secret_is_wrong() {
    let server = Server::start().await;
    let call = server.post("/oauth/v1/introspect").basic(&server.api_client.client_id, "wrong").form(json!({}));
    let (answer, event) = refuse(&server, call).await;
    assert_eq!(answer["error_description"], AUTHENTICATION_FAILED);
    assert_eq!(event["details"]["description"], "The secret of the API client 'Tests' is wrong");
}

#[tokio::test]
async fn a_malformed_call_has_an_event_that_names_its_client() {
    let server = Server::with_shop(json!({})).await;
    let call = || server.post(TOKEN).basic("shop", SECRET);
    for (call, cause) in [
        (call().json(json!({"grant_type": "client_credentials"})), "not_a_form"),
        (call().header("authorization", "Basic !").form(json!({"client_id": "shop"})), "malformed_basic"),
        (call().form(json!({"client_secret": SECRET})), "several_credentials"),
        (call().form(json!({"client_id": "other"})), "client_id_mismatch"),
        (call().body("application/x-www-form-urlencoded", "code=a&code=b".into()), "repeated_parameter"),
        (call().form(json!({})), "parameter_missing"),
    ] {
        let (_, event) = refuse(&server, call).await;
        assert_eq!(event["details"]["cause"], cause);
        assert_eq!(event["client_id"], "shop", "{cause}");
    }
}

#[tokio::test]
async fn only_the_event_says_why_a_code_is_invalid() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other"})).await;
    let code = server.browser().code(&signed(json!({}))).await;
    server.wait(60);
    for (call, cause) in [
        (server.redeem("unknown"), "unknown_code"),
        (server.redeem(&code).basic("other", SECRET), "code_of_another_client"),
        (server.redeem(&code), "code_expired"),
    ] {
        let (answer, event) = refuse(&server, call).await;
        assert_eq!(answer["error_description"], "The code is unknown, expired or for another client");
        assert_eq!(event["details"]["cause"], cause);
    }
}
