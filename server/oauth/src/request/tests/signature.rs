//! The checks `format`, `algorithm`, `key` and `signature`.

use std::sync::Arc;

use aws_lc_rs::hmac;
use jargate_jose::read_key_set;

use super::*;

const BAD_SIGNATURE: &str = "page invalid_request_object signature invalid_signature";
const UNKNOWN_KID: &str = "page invalid_request_object key unknown_kid";

fn with_header(key: &TestKey, header: Value) -> Parameters {
    carrying(&key.sign_with_header(&header, &claims(json!({}))))
}

fn fetching(keys: &[Value]) -> Server {
    let set = read_key_set(json!({"keys": keys}).to_string().as_bytes()).unwrap();
    Server { keys: ClientKeys { uploaded: Vec::new(), fetched: Some(Ok(Arc::new(set))) }, ..Server::new() }
}

#[test]
fn only_a_compact_jws_of_two_json_objects_is_read() {
    let (good, header) = (KEY.sign(&claims(json!({}))), base64url(r#"{"alg":"ES256"}"#));
    for object in [
        "text".to_owned(),
        "..".to_owned(),
        claims(json!({})).to_string(),
        format!("{good}.extra"),
        format!("{good}=="),
        format!(" {good}"),
        format!("{}.e30.AA", base64url("[]")),
        format!("{header}.{}.AA", base64url([0xff])),
        format!("{header}.{}.AA", base64url(r#"{"scope":"openid","scope":"email"}"#)),
        KEY.sign(&json!([claims(json!({}))])),
        KEY.sign_with_header(&json!({"crit": ["extension"], "extension": true}), &claims(json!({}))),
    ] {
        assert_eq!(
            Server::new().outcome(&carrying(&object)),
            "page invalid_request_object format malformed",
            "{object}"
        );
    }
}

#[test]
fn typ_is_absent_or_names_a_jwt_or_a_request_object() {
    let outcome = |typ: Option<&str>| Server::new().outcome(&with_header(&KEY, json!({"typ": typ})));
    assert_eq!(outcome(None), ACCEPTED);
    for typ in ["JWT", "jwt", "application/JWT", "oauth-authz-req+jwt", "Application/OAuth-Authz-Req+JWT"] {
        assert_eq!(outcome(Some(typ)), ACCEPTED, "{typ}");
    }
    for typ in ["at+jwt", "dpop+jwt", "text/jwt", "application/application/jwt", "JWT ", ""] {
        assert_eq!(outcome(Some(typ)), "page invalid_request_object format wrong_typ", "{typ}");
    }
}

#[test]
fn each_algorithm_is_accepted_unless_the_client_leaves_it_out() {
    for algorithm in Algorithm::SUPPORTED {
        let key = TestKey::generate(algorithm);
        let (mut server, request) = (Server::with_keys(&[&STRANGER, &key]), with_header(&key, json!({})));
        server.client.jar_algorithms = Algorithm::SUPPORTED.to_vec();
        assert_eq!(server.accept(&request).signed.unwrap().key, key.public());

        server.client.jar_algorithms.retain(|allowed| *allowed != algorithm);
        assert_eq!(server.outcome(&request), "page invalid_request_object algorithm algorithm_not_allowed");
    }
}

#[test]
fn none_and_hmac_are_never_accepted() {
    // RFC 8725 section 2.1: the public key is the secret that a confused verifier would use.
    let secret = hmac::Key::new(hmac::HMAC_SHA256, KEY.pem().as_bytes());
    for alg in ["none", "None", "HS256", "EdDSA", "ES256K", "es256"] {
        let message =
            format!("{}.{}", base64url(json!({"alg": alg}).to_string()), base64url(claims(json!({})).to_string()));
        for signature in [String::new(), base64url(hmac::sign(&secret, message.as_bytes()))] {
            let outcome = Server::new().outcome(&carrying(&format!("{message}.{signature}")));
            assert_eq!(outcome, "page invalid_request_object algorithm unsupported_algorithm", "{alg}");
        }
    }
}

#[test]
fn the_type_and_curve_of_the_key_fit_the_algorithm() {
    for alg in ["RS256", "ES384", "ES512"] {
        let outcome = Server::new().outcome(&with_header(&KEY, json!({"alg": alg})));
        assert_eq!(outcome, "page invalid_request_object algorithm key_does_not_fit", "{alg}");
    }
}

#[test]
fn keys_in_the_header_are_ignored() {
    let url = "https://other.example/keys";
    for header in [json!({"jwk": STRANGER.jwk()}), json!({"jku": url}), json!({"x5u": url}), json!({"x5c": ["AAAA"]})] {
        assert_eq!(Server::new().outcome(&with_header(&STRANGER, header.clone())), BAD_SIGNATURE);
        assert_eq!(Server::new().outcome(&with_header(&KEY, header)), ACCEPTED);
    }
}

#[test]
fn a_kid_selects_the_keys_that_have_it_and_static_keys_without_one() {
    let (own, other) = (KEY.clone().with_kid("own"), STRANGER.clone().with_kid("other"));
    let twin = STRANGER.clone().with_kid("own");
    for (row, (server, kid, expected)) in [
        (Server::with_keys(&[&other, &own]), Some("own"), ACCEPTED),
        (Server::with_keys(&[&other, &own]), None, ACCEPTED),
        (Server::with_keys(&[&other, &own]), Some("other"), BAD_SIGNATURE),
        (Server::with_keys(&[&other, &own]), Some("OWN"), UNKNOWN_KID),
        (Server::with_keys(&[&twin, &own]), Some("own"), ACCEPTED),
        (Server::with_keys(&[&other, &KEY]), Some("anything"), ACCEPTED),
        (fetching(&[other.jwk(), own.jwk()]), Some("own"), ACCEPTED),
        (fetching(&[other.jwk(), KEY.jwk()]), None, ACCEPTED),
        (fetching(&[other.jwk(), KEY.jwk()]), Some("anything"), UNKNOWN_KID),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(server.outcome(&with_header(&KEY, json!({"kid": kid}))), expected, "row {row}");
    }
}

#[test]
fn what_a_fetched_key_says_about_its_use_is_respected() {
    for (members, usable) in [
        (json!({"use": "sig", "key_ops": ["verify"], "alg": "ES256"}), true),
        (json!({"use": "enc"}), false),
        (json!({"key_ops": ["deriveKey"]}), false),
        (json!({"alg": "ECDH-ES"}), false),
    ] {
        let expected = if usable { ACCEPTED } else { "page invalid_request_object key unusable_key" };
        assert_eq!(fetching(&[changed(KEY.jwk(), &members)]).outcome(&signed(json!({}))), expected, "{members}");
    }
}

#[test]
fn why_a_fetch_failed_is_for_administrators_only() {
    let keys = ClientKeys { uploaded: Vec::new(), fetched: Some(Err("connection refused".into())) };
    let (server, request) = (Server { keys, ..Server::new() }, signed(json!({})));
    assert_eq!(server.outcome(&request), "page invalid_request_object key jwks_unavailable");
    assert!(!server.examine(&request).verdict().unwrap_err().fault.to_string().contains("connection refused"));
    assert!(check(&server.report(&request), Check::Key).detail.contains("connection refused"));
}

#[test]
fn only_a_fault_of_keys_asks_for_newer_ones() {
    let server = fetching(&[KEY.clone().with_kid("own").jwk()]);
    for (request, expected) in [
        (with_header(&KEY, json!({"kid": "new"})), true),
        (with_header(&STRANGER, json!({})), true),
        (with_header(&KEY, json!({"alg": "none"})), false),
        (signed(json!({"exp": 0})), false),
        (signed(json!({})), false),
    ] {
        assert_eq!(server.examine(&request).might_need_newer_keys(), expected, "{}", server.outcome(&request));
    }
}

#[test]
fn no_claim_of_a_forged_object_is_acted_on() {
    let server = Server::with(json!({"jar_strict": true}));
    let forged = carrying(&STRANGER.sign(&claims(json!({"scope": "unknown", "nbf": NOW, "jti": "1"}))));
    assert_eq!(server.outcome(&forged), BAD_SIGNATURE);
    assert_eq!(server.examine(&forged).single_use(), None);
}
