//! The shapes that providers' documentation and bug reports describe, with values made for these tests.

use super::*;

fn identity(settings: Value, id_token: Value, userinfo: Option<Value>) -> Identity {
    let mut claims = ProviderClaims::from(verify(&KEY.sign(&claims(id_token)), expected()).unwrap());
    if let Some(userinfo) = userinfo {
        claims.add_userinfo(changed(json!({"sub": "u-1"}), userinfo).to_string().as_bytes()).unwrap();
    }
    claims.identity(&provider(settings))
}

fn groups(claim: &str, id_token: Value) -> Vec<String> {
    identity(json!({"groups_claim": claim}), id_token, None).groups
}

#[test]
fn entra_id_has_groups_only_in_the_id_token_and_verifies_no_address() {
    let id_token =
        json!({"preferred_username": "bob@corp.example", "groups": ["0b5a7e1c-0000-4000-8000-000000000001"]});
    let bob = identity(json!({}), id_token, Some(json!({"email": "bob@corp.example"})));
    assert_eq!(bob.groups, ["0b5a7e1c-0000-4000-8000-000000000001"]);
    assert_eq!((bob.email.as_deref(), bob.email_verified), (Some("bob@corp.example"), false));
}

#[test]
fn entra_id_replaces_too_many_groups_with_a_pointer() {
    let bob = identity(json!({}), json!({"preferred_username": "bob", "_claim_names": {"groups": "src1"}}), None);
    assert_eq!(bob.groups, [""; 0]);
    assert!(bob.warnings[0].starts_with("The user is in more groups than"), "{:?}", bob.warnings);
}

#[test]
fn entra_id_for_any_tenant_has_a_template_for_an_issuer() {
    let provider = provider(json!({"issuer_uri": "https://idp.example/common/v2.0"}));
    let fault = metadata(&provider, json!({"issuer": "https://idp.example/{tenantid}/v2.0"})).unwrap_err();
    assert!(fault.advice().unwrap().contains("tenant's ID"));
}

#[test]
fn okta_leaves_the_profile_and_groups_to_userinfo() {
    let userinfo = json!({"preferred_username": "bob", "groups": ["Everyone"], "amr": ["hwk"]});
    let bob = identity(json!({}), json!({"amr": ["pwd", "mfa"]}), Some(userinfo));
    assert_eq!(bob.username, "bob");
    assert_eq!(bob.groups, ["Everyone"]);
    assert_eq!(bob.authentication.amr, ["pwd", "mfa"]);
}

#[test]
fn google_may_leave_the_scheme_out_of_its_issuer() {
    let token = KEY.sign(&claims(json!({"iss": "accounts.google.com", "azp": "jargate"})));
    assert_eq!(reason(verify(&token, ExpectedIdToken { issuer: "https://accounts.google.com", ..expected() })), None);
    assert_eq!(reason(verify(&token, expected())), Some("idp_wrong_issuer"));
}

#[test]
fn google_has_no_username_and_a_domain_in_place_of_groups() {
    let bob = identity(json!({"groups_claim": "hd"}), json!({"email": "bob@corp.example", "hd": "corp.example"}), None);
    assert_eq!(bob.username, "bob@corp.example");
    assert_eq!(bob.groups, ["corp.example"]);
}

#[test]
fn keycloak_has_nested_roles_and_paths_for_groups() {
    assert_eq!(groups("realm_access.roles", json!({"realm_access": {"roles": ["staff"]}})), ["staff"]);
    let of_client = json!({"resource_access": {"id.example": {"roles": ["a"]}}});
    assert_eq!(groups("resource_access.id.example.roles", of_client), ["a"]);
    assert_eq!(groups("groups", json!({"groups": ["/it/lead", "/it/lead", "/it"]})), ["/it/lead", "/it"]);
}

#[test]
fn authentik_and_auth0_end_their_issuer_with_a_slash() {
    for typed in ["https://idp.example/application/o/jargate/", "https://idp.example/application/o/jargate"] {
        let provider = provider(json!({"issuer_uri": typed}));
        assert_eq!(
            provider.discovery_url(),
            "https://idp.example/application/o/jargate/.well-known/openid-configuration"
        );
        let found = metadata(&provider, json!({"issuer": "https://idp.example/application/o/jargate/"}));
        assert_eq!(found.unwrap().issuer, "https://idp.example/application/o/jargate/");
    }
}

#[test]
fn authentik_without_a_signing_key_offers_only_hs256() {
    let provider = provider(json!({}));
    let found = metadata(&provider, json!({"id_token_signing_alg_values_supported": ["HS256"]})).unwrap();
    assert_eq!(found.warnings(&provider), ["The provider signs ID tokens only with 'HS256'; give it a key for RS256"]);
}

#[test]
fn auth0_names_its_own_claims_with_a_url() {
    assert_eq!(groups("https://corp.example/roles", json!({"https://corp.example/roles": ["a"]})), ["a"]);
    assert_eq!(groups("a.b", json!({"a": {"b": ["nested"]}, "a.b": ["exact"]})), ["exact"]);
}

#[test]
fn a_boolean_may_be_a_string() {
    for (sent, verified) in [(json!(true), true), (json!("true"), true), (json!("false"), false), (json!(1), false)] {
        let bob = identity(json!({}), json!({"email": "bob@corp.example", "email_verified": sent}), None);
        assert_eq!(bob.email_verified, verified, "{sent}");
    }
}

#[test]
fn another_address_verifies_nothing() {
    let userinfo = json!({"email": "own@corp.example", "email_verified": true});
    assert!(!identity(json!({}), json!({"email": "boss@corp.example"}), Some(userinfo)).email_verified);
}

#[test]
fn a_group_is_never_split_cut_or_trimmed_into_another() {
    assert_eq!(groups("groups", json!({"groups": "staff, admins"})), ["staff, admins"]);
    assert_eq!(groups("groups", json!({"groups": ["admins ", "a".repeat(257), "a\0", {"name": "b"}, 7]})), ["7"]);
}

#[test]
fn without_a_name_or_an_address_the_username_is_the_subject() {
    assert_eq!(identity(json!({}), json!({"preferred_username": "", "email": ["x"]}), None).username, "u-1");
}

#[test]
fn userinfo_must_be_about_the_same_user() {
    let mut claims = ProviderClaims::from(verify(&KEY.sign(&claims(json!({}))), expected()).unwrap());
    for body in [r#"{"sub": "u-2"}"#, "{}"] {
        assert_eq!(reason(claims.add_userinfo(body.as_bytes())), Some("idp_wrong_subject"), "{body}");
    }
}
