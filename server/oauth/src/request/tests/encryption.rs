//! The check `decryption`.

use jargate_jose::{
    DecryptionKey, ServerKeyType, generate_private_key,
    testing::{encrypt, encrypt_with_header},
};

use super::{explanations::assert_explains, *};
use crate::EncryptionSettings;

const FAILED: &str = "page invalid_request_object decryption decryption_failed";

fn new_key(kind: ServerKeyType) -> DecryptionKey {
    DecryptionKey::from_pkcs8(&generate_private_key(kind).unwrap()).unwrap()
}

/// A server with encryption enabled, and the key that it publishes.
fn decrypting(kind: ServerKeyType) -> (Server, Value) {
    let key = new_key(kind);
    let (jwk, settings) = (key.published_jwk(), EncryptionSettings { enabled: true, required: false });
    (Server { encryption: Encryption { settings, keys: vec![key] }, ..Server::new() }, jwk)
}

fn seal(plaintext: &str, jwk: &Value, header: Value) -> String {
    encrypt_with_header(plaintext.as_bytes(), jwk, "ECDH-ES+A128KW", "A128CBC-HS256", &header)
}

fn good_object() -> String {
    KEY.sign(&claims(json!({})))
}

#[test]
fn every_pair_of_algorithms_gives_the_signed_object() {
    let (rsa, ec, object) = (decrypting(ServerKeyType::Rsa), decrypting(ServerKeyType::Ec), good_object());
    for alg in ["RSA-OAEP", "RSA-OAEP-256", "ECDH-ES", "ECDH-ES+A128KW", "ECDH-ES+A256KW"] {
        let (server, jwk) = if alg.starts_with("RSA") { &rsa } else { &ec };
        for enc in ["A128GCM", "A192GCM", "A256GCM", "A128CBC-HS256", "A192CBC-HS384", "A256CBC-HS512"] {
            let request = server.accept(&carrying(&encrypt(object.as_bytes(), jwk, alg, enc)));
            assert_eq!(request.signed.unwrap().object.as_str(), object, "{alg} {enc}");
        }
    }
}

#[test]
fn kid_and_cty_are_optional_and_rsa1_5_and_zip_are_refused() {
    let (server, jwk) = decrypting(ServerKeyType::Ec);
    for (header, expected) in [
        (json!({"kid": null, "cty": null}), ACCEPTED),
        (json!({"alg": "RSA1_5"}), FAILED),
        (json!({"alg": "dir"}), FAILED),
        (json!({"zip": "DEF"}), FAILED),
    ] {
        assert_eq!(server.outcome(&carrying(&seal(&good_object(), &jwk, header.clone()))), expected, "{header}");
    }
}

#[test]
fn the_plaintext_is_an_object_that_the_client_signed() {
    let (server, jwk) = decrypting(ServerKeyType::Ec);
    let bare = claims(json!({})).to_string();
    for (plaintext, expected) in [
        (format!("{}.{}.", base64url(r#"{"alg":"none"}"#), base64url(&bare)), "algorithm unsupported_algorithm"),
        (bare, "format not_signed_inside"),
        (seal(&good_object(), &jwk, json!({})), "format not_signed_inside"),
        (STRANGER.sign(&claims(json!({}))), "signature invalid_signature"),
        (KEY.sign(&claims(json!({"exp": NOW}))), "expiry expired"),
    ] {
        let outcome = server.outcome(&carrying(&seal(&plaintext, &jwk, json!({}))));
        assert_eq!(outcome, format!("page invalid_request_object {expected}"));
    }
}

#[test]
fn every_cryptographic_failure_looks_the_same() {
    let (server, jwk) = decrypting(ServerKeyType::Ec);
    let fault = |object: &str| server.examine(&carrying(object)).verdict().unwrap_err().fault;
    let for_another_key = seal(&good_object(), &new_key(ServerKeyType::Ec).published_jwk(), json!({}));
    assert_eq!(server.outcome(&carrying(&for_another_key)), FAILED);

    let (first, second) = (seal(&good_object(), &jwk, json!({})), seal(&good_object(), &jwk, json!({})));
    for (index, foreign_part) in second.split('.').enumerate() {
        let mut parts: Vec<&str> = first.split('.').collect();
        parts[index] = foreign_part;
        assert_eq!(fault(&parts.join(".")), fault(&for_another_key), "part {index}");
    }
}

#[test]
fn encryption_is_off_optional_or_required_by_the_server_or_the_client() {
    let (mut server, jwk) = decrypting(ServerKeyType::Ec);
    let requests = [carrying(&seal(&good_object(), &jwk, json!({}))), signed(json!({})), plain(json!({}))];
    let (off, needed) = (
        "page invalid_request_object decryption encryption_disabled",
        "page invalid_request_object decryption encryption_required",
    );
    for (enabled, required, by_client, expected) in [
        (false, false, false, [off, ACCEPTED, ACCEPTED]),
        (true, false, false, [ACCEPTED; 3]),
        (true, true, false, [ACCEPTED, needed, ACCEPTED]),
        (true, false, true, [ACCEPTED, needed, ACCEPTED]),
    ] {
        server.encryption.settings = EncryptionSettings { enabled, required };
        server.client.jar_require_encryption = by_client;
        assert_eq!(requests.each_ref().map(|request| server.outcome(request)), expected);
    }
}

#[test]
fn an_administrator_is_told_what_the_header_shows() {
    let (server, jwk) = decrypting(ServerKeyType::Ec);
    let other = new_key(ServerKeyType::Ec).published_jwk();
    let [own_kid, other_kid] = [&jwk, &other].map(|jwk| jwk["kid"].as_str().unwrap());
    for (recipient, header, words) in [
        (&other, json!({}), [other_kid, own_kid]),
        (&other, json!({"kid": null}), ["no kid", "another key"]),
        (&other, json!({"kid": own_kid}), ["altered", "under that id"]),
        (&jwk, json!({"alg": "RSA-OAEP"}), ["alg is RSA-OAEP", "EC P-256 key"]),
        (&jwk, json!({"epk": TestKey::generate(Algorithm::Es384).jwk()}), ["P-384", "P-256"]),
        (&jwk, json!({"alg": "RSA1_5"}), ["RSA1_5", "(alg)"]),
        (&jwk, json!({"enc": "XC20P"}), ["XC20P", "(enc)"]),
    ] {
        let request = carrying(&seal(&good_object(), recipient, header));
        assert_explains(&server, &request, Check::Decryption, &words);
        assert!(server.report(&request).encryption_header.is_some(), "{words:?}");
    }
}
