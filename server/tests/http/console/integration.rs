//! What the Integration tab tells a client's developers. The system tests run its snippets.

use jargate_jose::testing::encrypt;
use jargate_service::Role;

use crate::{
    par::{PAR, assertion},
    support::*,
};

const PAGE: &str = "/admin/clients/integration?id=shop";
const FILE: &str = "/admin/clients/integration/download?id=shop";
const ENCRYPTION: &str = "/api/v1/configuration/token-encryption";

fn with_key(changes: Value) -> Value {
    changed(json!({"client_authentication_method": "PRIVATE_KEY_JWT"}), changes)
}

async fn file(server: &Server) -> String {
    server.console(Role::Operator).await.get(FILE).await.assert_status(200).body.clone()
}

/// The text under a heading of the file.
fn section<'a>(file: &'a str, title: &str) -> &'a str {
    let (_, rest) = file.split_once(&format!("\n## {title}\n")).unwrap_or_else(|| panic!("no {title} in {file}"));
    rest.split("\n## ").next().unwrap()
}

fn fact<'a>(file: &'a str, term: &str) -> Option<&'a str> {
    file.lines().find_map(|line| line.strip_prefix(&format!("- {term}: "))).map(|value| value.trim_matches('`'))
}

/// An object of the listed claims, each with its example.
fn listed_claims(file: &str) -> Value {
    let claim = |line: &str| {
        let (name, rest) = line.strip_prefix("- `")?.split_once('`')?;
        let example = rest.split_once("Example: ")?.1.trim_matches('`');
        Some((name.to_owned(), serde_json::from_str::<Value>(example).unwrap()))
    };
    section(file, "Request object claims").lines().filter_map(claim).collect()
}

/// Sends an object in the way that the file asks for.
async fn is_accepted(server: &Server, file: &str, claims: &Value, attempt: &str) -> bool {
    let mut object = KEY.sign(claims);
    if fact(file, "Request object encryption") == Some("Required") {
        let keys = server.published_keys("enc").await;
        let key = keys.iter().find(|key| key["kty"] == "RSA").unwrap();
        object = encrypt(object.as_bytes(), key, "RSA-OAEP-256", "A256GCM");
    }
    if fact(file, "Pushed requests (PAR)") == Some("Required") {
        return server.post(PAR).form(changed(carrying(&object), assertion(attempt))).await.status == 201;
    }
    server.accepts(&carrying(&object)).await
}

#[tokio::test]
async fn an_object_needs_each_listed_claim_and_no_other() {
    for settings in [
        json!({}),
        json!({"default_scopes": [], "additional_scopes": []}),
        json!({"jar_allow_missing_audience": true}),
        json!({"jar_strict": true, "jar_require_encryption": true}),
        json!({"require_jarm": true}),
        json!({"client_authentication_method": "PUBLIC", "grant_types": ["AUTHORIZATION_CODE"]}),
        with_key(json!({"require_par": true, "require_dpop": true})),
        with_key(json!({"security_profile": "FAPI2"})),
        with_key(json!({"security_profile": "FAPI2_MESSAGE_SIGNING", "jar_allow_missing_audience": true})),
    ] {
        let server = Server::start().await;
        if settings.get("jar_require_encryption").is_some() {
            server.api("PATCH", ENCRYPTION).json(json!({"enabled": true})).await.assert_status(204);
        }
        server.add_client(settings.clone()).await;
        let file = file(&server).await;
        let claims = listed_claims(&file);
        for name in claims.as_object().unwrap().keys() {
            let without = changed(claims.clone(), json!({ name: null }));
            assert!(!is_accepted(&server, &file, &without, name).await, "{settings} needs no {name}");
        }
        assert!(is_accepted(&server, &file, &claims, "all").await, "{settings} needs more than {claims}");
    }
}

#[tokio::test]
async fn the_addresses_are_those_of_the_discovery_document() {
    let server = Server::with_shop(json!({})).await;
    let file = file(&server).await;
    let discovery = server.get(fact(&file, "Discovery URL").unwrap().strip_prefix(PUBLIC_URL).unwrap()).await.ok();
    for (term, member) in [
        ("Issuer", "issuer"),
        ("Authorization endpoint", "authorization_endpoint"),
        ("PAR endpoint", "pushed_authorization_request_endpoint"),
        ("Token endpoint", "token_endpoint"),
        ("Userinfo endpoint", "userinfo_endpoint"),
        ("JWKS URL", "jwks_uri"),
        ("Revocation endpoint", "revocation_endpoint"),
        ("Introspection endpoint", "introspection_endpoint"),
        ("Logout endpoint", "end_session_endpoint"),
    ] {
        assert_eq!(fact(&file, term), Some(text(&discovery[member])), "{term}");
    }
}

