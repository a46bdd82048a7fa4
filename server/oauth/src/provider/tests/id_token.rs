use super::*;

fn fault(changes: Value) -> Option<&'static str> {
    reason(verify(&KEY.sign(&claims(changes)), expected()))
}

#[test]
fn each_wrong_claim_has_its_reason() {
    for (changes, expected) in [
        (json!({"iss": "https://idp.example/"}), "idp_wrong_issuer"),
        (json!({"iss": "idp.example"}), "idp_wrong_issuer"),
        (json!({"iss": null}), "idp_wrong_issuer"),
        (json!({"aud": "other"}), "idp_wrong_audience"),
        (json!({"aud": null, "azp": "jargate"}), "idp_wrong_audience"),
        (json!({"aud": ["jargate", "other"]}), "idp_wrong_audience"),
        (json!({"azp": "other"}), "idp_wrong_audience"),
        (json!({"azp": 1}), "idp_wrong_audience"),
        (json!({"exp": NOW}), "idp_invalid_time"),
        (json!({"nbf": NOW + 61}), "idp_invalid_time"),
        (json!({"auth_time": NOW * 1000}), "idp_invalid_time"),
        (json!({"exp": null}), "idp_invalid_response"),
        (json!({"exp": "soon"}), "idp_invalid_response"),
        (json!({"nonce": "other"}), "idp_wrong_nonce"),
        (json!({"nonce": null}), "idp_wrong_nonce"),
        (json!({"sub": null}), "idp_invalid_response"),
        (json!({"sub": " "}), "idp_invalid_response"),
        (json!({"sub": "a\0b"}), "idp_invalid_response"),
        (json!({"sub": "x".repeat(256)}), "idp_invalid_response"),
    ] {
        assert_eq!(fault(changes.clone()), Some(expected), "{changes}");
    }
}

#[test]
fn what_the_standard_allows_is_accepted() {
    for changes in
        [json!({"aud": ["jargate"]}), json!({"aud": ["api", "jargate"], "azp": "jargate"}), json!({"iat": NOW + 60})]
    {
        assert_eq!(fault(changes.clone()), None, "{changes}");
    }
}

#[test]
fn only_a_published_key_can_sign() {
    let (claims, other) = (claims(json!({})), TestKey::generate(Algorithm::Es256).with_kid("k1"));
    for (token, reason_code) in [
        (other.sign_with_header(&json!({"jwk": other.jwk()}), &claims), Some("idp_invalid_signature")),
        (KEY.sign_with_header(&json!({"kid": "k2"}), &claims), Some("idp_invalid_signature")),
        (KEY.sign_with_header(&json!({"alg": "none"}), &claims), Some("idp_unsupported_algorithm")),
        (KEY.sign_with_header(&json!({"alg": "HS256"}), &claims), Some("idp_unsupported_algorithm")),
        ("a.b.c.d.e".to_owned(), Some("idp_encrypted_id_token")),
        ("opaque".to_owned(), Some("idp_invalid_response")),
        (KEY.sign_with_header(&json!({"kid": null}), &claims), None),
    ] {
        assert_eq!(reason(verify(&token, expected())), reason_code, "{token}");
    }
}

#[test]
fn max_age_needs_an_auth_time_that_met_it_when_it_was_sent() {
    let expected = ExpectedIdToken { max_age: Some((100, Timestamp::from_second(NOW - 500).unwrap())), ..expected() };
    for (auth_time, is_met) in [(json!(NOW - 660), true), (json!(NOW - 661), false), (Value::Null, false)] {
        let outcome = reason(verify(&KEY.sign(&claims(json!({"auth_time": auth_time}))), expected));
        assert_eq!(outcome, (!is_met).then_some("idp_max_age_not_met"), "{auth_time}");
    }
}

#[test]
fn nothing_is_made_up_about_the_sign_in() {
    let token = verify(&KEY.sign(&claims(json!({"iat": NOW}))), expected()).unwrap();
    assert_eq!(token.authentication, Authentication { auth_time: None, acr: None, amr: Vec::new() });
}
