use super::*;
use crate::Parameters;

fn read(query: &str, changes: Value) -> Result<String, ProviderFault> {
    let metadata = metadata(&provider(json!({})), changes).unwrap();
    read_provider_response(&Parameters::parse(query.as_bytes()), &metadata).map(str::to_owned)
}

#[test]
fn a_discovery_document_needs_its_own_issuer_and_safe_endpoints() {
    for (changes, expected) in [
        (json!({"issuer": "https://other.example"}), "idp_wrong_issuer"),
        (json!({"issuer": "https://idp.example//"}), "idp_wrong_issuer"),
        (json!({"issuer": null}), "idp_invalid_response"),
        (json!({"jwks_uri": null}), "idp_invalid_response"),
        (json!({"token_endpoint": "http://idp.example/token"}), "idp_invalid_response"),
        (json!({"authorization_endpoint": "javascript:alert(1)"}), "idp_invalid_response"),
    ] {
        assert_eq!(reason(metadata(&provider(json!({})), changes.clone())), Some(expected), "{changes}");
    }
}

#[test]
fn a_list_that_lacks_what_is_needed_gives_a_warning() {
    let provider = provider(json!({}));
    let warnings = |changes| metadata(&provider, changes).unwrap().warnings(&provider);
    assert_eq!(warnings(json!({})), [""; 0]);
    assert_eq!(
        warnings(json!({"scopes_supported": ["openid", "email"]})),
        ["The provider does not list profile in scopes_supported, only 'openid, email'"]
    );
}

/// The verifier and the challenge are those of RFC 7636 appendix B.
#[test]
fn the_request_keeps_the_query_of_the_endpoint() {
    let provider = provider(json!({"scopes": "openid"}));
    let metadata = metadata(&provider, json!({"authorization_endpoint": "https://idp.example/auth?p=a"})).unwrap();
    let request = ProviderRequest {
        redirect_uri: "r",
        state: "s",
        nonce: "n",
        code_verifier: "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk",
        hints: SignInHints { login_hint: Some("a&b"), ..SignInHints::default() },
    };
    assert_eq!(
        request.url(&provider, &metadata),
        "https://idp.example/auth?p=a&response_type=code&client_id=jargate&redirect_uri=r&scope=openid&state=s&nonce=n\
         &code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM&code_challenge_method=S256&login_hint=a%26b"
    );
}

#[test]
fn a_response_is_refused_for_its_first_fault() {
    for (query, expected) in [
        ("code=c&iss=https://other.example", Some("idp_wrong_issuer")),
        ("error=access_denied&iss=https://other.example", Some("idp_wrong_issuer")),
        ("code=c&error=server_error", Some("idp_authorization_error")),
        ("code=c&code=d", Some("idp_invalid_response")),
        ("state=s", Some("idp_invalid_response")),
        ("code=c&session_state=x", None),
    ] {
        assert_eq!(reason(read(query, json!({}))), expected, "{query}");
    }
}

#[test]
fn a_promised_iss_must_come_with_the_code() {
    let promise = json!({"authorization_response_iss_parameter_supported": true});
    assert_eq!(reason(read("code=c", promise.clone())), Some("idp_invalid_response"));
    assert_eq!(read("code=c&iss=https://idp.example", promise).unwrap(), "c");
}

#[test]
fn a_token_error_is_told_on_one_line() {
    let fault = ProviderTokens::parse(br#"{"error": "invalid_client", "error_description": "Expired.\nTrace 1"}"#);
    assert_eq!(
        fault.err().unwrap().to_string(),
        "The token endpoint answered with the error invalid_client: Expired. Trace 1"
    );
}