#[tokio::test]
async fn the_page_and_the_file_have_the_clients_values_and_not_its_secret() {
    let server = Server::with_shop(json!({"additional_redirect_urls": ["https://shop.example/other"]})).await;
    let mut console = server.console(Role::Operator).await;
    for address in [PAGE, FILE] {
        let body = console.get(address).await.assert_status(200).body.clone();
        for value in [ISSUER, CALLBACK, "https://shop.example/other", "profile email", KEY.public().thumbprint()] {
            assert!(body.contains(value), "{address} lacks {value}");
        }
        assert!(!body.contains(SECRET), "{address}");
    }
}

#[tokio::test]
async fn the_algorithms_are_those_of_the_profile() {
    let file = file(&Server::with_shop(with_key(json!({"security_profile": "FAPI2"}))).await).await;
    for term in ["Request object algorithms", "Assertion algorithms", "DPoP proof algorithms"] {
        assert_eq!(fact(&file, term), Some("PS256, ES256"), "{term}");
    }
    assert_eq!(fact(&file, "Token signing algorithm"), Some("PS256"));
}

#[tokio::test]
async fn a_client_without_users_is_told_nothing_about_requests() {
    let server = Server::with_shop(json!({"grant_types": ["CLIENT_CREDENTIALS"], "redirect_url": null})).await;
    let file = file(&server).await;
    for absent in ["Authorization endpoint", "Request object", "startSignIn"] {
        assert!(!file.contains(absent), "{absent} in {file}");
    }
}

#[tokio::test]
async fn a_library_that_cannot_be_the_client_gets_the_reason_and_no_snippet() {
    let rsa = TestKey::generate(Algorithm::Rs256).pem();
    for (settings, library, reason) in [
        (json!({"require_jar": true, "jar_algorithms": ["RS256"]}), "openid-client", "None of the client's keys fits"),
        (json!({"require_par": true, "require_dpop": true}), "mod_auth_openidc", "PAR, DPoP"),
        (json!({"require_jarm": true}), "mod_auth_openidc", "JARM"),
        (json!({"require_jar": true}), "mod_auth_openidc", "RSA only"),
        (with_key(json!({})), "mod_auth_openidc", "RSA only"),
        (json!({"require_jar": true, "jar_strict": true, "public_jwk": rsa}), "mod_auth_openidc", "nbf, exp, jti"),
        (json!({"grant_types": ["CLIENT_CREDENTIALS"]}), "mod_auth_openidc", "no Authorization code grant"),
        (json!({"default_scopes": ["email"]}), "mod_auth_openidc", "the scope openid"),
        (json!({"redirect_url": "https://shop.example/${HOME}"}), "mod_auth_openidc", "Apache cannot read"),
    ] {
        let file = file(&Server::with_shop(settings.clone()).await).await;
        assert!(section(&file, library).contains(reason), "{settings}: {file}");
        assert!(!section(&file, library).contains("```"), "{settings}: {file}");
    }
}

#[tokio::test]
async fn a_snippet_signs_with_the_key_that_was_last_used() {
    let server = Server::with_shop(json!({"public_jwk": KEY.pem() + &OTHER_KEY.pem()})).await;
    assert!(server.accepts(&signed_by(&OTHER_KEY, json!({}))).await);
    server.events("AUTHZ_REQUEST_ACCEPTED").await;
    let file = file(&server).await;
    assert!(section(&file, "openid-client").contains(OTHER_KEY.public().thumbprint()), "{file}");
}

#[tokio::test]
async fn a_client_id_stays_out_of_the_header_of_the_download() {
    let id = r#"../a"; b=\.exe"#;
    let server = Server::with_shop(json!({"client_id": id})).await;
    let address = format!("/admin/clients/integration/download?{}", encode(&json!({"id": id})));
    let reply = server.console(Role::Operator).await.get(&address).await;
    assert_eq!(reply.header("content-disposition"), r#"attachment; filename="integration----a---b---exe.md""#);
}
