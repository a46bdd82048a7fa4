//! The checks `expiry`, `issuer` and `audience`, and strict mode.

use super::*;

const EXPIRED: &str = "page invalid_request_object expiry expired";
const WRONG_AUDIENCE: &str = "page invalid_request_object audience wrong_audience";

#[test]
fn exp_is_optional_and_has_no_leeway() {
    Server::new().assert_signed(&[
        (json!({"exp": null}), ACCEPTED),
        (json!({"exp": NOW + 1}), ACCEPTED),
        (json!({"exp": NOW as f64 + 0.001}), ACCEPTED),
        (json!({"exp": 1e300}), ACCEPTED),
        (json!({"exp": NOW}), EXPIRED),
        (json!({"exp": 0}), EXPIRED),
        (json!({"exp": -1e300}), EXPIRED),
    ]);
}

#[test]
fn nbf_and_iat_may_be_a_minute_ahead() {
    let too_early = "page invalid_request_object expiry not_yet_valid";
    for claim in ["nbf", "iat"] {
        Server::new().assert_signed(&[
            (json!({claim: 0}), ACCEPTED),
            (json!({claim: NOW + 60}), ACCEPTED),
            (json!({claim: NOW as f64 + 60.5}), too_early),
            (json!({claim: u64::MAX}), too_early),
        ]);
    }
}

#[test]
fn times_are_json_numbers() {
    for claim in ["exp", "nbf", "iat"] {
        for value in [json!((NOW + 1).to_string()), json!(""), json!(true), json!([NOW + 1])] {
            Server::new().assert_signed(&[(json!({claim: value}), "page invalid_request_object expiry invalid_value")]);
        }
    }
}

#[test]
fn iss_is_absent_or_the_client_id() {
    let wrong = "page invalid_request_object issuer wrong_issuer";
    Server::new().assert_signed(&[
        (json!({"iss": null}), ACCEPTED),
        (json!({"iss": "Shop"}), wrong),
        (json!({"iss": ""}), wrong),
        (json!({"iss": ["shop"]}), "page invalid_request_object issuer invalid_value"),
    ]);
}

#[test]
fn an_aud_that_is_present_holds_the_issuer() {
    for may_be_missing in [false, true] {
        Server::with(json!({"jar_allow_missing_audience": may_be_missing})).assert_signed(&[
            (json!({"aud": format!("{ISSUER}/")}), ACCEPTED),
            (json!({"aud": ["https://other.example", ISSUER]}), ACCEPTED),
            (json!({"aud": format!("{ISSUER}//")}), WRONG_AUDIENCE),
            (json!({"aud": format!("{ISSUER}/v1/authorize")}), WRONG_AUDIENCE),
            (json!({"aud": "https://id.example"}), WRONG_AUDIENCE),
            (json!({"aud": ""}), WRONG_AUDIENCE),
            (json!({"aud": []}), WRONG_AUDIENCE),
            (json!({"aud": [[ISSUER]]}), "page invalid_request_object audience invalid_value"),
        ]);
    }
}

#[test]
fn a_missing_aud_needs_the_setting_that_the_refusal_names() {
    let request = signed(json!({"aud": null}));
    assert_eq!(Server::with(json!({"jar_allow_missing_audience": true})).outcome(&request), ACCEPTED);
    assert_eq!(Server::new().outcome(&request), "page invalid_request_object audience audience_missing");
    let sentence = Server::new().examine(&request).verdict().unwrap_err().fault.to_string();
    assert!(sentence.contains("jar_allow_missing_audience"), "{sentence}");
}

fn strict(changes: Value) -> Value {
    changed(claims(json!({"nbf": NOW, "jti": "once"})), &changes)
}

#[test]
fn strict_mode_needs_exp_nbf_and_jti_and_allows_an_hour() {
    let server = Server::with(json!({"jar_strict": true}));
    for (changes, expected) in [
        (json!({"exp": null}), "page invalid_request_object expiry strict_claim_missing"),
        (json!({"nbf": null}), "page invalid_request_object expiry strict_claim_missing"),
        (json!({"jti": null}), "page invalid_request_object parameters strict_claim_missing"),
        (json!({"jti": ""}), "page invalid_request_object parameters strict_claim_missing"),
        (json!({"nbf": NOW - 600, "exp": NOW + 3000}), ACCEPTED),
        (json!({"nbf": NOW - 600, "exp": NOW + 3001}), "page invalid_request_object expiry lifetime_too_long"),
        (json!({"nbf": -1e308, "exp": 1e308}), "page invalid_request_object expiry lifetime_too_long"),
        (json!({"nbf": NOW - 600, "exp": NOW}), EXPIRED),
    ] {
        assert_eq!(server.outcome(&carrying(&KEY.sign(&strict(changes.clone())))), expected, "{changes}");
    }
}

#[test]
fn only_a_strict_client_spends_its_jti_until_the_object_expires() {
    let request = signed(strict(json!({"nbf": NOW + 60, "exp": NOW + 3660})));
    let single_use = |server: Server| server.accept(&request).signed.unwrap().single_use;
    let expected = SingleUse { jti: "once".into(), expires_at: at(NOW + 3660) };
    assert_eq!(single_use(Server::with(json!({"jar_strict": true}))), Some(expected));
    assert_eq!(single_use(Server::new()), None);
}

#[test]
fn a_replayed_object_ends_on_a_page() {
    let mut examination = Server::with(json!({"jar_strict": true})).examine(&signed(strict(json!({}))));
    examination.mark_replayed();
    for refusal in [*examination.verdict().unwrap_err(), Refusal::replayed()] {
        assert_eq!((refusal.error, refusal.fault.reason()), (crate::ErrorCode::InvalidRequestObject, "replayed"));
        assert!(refusal.response().is_none());
    }
}
