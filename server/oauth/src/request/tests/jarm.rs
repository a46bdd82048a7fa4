//! Signed responses.

use super::*;
use crate::ErrorCode;

fn target(response_mode: &str) -> RedirectTarget {
    Server::new().accept(&signed(json!({"response_mode": response_mode}))).target
}

#[test]
fn the_claims_are_the_response_with_an_audience_and_an_expiry() {
    let common = json!({"iss": ISSUER, "aud": "shop", "exp": NOW + 300, "state": "inner"});
    for (answer, own) in [
        (Answer::Code("c"), json!({"code": "c"})),
        (Answer::Error(ErrorCode::AccessDenied, "No"), json!({"error": "access_denied", "error_description": "No"})),
    ] {
        assert_eq!(json!(target("jwt").claims_to_sign(answer, "shop", at(NOW))), changed(common.clone(), &own));
    }
}

#[test]
fn only_the_jwt_modes_are_signed() {
    let is_signed = |mode: &&str| target(mode).claims_to_sign(Answer::Code("c"), "shop", at(NOW)).is_some();
    let modes = ["query", "form_post", "jwt", "query.jwt", "form_post.jwt"];
    assert_eq!(text::list(modes.into_iter().filter(is_signed)), "jwt, query.jwt, form_post.jwt");
}

#[test]
fn a_signed_response_travels_alone() {
    let in_query = AuthorizationResponse::Redirect(format!("{CALLBACK}?response=a.b.c"));
    let in_form =
        AuthorizationResponse::FormPost { action: CALLBACK.into(), fields: vec![("response", "a.b.c".into())] };
    for (mode, expected) in [("jwt", &in_query), ("query.jwt", &in_query), ("form_post.jwt", &in_form)] {
        assert!(target(mode).signed("a.b.c".into()) == *expected, "{mode}");
    }
}

#[test]
fn require_jarm_refuses_every_other_mode() {
    Server::with(json!({"require_jarm": true})).assert_signed(&[
        (json!({"response_mode": "jwt"}), ACCEPTED),
        (json!({}), "redirect invalid_request parameters jarm_required"),
        (json!({"response_mode": "form_post"}), "redirect invalid_request parameters jarm_required"),
        (json!({"response_mode": "fragment.jwt"}), "redirect invalid_request parameters unsupported_response_mode"),
    ]);
}
