//! What the inspector says, and verifying again.

use aws_lc_rs::{
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_ASN1_SIGNING, EcdsaKeyPair},
};

use super::*;

#[track_caller]
pub(super) fn assert_explains(server: &Server, request: &Parameters, id: Check, words: &[&str]) {
    let report = server.report(request);
    let explained = check(&report, id);
    assert!(
        matches!(explained, CheckReport { status: CheckStatus::Failed, .. } | CheckReport { warning: true, .. }),
        "{explained:?}"
    );
    for word in words {
        assert!(explained.detail.contains(word), "{:?} lacks {word:?}", explained.detail);
    }
}

#[test]
fn a_report_has_every_check_in_order() {
    let report = Server::new().report(&signed(json!({})));
    let ids =
        "client format decryption algorithm key signature expiry issuer audience parameters redirect_uri scope pkce";
    assert!(report.checks.iter().map(|check| check.id.to_string()).eq(ids.split(' ')));
    assert_eq!(checks_with(&report, CheckStatus::Skipped), "decryption");
    assert!(report.accepted);
    assert!(report.checks.iter().all(|check| !check.warning));
}

#[test]
fn every_check_that_can_run_does_so_after_a_failure() {
    let claims = claims(json!({"exp": NOW, "iss": "other", "aud": "other", "scope": "unknown"}));
    let report = Server::new().report(&carrying(&STRANGER.sign(&claims)));
    assert_eq!(checks_with(&report, CheckStatus::Failed), "signature, expiry, issuer, audience, scope");
    assert_eq!(
        checks_with(&report, CheckStatus::Passed),
        "client, format, algorithm, key, parameters, redirect_uri, pkce"
    );
}

#[test]
fn a_check_that_cannot_run_is_skipped() {
    let skipped = |request| checks_with(&Server::new().report(&request), CheckStatus::Skipped);
    assert_eq!(skipped(plain(json!({}))), "decryption, algorithm, key, signature, expiry, issuer, audience");
    assert_eq!(
        skipped(signed_beside(json!({"client_id": "other"}))),
        "decryption, algorithm, key, signature, redirect_uri, scope, pkce"
    );
    assert_eq!(checks_with(&Server::new().report(&carrying("text")), CheckStatus::Passed), "client");
}

#[test]
fn a_report_shows_the_object_its_times_and_what_was_ignored() {
    let report = Server::new().report(&signed_beside(json!({"state": "outer"})));
    assert_eq!(report.header.unwrap()["alg"], "ES256");
    assert_eq!(report.claims.map(Value::Object), Some(claims(json!({}))));
    assert_eq!(report.times["exp"], "2030-03-17 17:47:10 UTC (in 30 seconds)");
    assert_eq!(json!(report.ignored_parameters), json!({"state": "outer"}));
}

#[test]
fn a_failure_gives_the_actual_and_the_expected_value() {
    for (changes, id, words) in [
        (json!({"exp": NOW - 300}), Check::Expiry, ["5 minutes ago", "future"]),
        (json!({"iss": "other"}), Check::Issuer, ["'other'", "'shop'"]),
        (json!({"aud": "other"}), Check::Audience, ["'other'", ISSUER]),
        (json!({"client_id": "other"}), Check::Parameters, ["'other'", "'shop'"]),
        (json!({"redirect_uri": "https://other.example/"}), Check::RedirectUri, ["other.example", CALLBACK]),
        (json!({"scope": "openid admin"}), Check::Scope, ["'admin'", "openid, email"]),
    ] {
        assert_explains(&Server::new(), &signed(changes), id, &words);
    }
}

#[test]
fn an_unknown_kid_lists_the_known_ones() {
    let server = Server::with_keys(&[&KEY.clone().with_kid("spring"), &STRANGER.clone().with_kid("summer")]);
    let request = carrying(&KEY.clone().with_kid("winter").sign(&claims(json!({}))));
    assert_explains(&server, &request, Check::Key, &["winter", "spring", "summer"]);
}

