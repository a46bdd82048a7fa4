//! The rules on assertions.

use jargate_jose::{
    Algorithm,
    testing::{TestKey, merged},
};
use serde_json::{Value, json};

use super::*;
use crate::{CheckStatus, Client, Requirement, Requirements};

const NOW: i64 = 1_800_000_000;

fn verify(header: Value, changes: Value) -> Result<VerifiedAssertion, AssertionError> {
    let key = TestKey::generate(Algorithm::Es256);
    let mut claims = json!({"iss": "a", "sub": "a", "aud": "https://id.example/oauth", "exp": NOW + 60, "jti": "1"});
    claims.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    let assertion = Assertion::parse(&key.sign_with_header(&header, &claims))?;
    assertion.client_id()?;
    let keys = ClientKeys { uploaded: vec![key.public()], fetched: None };
    assertion.verify(&keys, &"https://id.example".parse().unwrap(), "revoke", Timestamp::from_second(NOW).unwrap())
}

#[test]
fn the_audience_is_the_issuer_or_the_endpoint() {
    for (path, accepted) in [("", true), ("/v1/revoke", true), ("/v1/token", true), ("/v1/authorize", false)] {
        let outcome = verify(json!({}), json!({"aud": format!("https://id.example/oauth{path}")}));
        assert_eq!(outcome.is_ok(), accepted, "{path}");
    }
}

#[test]
fn exp_is_at_most_an_hour_ahead_with_a_minute_of_leeway() {
    for (ahead, accepted) in [(-60, false), (-59, true), (3660, true), (3661, false)] {
        assert_eq!(verify(json!({}), json!({"exp": NOW + ahead})).is_ok(), accepted, "{ahead}");
    }
}

#[test]
fn a_request_object_is_no_assertion() {
    let by_claim = verify(json!({}), json!({"response_type": "code"}));
    let by_type = verify(json!({"typ": "application/OAuth-Authz-Req+JWT"}), json!({}));
    assert!(matches!(by_claim, Err(AssertionError::RequestObject)));
    assert!(matches!(by_type, Err(AssertionError::RequestObject)));
}

#[test]
fn every_claim_is_needed() {
    for claim in ["iss", "sub", "aud", "exp", "jti"] {
        assert!(verify(json!({}), json!({claim: null})).is_err(), "{claim}");
    }
}

fn examine(profile: &str, key: &TestKey, changes: Value) -> AssertionExamination {
    let settings =
        json!({"client_id": "a", "client_authentication_method": "PRIVATE_KEY_JWT", "security_profile": profile});
    let client: Client = serde_json::from_value(settings).unwrap();
    let claims = json!({"iss": "a", "sub": "a", "aud": "https://id.example/oauth", "exp": NOW + 60, "jti": "1"});
    let context = AssertionContext {
        issuer: &"https://id.example".parse().unwrap(),
        endpoint: "par",
        now: Timestamp::from_second(NOW).unwrap(),
        client: Some(&client),
        keys: Some(&ClientKeys { uploaded: vec![key.public()], fetched: None }),
    };
    examine_assertion(&key.sign(&merged(claims, &changes)), context)
}

#[test]
fn what_is_only_noted_without_a_profile_is_refused_with_one() {
    let (es256, es384) = (TestKey::generate(Algorithm::Es256), TestKey::generate(Algorithm::Es384));
    assert_eq!(examine("FAPI2", &es256, json!({})).unmet(), Requirements::NONE);
    for (key, changes, requirement, reason) in [
        (&es384, json!({}), Requirement::AssertionAlgorithm, "algorithm_not_in_profile"),
        (
            &es256,
            json!({"aud": ["https://id.example/oauth"]}),
            Requirement::AssertionAudience,
            "audience_not_in_profile",
        ),
        (
            &es256,
            json!({"aud": "https://id.example/oauth/v1/par"}),
            Requirement::AssertionAudience,
            "audience_not_in_profile",
        ),
    ] {
        let noted = examine("NONE", key, changes.clone());
        assert!(noted.verdict().is_ok(), "{changes}");
        assert_eq!(noted.unmet(), [requirement].into());
        assert_eq!(examine("FAPI2", key, changes).verdict().unwrap_err().reason(), reason);
    }
}

#[test]
fn a_report_has_every_failure() {
    let changes = json!({"iss": "b", "sub": "b", "aud": "other", "exp": 1, "jti": null});
    let report = examine("NONE", &TestKey::generate(Algorithm::Es256), changes).report();
    let failed = report.checks.iter().filter(|check| check.status == CheckStatus::Failed);
    let reasons: Vec<_> = failed.filter_map(|check| check.reason.as_deref()).collect();
    assert_eq!(reasons, ["unknown_client", "wrong_audience", "wrong_expiry", "claim_missing"]);
    assert_eq!(report.error.as_deref(), Some("invalid_client"));
}
