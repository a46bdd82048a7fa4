//! The rules that only a pushed request has.

use super::*;
use crate::{Fault, Requirement};

const OTHER_THUMBPRINT: &str = "EEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEE";

fn push() -> Push {
    Push::on_behalf_of_client(at(NOW))
}

#[test]
fn a_push_has_no_request_uri_and_names_its_redirect_uri() {
    let server = Server::new().pushed();
    assert_eq!(server.outcome(&plain(json!({"request_uri": "x"}))), "page invalid_request format request_uri_pushed");
    let without = plain(json!({"redirect_uri": null, "scope": "email"}));
    assert_eq!(server.outcome(&without), "page invalid_request parameters parameter_missing");
}

#[test]
fn credentials_are_no_part_of_the_request_and_repetitions_are() {
    let form = Parameters::parse(b"client_secret=s&client_assertion=a&client_assertion_type=t&state=1&state=2");
    assert_eq!(form.into_pushed_request("shop"), Parameters::parse(b"client_id=shop&state=1&state=2"));
}

#[test]
fn the_code_is_bound_to_the_key_of_the_proof_or_of_dpop_jkt() {
    let proven = Server::new().pushed_with(Push { dpop_jkt: Some(CHALLENGE.into()), ..push() });
    let named = signed(json!({"dpop_jkt": CHALLENGE}));
    for (server, request) in [(&proven, &signed(json!({}))), (&proven, &named), (&Server::new(), &named)] {
        assert_eq!(server.accept(request).dpop_jkt.as_deref(), Some(CHALLENGE));
    }
    proven.assert_signed(&[
        (json!({"dpop_jkt": OTHER_THUMBPRINT}), "page invalid_request parameters dpop_jkt_mismatch"),
        (json!({"dpop_jkt": "short"}), "page invalid_request_object parameters invalid_value"),
    ]);
}

#[test]
fn a_call_that_the_client_could_no_longer_make_is_worthless() {
    let anonymous = Push { authenticated: false, ..push() };
    let with_secret = Push { unmet: [Requirement::PrivateKeyJwt].into(), ..push() };
    for (settings, push) in [(json!({}), anonymous), (json!({"security_profile": "FAPI2"}), with_secret)] {
        let outcome = Server::with(settings).pushed_with(push).outcome(&plain(json!({})));
        assert_eq!(outcome, "page invalid_request_uri client push_no_longer_allowed");
    }
}

#[test]
fn only_an_unambiguous_urn_refers_to_a_push() {
    let urn = format!("{REQUEST_URI_PREFIX}x");
    let read = |query: String| {
        let parameters = Parameters::parse(query.as_bytes());
        parameters.pushed_request_uri().map(|uri| uri.as_ref().map(drop).map_err(Fault::reason))
    };
    assert_eq!(read(format!("request_uri={urn}&state=1&state=2")), Some(Ok(())));
    assert_eq!(read("request_uri=https://shop.example/object".into()), None);
    assert_eq!(read(format!("request_uri={urn}&request=a.b.c")), Some(Err("request_and_request_uri")));
    assert_eq!(read(format!("request_uri={urn}&request_uri={urn}")), Some(Err("repeated_parameter")));
}
