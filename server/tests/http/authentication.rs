//! How clients prove who they are.

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};

use crate::support::*;

fn asking(credentials: Value) -> Value {
    changed(json!({"grant_type": "client_credentials"}), credentials)
}

fn with_assertion(assertion: &str) -> Value {
    let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    asking(json!({"client_assertion_type": kind, "client_assertion": assertion}))
}

fn assertion_claims(changes: Value) -> Value {
    let jti = jargate_service::new_secret().unwrap();
    changed(json!({"iss": "shop", "sub": "shop", "aud": ISSUER, "exp": START + 60, "jti": jti}), changes)
}

fn asserting(key: &TestKey, changes: Value) -> Value {
    with_assertion(&key.sign(&assertion_claims(changes)))
}

async fn with_private_key_jwt(changes: Value) -> Server {
    Server::with_shop(changed(json!({"client_authentication_method": "PRIVATE_KEY_JWT"}), changes)).await
}

#[tokio::test]
async fn a_secret_comes_in_the_header_or_in_the_form() {
    let (id, secret) = ("a:b c", "plus+percent%41:and é");
    let server = Server::with_shop(json!({"client_id": id, "client_secret": secret})).await;
    let encoded = |half: &str| form_urlencoded::byte_serialize(half.as_bytes()).collect::<String>();
    server.post(TOKEN).basic(&encoded(id), &encoded(secret)).form(asking(json!({}))).await.assert_status(200);
    server
        .post("/oauth/token")
        .form(asking(json!({"client_id": id, "client_secret": secret})))
        .await
        .assert_status(200);
}

#[tokio::test]
async fn anything_but_the_clients_own_secret_is_invalid_client() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other", "client_secret": "the-secret-of-another"})).await;
    let call = |credentials| server.post(TOKEN).form(asking(credentials));
    for reply in together([
        call(json!({})),
        call(json!({"client_id": "shop"})),
        call(json!({"client_id": "shop", "client_secret": "the-secret-of-another"})),
        call(json!({})).basic("shop", ""),
        call(json!({})).basic("nobody", SECRET),
        call(json!({})).basic("shop\0", SECRET),
        call(json!({"client_id": "other"})).basic("shop", SECRET),
        call(json!({})).header("authorization", "Basic !"),
        call(asserting(&KEY, json!({}))),
        server.api("POST", TOKEN).form(asking(json!({}))),
    ])
    .await
    {
        reply.assert_error(401, "invalid_client");
    }
    assert!(call(json!({})).basic("nobody", SECRET).await.header("www-authenticate").starts_with("Basic"));
    assert_eq!(call(json!({"client_id": "shop"})).await.header("www-authenticate"), "");
    call(json!({"client_secret": SECRET})).basic("shop", SECRET).await.assert_error(400, "invalid_request");
}

#[tokio::test]
async fn a_replaced_secret_stops_working_at_once() {
    let (server, new) = (Server::with_shop(json!({})).await, "a-new-secret-for-the-shop");
    server.as_shop(TOKEN, asking(json!({}))).await.assert_status(200);
    server.change_shop(json!({"client_secret": new})).await;
    server.as_shop(TOKEN, asking(json!({}))).await.assert_error(401, "invalid_client");
    server.post(TOKEN).basic("shop", new).form(asking(json!({}))).await.assert_status(200);
}

#[tokio::test]
async fn an_assertion_is_by_the_client_for_this_server_and_short_lived() {
    let server = with_private_key_jwt(json!({})).await;
    for (changes, status) in [
        (json!({}), 200),
        (json!({"aud": format!("{ISSUER}/v1/token")}), 200),
        (json!({"exp": START + HOUR + 60}), 200),
        (json!({"exp": START + HOUR + 61}), 401),
        (json!({"exp": START - 61}), 401),
        (json!({"exp": null}), 401),
        (json!({"jti": null}), 401),
        (json!({"iss": "other"}), 401),
        (json!({"aud": "https://other.example/oauth"}), 401),
    ] {
        assert_eq!(server.post(TOKEN).form(asserting(&KEY, changes.clone())).await.status, status, "{changes}");
    }
    for (client_id, status) in [("shop", 200), ("other", 401)] {
        let form = changed(asserting(&KEY, json!({})), json!({"client_id": client_id}));
        server.post(TOKEN).form(form).await.assert_status(status);
    }
}

#[tokio::test]
async fn neither_a_secret_nor_a_test_key_stands_in_for_the_clients_key() {
    let server = with_private_key_jwt(json!({})).await;
    server.service.trust_test_key(server.admin(), "shop", &OTHER_KEY.pem()).await.unwrap();
    server.post(TOKEN).form(asserting(&OTHER_KEY, json!({}))).await.assert_error(401, "invalid_client");
    server.as_shop(TOKEN, asking(json!({}))).await.assert_error(401, "invalid_client");
}

#[tokio::test]
async fn an_assertion_works_once_in_a_race_and_until_its_leeway_ends() {
    let (server, form) = (with_private_key_jwt(json!({})).await, asserting(&KEY, json!({})));
    let replies = together((0..8).map(|_| server.post(TOKEN).form(form.clone()))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);
    server.wait(119);
    server.service.sweep().await.unwrap();
    server.post(TOKEN).form(form).await.assert_error(401, "invalid_client");
}

#[tokio::test]
async fn a_request_object_never_passes_as_an_assertion() {
    let server = with_private_key_jwt(json!({})).await;
    let both = KEY.sign(&claims(assertion_claims(json!({}))));
    assert!(server.accepts(&carrying(&both)).await);
    let typed = KEY.sign_with_header(&json!({"typ": "oauth-authz-req+jwt"}), &assertion_claims(json!({})));
    for object in [both, typed] {
        server.post(TOKEN).form(with_assertion(&object)).await.assert_error(401, "invalid_client");
    }
}

#[tokio::test]
async fn an_assertion_finds_a_rotated_key_at_the_jwks_uri() {
    let host = KeyHost::start(&[]).await;
    let server = with_private_key_jwt(json!({"jwks_uri": host.uri})).await;
    for key in [&*KEY, &OTHER_KEY] {
        host.publish(&[key]);
        server.post(TOKEN).form(asserting(key, json!({}))).await.assert_status(200);
    }
}

#[tokio::test]
async fn a_public_client_proves_itself_with_pkce_alone() {
    let public =
        json!({"client_authentication_method": "PKCE", "client_secret": null, "grant_types": ["AUTHORIZATION_CODE"]});
    let (server, verifier) = (Server::with_shop(public).await, "v".repeat(43));
    let challenge = BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, verifier.as_bytes()));
    let code =
        server.browser().code(&signed(json!({"code_challenge": challenge, "code_challenge_method": "S256"}))).await;
    let redeem =
        |verifier| server.post(TOKEN).form(redeeming(&code, json!({"client_id": "shop", "code_verifier": verifier})));
    for wrong in [json!(null), json!("w".repeat(43)), json!(challenge)] {
        redeem(wrong).await.assert_error(400, "invalid_grant");
    }
    let token = redeem(json!(verifier)).await.ok()["access_token"].take();

    server.post(TOKEN).form(asking(json!({"client_id": "shop"}))).await.assert_error(400, "unauthorized_client");
    let introspection = server.post("/oauth/v1/introspect").form(json!({"client_id": "shop", "token": token}));
    introspection.await.assert_error(401, "invalid_client");
}