#[test]
fn times_in_milliseconds_are_pointed_out() {
    let exp = signed(json!({"exp": NOW * 1000, "nbf": NOW, "jti": "1"}));
    assert_explains(&Server::new(), &exp, Check::Expiry, &["milliseconds"]);
    assert_explains(&Server::with(json!({"jar_strict": true})), &exp, Check::Expiry, &["milliseconds"]);
    assert_explains(&Server::new(), &signed(json!({"iat": NOW * 1000})), Check::Expiry, &["milliseconds"]);
}

#[test]
fn a_der_signature_is_pointed_out() {
    let object = KEY.sign(&claims(json!({})));
    let (message, _) = object.rsplit_once('.').unwrap();
    let pair = EcdsaKeyPair::generate(&ECDSA_P256_SHA256_ASN1_SIGNING).unwrap();
    let signature = pair.sign(&SystemRandom::new(), message.as_bytes()).unwrap();
    assert_explains(
        &Server::new(),
        &carrying(&format!("{message}.{}", base64url(signature))),
        Check::Signature,
        &["DER"],
    );
}

#[test]
fn an_endpoint_as_the_audience_is_pointed_out() {
    for path in ["v1/authorize", "authorize", "v1/token"] {
        let request = signed(json!({"aud": format!("{ISSUER}/{path}")}));
        assert_explains(&Server::new(), &request, Check::Audience, &["endpoint", "issuer"]);
    }
}

#[test]
fn a_code_challenge_outside_the_object_is_pointed_out() {
    let request = signed_beside(json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"}));
    for method in ["PUBLIC", "CLIENT_SECRET_BASIC"] {
        let server = Server::with(json!({"client_authentication_method": method}));
        assert_explains(&server, &request, Check::Pkce, &["outside"]);
    }
}

#[test]
fn optional_parameters_that_are_only_outside_the_object_are_pointed_out() {
    let object = KEY.sign(&claims(json!({"state": null})));
    let request = signed_beside(json!({"request": object, "state": "s", "nonce": "n", "prompt": "login"}));
    assert_explains(&Server::new(), &request, Check::Parameters, &["outside", "state, nonce, prompt"]);

    let in_both = Server::new().report(&signed_beside(json!({"state": "inner"})));
    assert!(!check(&in_both, Check::Parameters).warning);
}

#[test]
fn an_unsupported_algorithm_gets_the_fix_for_its_kind() {
    for (alg, words) in [("HS256", "client secret"), ("none", "not signed")] {
        let request = carrying(&KEY.sign_with_header(&json!({"alg": alg}), &claims(json!({}))));
        assert_explains(&Server::new(), &request, Check::Algorithm, &[alg, words]);
    }
}

#[test]
fn an_rsa_pss_object_is_refused_with_how_to_allow_it() {
    let key = jargate_jose::testing::TestKey::generate(jargate_jose::Algorithm::Ps256);
    let object = key.sign(&claims(json!({})));
    assert_explains(&Server::with_keys(&[&key]), &carrying(&object), Check::Algorithm, &["can be added", "Add PS256"]);
}

#[test]
fn verifying_again_needs_the_key_the_client_id_and_the_moment() {
    let object = KEY.sign(&claims(json!({})));
    for (key, client_id, then, failed) in [
        (&KEY, "shop", NOW, "none"),
        (&STRANGER, "shop", NOW, "signature"),
        (&KEY, "shop", NOW + 30, "expiry"),
        (&KEY, "other", NOW, "issuer, parameters"),
    ] {
        let report = verify_again(&object, vec![key.public()], client_id, &issuer(), at(then));
        assert_eq!(checks_with(&report, CheckStatus::Failed), failed);
        assert_eq!([report.accepted, report.error.is_none()], [failed == "none"; 2]);
    }
}

#[test]
fn verifying_again_holds_an_object_to_no_setting_of_its_client() {
    let object = KEY.sign(&claims(json!({"aud": null, "scope": "withdrawn"})));
    assert!(verify_again(&object, vec![KEY.public()], "shop", &issuer(), at(NOW)).accepted);
    assert!(!verify_again(&object, Vec::new(), "shop", &issuer(), at(NOW)).accepted);
}
