//! The rules on proofs, and what holds for any input.

use std::sync::LazyLock;

use jargate_jose::{
    Algorithm,
    testing::{TestKey, merged},
};
use jiff::Timestamp;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};
use serde_json::{Value, json};

use super::*;
use crate::{CheckStatus, Client, Requirement, SecurityProfile};

const NOW: i64 = 1_800_000_000;
const URL: &str = "https://id.example/oauth/v1/userinfo";
/// The access token of RFC 9449 section 7.1, and its hash.
const TOKEN: &str = "Kz~8mXK1EalYznwH-LC-1fBAo.4Ljp~zsPE_NeO.gxU";
const ATH: &str = "fUHyO2r2Z3DZ53EsNrWBb0xWXoaNy59IiKCAqksmQEo";

static KEY: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));

fn signed_by(key: &TestKey, header: &Value, changes: &Value) -> String {
    let claims = json!({"jti": "1", "htm": "GET", "htu": URL, "iat": NOW, "ath": ATH});
    key.sign_with_header(&merged(json!({"typ": "dpop+jwt", "jwk": key.jwk()}), header), &merged(claims, changes))
}

fn examine_for(client: Option<&Client>, headers: &[&str]) -> ProofExamination {
    let target = ProofTarget::Userinfo { method: "GET", access_token: Some(TOKEN) };
    let (issuer, now) = (&"https://id.example".parse().unwrap(), Timestamp::from_second(NOW).unwrap());
    examine_proof(headers, ProofContext { issuer, target, now, client })
}

fn outcome(headers: &[&str]) -> &'static str {
    examine_for(None, headers).verdict().map_or_else(|fault| fault.reason(), |_| "accepted")
}

#[test]
fn each_algorithm_gives_the_thumbprint_of_its_key() {
    for algorithm in Algorithm::SUPPORTED {
        let key = TestKey::generate(algorithm).with_kid("k");
        let verified = examine_for(None, &[&signed_by(&key, &json!({}), &json!({}))]).verdict().unwrap();
        assert_eq!(verified.jkt, key.public().thumbprint(), "{algorithm}");
    }
}

#[test]
fn each_claim_is_checked() {
    for (changes, expected) in [
        (json!({"htu": "HTTPS://ID.example:443/oauth/v1/userinfo?a=b#c", "other": [1]}), "accepted"),
        (json!({"iat": NOW - 120, "nbf": NOW, "exp": NOW + 1}), "accepted"),
        (json!({"iat": NOW + 60}), "accepted"),
        (json!({"iat": NOW - 121}), "too_old"),
        (json!({"iat": NOW + 61}), "not_yet_valid"),
        (json!({"iat": "now"}), "invalid_value"),
        (json!({"exp": NOW - 60}), "expired"),
        (json!({"htm": "get"}), "wrong_method"),
        (json!({"htu": "https://id.example/oauth/v1/token"}), "wrong_url"),
        (json!({"htu": "http://id.example/oauth/v1/userinfo"}), "wrong_url"),
        (json!({"htu": "https://id.example/oauth/v1/userinfo/"}), "wrong_url"),
        (json!({"htu": "/oauth/v1/userinfo"}), "wrong_url"),
        (json!({"ath": format!("{ATH}=")}), "wrong_access_token_hash"),
        (json!({"jti": 1}), "invalid_value"),
        (json!({"jti": ""}), "claim_missing"),
    ] {
        assert_eq!(outcome(&[&signed_by(&KEY, &json!({}), &changes)]), expected, "{changes}");
    }
    for claim in ["jti", "htm", "htu", "iat", "ath"] {
        assert_eq!(outcome(&[&signed_by(&KEY, &json!({}), &json!({claim: null}))]), "claim_missing", "{claim}");
    }
}

#[test]
fn the_header_is_checked() {
    for (header, expected) in [
        (json!({"typ": "application/DPoP+JWT"}), "accepted"),
        (json!({"jwk": merged(KEY.jwk(), &json!({"key_ops": [], "ext": true}))}), "accepted"),
        (json!({"typ": "JWT"}), "wrong_typ"),
        (json!({"alg": "none"}), "unsupported_algorithm"),
        (json!({"alg": "HS256"}), "unsupported_algorithm"),
        (json!({"alg": "PS256"}), "key_does_not_fit"),
        (json!({"jwk": null}), "key_missing"),
        (json!({"jwk": KEY.pem()}), "unusable_key"),
        (json!({"jwk": {"kty": "oct", "k": "AQAB"}}), "unusable_key"),
        (json!({"jwk": merged(KEY.jwk(), &json!({"d": "AQAB"}))}), "private_key"),
        (json!({"jwk": TestKey::generate(Algorithm::Es256).jwk()}), "invalid_signature"),
        (json!({"padding": "x".repeat(8192)}), "too_large"),
    ] {
        assert_eq!(outcome(&[&signed_by(&KEY, &header, &json!({}))]), expected, "{header}");
    }
}

