//! Reports on the start of an object.

use super::*;

fn report_on(start: &str) -> Report {
    let recorded =
        json!({"error": "invalid_request_object", "check": "signature", "description": "Then", "advice": "Fix"});
    let report = Server::new().report(&carrying(&repair_truncated(start)));
    report.for_truncated("invalid_signature", &serde_json::from_value(recorded).unwrap())
}

#[test]
fn the_header_and_the_complete_claims_are_checked_and_the_refusal_is_repeated() {
    let payload = format!(r#"{{"iss":"other","aud":"{ISSUER}","extra":{{"a":1,"b":"é, é, é, é"#);
    let report = report_on(&format!("{}.{}", base64url(r#"{"alg":"ES256"}"#), base64url(payload)));
    assert_eq!(json!(report.claims), json!({"iss": "other", "aud": ISSUER}));
    assert_eq!(checks_with(&report, CheckStatus::Passed), "client, algorithm, key, audience");
    assert_eq!(checks_with(&report, CheckStatus::Failed), "signature, issuer");
    assert_eq!(check(&report, Check::Signature).detail, "Then. Fix.");
    assert_eq!(check(&report, Check::Signature).reason, Some("invalid_signature"));
    assert_eq!(report.error, Some("invalid_request_object"));
}

#[test]
fn wherever_a_good_object_is_cut_no_check_fails_for_that() {
    let object = KEY.sign(&claims(json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"})));
    for length in 1..object.len() {
        assert_eq!(checks_with(&report_on(&object[..length]), CheckStatus::Failed), "signature", "{length}");
    }
}

#[test]
fn of_an_encrypted_object_the_header_is_shown() {
    let header = json!({"alg": "RSA-OAEP", "enc": "A128GCM"});
    let report = report_on(&format!("{}.AAAA.AAAA.AAA", base64url(header.to_string())));
    assert_eq!(json!(report.encryption_header), header);
    assert_eq!(check(&report, Check::Decryption).status, CheckStatus::Skipped);
}
