//! How clients prove who they are.

use aws_lc_rs::digest::{SHA256, digest};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD},
};

use crate::support::*;

fn client_credentials(credentials: Value) -> Value {
    changed(json!({"grant_type": "client_credentials"}), credentials)
}

fn with_assertion(assertion: &str) -> Value {
    let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    client_credentials(json!({"client_assertion_type": kind, "client_assertion": assertion}))
}

fn assertion_claims(changes: Value) -> Value {
    let jti = jargate_service::new_secret().unwrap();
    changed(json!({"iss": "shop", "sub": "shop", "aud": ISSUER, "exp": START + 60, "jti": jti}), changes)
}

fn with_assertion_by(key: &TestKey, changes: Value) -> Value {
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
    server
        .post(TOKEN)
        .basic(&encoded(id), &encoded(secret))
        .form(client_credentials(json!({})))
        .await
        .assert_status(200);
    server
        .post("/oauth/token")
        .form(client_credentials(json!({"client_id": id, "client_secret": secret})))
        .await
        .assert_status(200);
}

#[tokio::test]
async fn a_basic_header_need_not_be_form_encoded_even_if_the_id_has_colons() {
    let server = Server::start().await;
    let clients = [
        ("urn", "example:shop:a-secret"),
        ("urn:example:shop", "colon:plus+percent%41"),
        ("a b", SECRET),
        ("a+b", "another-long-secret"),
    ];
    for (id, secret) in clients {
        server.add_client(json!({"client_id": id, "client_secret": secret})).await;
    }
    for (id, secret) in clients {
        let tokens = server.post(TOKEN).basic(id, secret).form(client_credentials(json!({}))).await.ok();
        assert_eq!(server.introspect(&tokens["access_token"]).await["client_id"], id);
    }
    server.post(TOKEN).basic("urn:example:shop", SECRET).form(client_credentials(json!({}))).await.assert_status(401);
}

#[tokio::test]
async fn a_basic_header_may_be_latin_1_or_lack_its_padding() {
    let server = Server::with_shop(json!({"client_secret": "a-secret-with-an-é"})).await;
    let encoded = BASE64_STANDARD.encode(b"shop:a-secret-with-an-\xe9");
    for credentials in [encoded.as_str(), encoded.strip_suffix('=').unwrap()] {
        let call = server.post(TOKEN).header("authorization", &format!("Basic {credentials}"));
        call.form(client_credentials(json!({}))).await.assert_status(200);
    }
}

#[tokio::test]
async fn a_header_of_another_scheme_is_ignored() {
    let server = Server::with_shop(json!({})).await;
    let form = client_credentials(json!({"client_id": "shop", "client_secret": SECRET, "token": "any"}));
    for (endpoint, header) in
        [(TOKEN, "Bearer old"), ("/oauth/v1/revoke", "DPoP old"), ("/oauth/v1/introspect", "Bearer")]
    {
        server.post(endpoint).header("authorization", header).form(form.clone()).await.assert_status(200);
    }
    let alone = server.post(TOKEN).header("authorization", "Bearer old").form(client_credentials(json!({})));
    alone.await.assert_error(401, "invalid_client");
}

#[tokio::test]
async fn white_space_around_a_secret_is_not_part_of_it() {
    let server = Server::with_shop(json!({"client_secret": format!(" {SECRET}\r\n")})).await;
    for sent in [SECRET.to_owned(), format!(" {SECRET}\r\n"), format!("{SECRET}\n")] {
        server.post(TOKEN).basic("shop", &sent).form(client_credentials(json!({}))).await.assert_status(200);
    }
    let too_short = json!({"client_secret": "fifteen-letters\n"});
    server.api("PATCH", SHOP).json(too_short).await.assert_status(400);
}

#[tokio::test]
async fn anything_but_the_clients_own_secret_is_invalid_client() {
    let server = Server::with_shop(json!({})).await;
    server.add_client(json!({"client_id": "other", "client_secret": "the-secret-of-another"})).await;
    let call = |credentials| server.post(TOKEN).form(client_credentials(credentials));
    for reply in together([
        call(json!({})),
        call(json!({"client_id": "shop"})),
        call(json!({"client_id": "shop", "client_secret": "the-secret-of-another"})),
        call(json!({})).basic("shop", ""),
        call(json!({})).basic("nobody", SECRET),
        call(json!({})).basic("shop\0", SECRET),
        call(json!({"client_id": "other"})).basic("shop", SECRET),
        call(json!({})).header("authorization", "Basic !"),
        call(with_assertion_by(&KEY, json!({}))),
        server.api("POST", TOKEN).form(client_credentials(json!({}))),
    ])
    .await
    {
        let challenge = reply.assert_error(401, "invalid_client").header("www-authenticate");
        assert!(challenge.starts_with(r#"Basic realm="Jargate", error="invalid_client""#), "{reply:?}");
    }
    call(json!({"client_secret": SECRET})).basic("shop", SECRET).await.assert_error(400, "invalid_request");
}

#[tokio::test]
async fn a_replaced_secret_stops_working_at_once() {
    let (server, new) = (Server::with_shop(json!({})).await, "a-new-secret-for-the-shop");
    server.as_shop(TOKEN, client_credentials(json!({}))).await.assert_status(200);
    server.change_shop(json!({"client_secret": new})).await;
    server.as_shop(TOKEN, client_credentials(json!({}))).await.assert_error(401, "invalid_client");
    server.post(TOKEN).basic("shop", new).form(client_credentials(json!({}))).await.assert_status(200);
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
        assert_eq!(server.post(TOKEN).form(with_assertion_by(&KEY, changes.clone())).await.status, status, "{changes}");
    }
    for (client_id, status) in [("shop", 200), ("other", 401)] {
        let form = changed(with_assertion_by(&KEY, json!({})), json!({"client_id": client_id}));
        server.post(TOKEN).form(form).await.assert_status(status);
    }
}

#[tokio::test]
async fn neither_a_secret_nor_a_test_key_replaces_the_clients_key() {
    let server = with_private_key_jwt(json!({})).await;
    server.service.trust_test_key(server.admin(), "shop", &OTHER_KEY.pem()).await.unwrap();
    server.post(TOKEN).form(with_assertion_by(&OTHER_KEY, json!({}))).await.assert_error(401, "invalid_client");
    server.as_shop(TOKEN, client_credentials(json!({}))).await.assert_error(401, "invalid_client");
}

#[tokio::test]
async fn an_assertion_works_once_in_a_race_and_until_its_leeway_ends() {
    let (server, form) = (with_private_key_jwt(json!({})).await, with_assertion_by(&KEY, json!({})));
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
        server.post(TOKEN).form(with_assertion_by(key, json!({}))).await.assert_status(200);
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

    server
        .post(TOKEN)
        .form(client_credentials(json!({"client_id": "shop"})))
        .await
        .assert_error(400, "unauthorized_client");
    let introspection = server.post("/oauth/v1/introspect").form(json!({"client_id": "shop", "token": token}));
    introspection.await.assert_error(401, "invalid_client");
}