#[test]
fn there_is_exactly_one_proof() {
    let proof = signed_by(&KEY, &json!({}), &json!({}));
    assert_eq!(outcome(&[]), "malformed");
    assert_eq!(outcome(&[&proof, &proof]), "several_proofs");
    assert_eq!(outcome(&[&format!("{proof}, {proof}")]), "several_proofs");
}

#[test]
fn a_jti_is_kept_a_minute_longer_than_its_proof_is_accepted() {
    let verified = examine_for(None, &[&signed_by(&KEY, &json!({}), &json!({"iat": NOW + 60}))]).verdict().unwrap();
    assert_eq!(verified.expires_at.as_second(), NOW + 240);
}

#[test]
fn an_algorithm_that_is_only_noted_without_a_profile_is_refused_with_one() {
    let proof = signed_by(&TestKey::generate(Algorithm::Es384), &json!({}), &json!({}));
    assert_eq!(examine_for(None, &[&proof]).unmet(), [Requirement::ProofAlgorithm].into());
    let client = Client { security_profile: SecurityProfile::Fapi2, ..Client::default() };
    assert_eq!(examine_for(Some(&client), &[&proof]).verdict().unwrap_err().reason(), "algorithm_not_in_profile");
}

#[test]
fn a_report_has_no_private_key() {
    for jwk in [merged(KEY.jwk(), &json!({"d": "c2VjcmV0"})), json!({"keys": [{"d": "c2VjcmV0"}]}), json!("c2VjcmV0")] {
        let report = examine_for(None, &[&signed_by(&KEY, &json!({"jwk": jwk}), &json!({}))]).report();
        assert!(!json!(report).to_string().contains("c2VjcmV0"), "{jwk}");
    }
}

fn value() -> impl Strategy<Value = Value> {
    let likely = [
        json!(null),
        json!(NOW),
        json!(URL),
        json!("GET"),
        json!(ATH),
        json!("ES256"),
        json!({"kty": "EC"}),
        json!([]),
    ];
    prop_oneof![
        select(likely.to_vec()),
        any::<f64>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        "(?s).{0,12}".prop_map(Value::from)
    ]
}

fn members(names: &'static [&'static str]) -> impl Strategy<Value = Value> {
    vec((select(names), value()), 0..3).prop_map(Value::from_iter)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9449), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_arbitrary_text_is_a_proof(text in "(?s).{0,40}|[A-Za-z0-9_-]{0,40}([.,][A-Za-z0-9_-]{0,40}){0,4}") {
        prop_assert!(!examine_for(None, &[&text]).report().accepted);
    }

    #[test]
    fn no_altered_proof_is_accepted(at: Index, replacement in "(?s).{0,2}") {
        let original = signed_by(&KEY, &json!({}), &json!({}));
        let (mut altered, at) = (original.clone(), at.index(original.len()));
        altered.replace_range(at..=at, &replacement);
        prop_assert_eq!(outcome(&[&altered]) == "accepted", altered == original);
    }

    #[test]
    fn the_report_agrees_with_the_verdict(
        header in members(&["typ", "alg", "jwk", "kid", "crit"]),
        jwk in members(&["kty", "crv", "x", "y", "n", "e", "d"]),
        claims in members(&["jti", "htm", "htu", "iat", "nbf", "exp", "ath"]),
    ) {
        let header = merged(json!({"jwk": merged(KEY.jwk(), &jwk)}), &header);
        let examination = examine_for(None, &[&signed_by(&KEY, &header, &claims)]);
        let first_failed = examination.report().checks.into_iter().find(|check| check.status == CheckStatus::Failed);
        let reason = examination.verdict().err().map(|fault| fault.reason().to_owned());
        prop_assert_eq!(first_failed.and_then(|check| check.reason), reason);
    }
}
