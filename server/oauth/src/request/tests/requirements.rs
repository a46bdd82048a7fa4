//! What the profiles and the switches ask of an authorization request.

use super::*;

/// Changes to a good object, on top of those that Message Signing needs.
fn for_message_signing(changes: Value) -> Parameters {
    let needed = json!({
        "nbf": NOW, "response_mode": "jwt", "code_challenge": CHALLENGE, "code_challenge_method": "S256",
    });
    carrying(&KEY.sign(&changed(claims(needed), &changes)))
}

fn unmet(server: &Server, request: &Parameters) -> String {
    text::list(server.accept(request).unmet.iter().map(<&str>::from))
}

#[test]
fn an_accepted_request_knows_what_it_does_not_meet() {
    assert_eq!(unmet(&Server::new(), &plain(json!({}))), "signed_request, pushed_request, pkce, jarm");
    assert_eq!(unmet(&Server::new(), &signed(json!({}))), "pushed_request, pkce, jarm, object_claims");
    assert_eq!(unmet(&Server::new(), &for_message_signing(json!({}))), "pushed_request");
}

#[test]
fn what_message_signing_refuses_is_what_is_counted_without_it() {
    let lenient = Server::with(json!({"jar_allow_missing_audience": true})).pushed();
    let strict =
        Server::with(json!({"jar_allow_missing_audience": true, "security_profile": "FAPI2_MESSAGE_SIGNING"})).pushed();
    assert_eq!(strict.outcome(&for_message_signing(json!({"exp": NOW + 3600}))), ACCEPTED);
    let no_pkce = json!({"code_challenge": null, "code_challenge_method": null});
    for (changes, counted, outcome) in [
        (json!({"exp": null}), "object_claims", "page invalid_request_object expiry profile_claim_missing"),
        (json!({"nbf": null}), "object_claims", "page invalid_request_object expiry profile_claim_missing"),
        (json!({"aud": null}), "object_claims", "page invalid_request_object audience profile_claim_missing"),
        (json!({"exp": NOW + 3601}), "object_claims", "page invalid_request_object expiry profile_lifetime_too_long"),
        (json!({"nbf": NOW - 4200}), "object_claims", "page invalid_request_object expiry profile_lifetime_too_long"),
        (json!({"response_mode": "query"}), "jarm", "redirect invalid_request parameters jarm_required"),
        (no_pkce, "pkce", "redirect invalid_request pkce profile_needs_pkce"),
    ] {
        let request = for_message_signing(changes.clone());
        assert_eq!(unmet(&lenient, &request), counted, "{changes}");
        assert_eq!(strict.outcome(&request), outcome, "{changes}");
    }
    assert_eq!(strict.outcome(&plain(json!({}))), "redirect invalid_request format jar_required");
}

#[test]
fn the_switch_and_both_profiles_need_a_push() {
    for (name, value) in [
        ("require_par", json!(true)),
        ("security_profile", json!("FAPI2")),
        ("security_profile", json!("FAPI2_MESSAGE_SIGNING")),
    ] {
        let (server, request) = (Server::with(json!({ name: value })), for_message_signing(json!({})));
        assert_eq!(server.outcome(&request), "redirect invalid_request format par_required");
        assert_eq!(server.pushed().outcome(&request), ACCEPTED);
    }
}

#[test]
fn the_algorithms_of_a_profile_replace_those_of_the_client() {
    let pkce = claims(json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"}));
    let refused = "page invalid_request_object algorithm algorithm_not_in_profile";
    for (algorithm, expected) in [(Algorithm::Ps256, ACCEPTED), (Algorithm::Es384, refused)] {
        let key = TestKey::generate(algorithm);
        let client = Server::with(json!({"security_profile": "FAPI2"})).client;
        let server = Server { client, ..Server::with_keys(&[&key]) }.pushed();
        assert_eq!(server.outcome(&carrying(&key.sign(&pkce))), expected);
    }
}
