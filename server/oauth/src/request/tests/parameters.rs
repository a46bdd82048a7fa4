//! The checks `parameters`, `redirect_uri`, `scope` and `pkce`, and the answers that go back to the client.

use super::*;

const INVALID_VALUE: &str = "page invalid_request_object parameters invalid_value";

fn url(response: AuthorizationResponse) -> String {
    let AuthorizationResponse::Redirect(url) = response else { panic!("expected a redirect") };
    url
}

#[test]
fn an_object_names_its_own_client_asks_for_a_code_and_holds_no_other() {
    let nested = "page invalid_request_object parameters nested_request";
    Server::new().assert_signed(&[
        (json!({"client_id": "other"}), "page invalid_request_object parameters client_id_mismatch"),
        (
            json!({"response_type": "code id_token"}),
            "redirect unsupported_response_type parameters unsupported_response_type",
        ),
        (json!({"response_type": "token", "exp": NOW}), "page invalid_request_object expiry expired"),
        (json!({"scope": " "}), "page invalid_request_object parameters parameter_missing"),
        (json!({"request": "a.b.c"}), nested),
        (json!({"request_uri": "https://shop.example/object"}), nested),
        (json!({"unknown": {"any": ["thing"]}}), ACCEPTED),
    ]);
}

#[test]
fn a_parameter_of_the_wrong_type_is_refused() {
    let names = "client_id response_type redirect_uri scope state nonce prompt max_age login_hint id_token_hint \
                 ui_locales acr_values";
    for name in names.split(' ') {
        let rows = [json!(true), json!(["openid"]), json!({})].map(|value| (json!({name: value}), INVALID_VALUE));
        Server::new().assert_signed(&rows);
    }
}

#[test]
fn null_is_absent() {
    for name in "iss exp nbf iat state nonce prompt max_age claims request request_uri code_challenge".split(' ') {
        let mut claims = claims(json!({}));
        claims[name] = Value::Null;
        assert_eq!(Server::new().accept(&carrying(&KEY.sign(&claims))).options, Options::default(), "{name}");
    }
}

#[test]
fn a_number_where_a_string_belongs_is_read_as_its_digits() {
    let object = KEY.sign(&claims(json!({"client_id": 42, "iss": 42, "state": u64::MAX, "nonce": 7})));
    let request =
        Server::with(json!({"client_id": "42"})).accept(&query(&json!({"client_id": "42", "request": object})));
    assert_eq!(request.options.nonce.as_deref(), Some("7"));
    assert!(url(request.target.success("c")).contains("&state=18446744073709551615&"));
}

#[test]
fn max_age_is_a_number_or_a_string_of_digits() {
    for (value, seconds) in [(json!(0), 0), (json!(300), 300), (json!("300"), 300), (json!("9".repeat(30)), u64::MAX)] {
        assert_eq!(Server::new().accept(&signed(json!({"max_age": value}))).options.max_age, Some(seconds));
    }
    let invalid = [json!(-1), json!("-1"), json!("+1"), json!("1.5"), json!("soon")];
    Server::new().assert_signed(&invalid.map(|value| (json!({"max_age": value}), INVALID_VALUE)));
}

#[test]
fn claims_is_an_object_or_one_in_a_string() {
    Server::new().assert_signed(&[
        (json!({"claims": {"id_token": {"acr": null}}}), ACCEPTED),
        (json!({"claims": r#"{"userinfo": {}}"#}), ACCEPTED),
        (json!({"claims": "[]"}), INVALID_VALUE),
        (json!({"claims": "{"}), INVALID_VALUE),
        (json!({"claims": []}), INVALID_VALUE),
    ]);
}

#[test]
fn the_redirect_uri_matches_exactly() {
    let server = Server::with(json!({"additional_redirect_urls": ["https://shop.example/second"]}));
    server.assert_signed(&[(json!({"redirect_uri": "https://shop.example/second"}), ACCEPTED)]);
    for uri in [
        "https://shop.example/callback/",
        "https://shop.example/callback?next=1",
        "https://shop.example/callback#x",
        "https://shop.example/x/../callback",
        "https://shop.example:443/callback",
        "https://SHOP.example/callback",
        "http://shop.example/callback",
        "https://shop.example/callback ",
    ] {
        // The other fault is one that would be redirected.
        let changes = json!({"redirect_uri": uri, "scope": "unknown"});
        assert_eq!(
            server.outcome(&plain(changes.clone())),
            "page invalid_request redirect_uri redirect_uri_not_registered"
        );
        server.assert_signed(&[(changes, "page invalid_request_object redirect_uri redirect_uri_not_registered")]);
    }
}

#[test]
fn a_fault_in_what_a_verified_request_asks_for_goes_back_to_the_client() {
    let (method, challenge) = (
        "redirect invalid_request pkce unsupported_pkce_method",
        "redirect invalid_request pkce invalid_code_challenge",
    );
    for (changes, expected) in [
        (json!({"scope": "email openid"}), ACCEPTED),
        (json!({"scope": "openid profile"}), "redirect invalid_scope scope scope_not_allowed"),
        (json!({"scope": "OpenID"}), "redirect invalid_scope scope scope_not_allowed"),
        (json!({"prompt": "login consent select_account"}), ACCEPTED),
        (json!({"prompt": "none login"}), "redirect invalid_request parameters invalid_prompt"),
        (json!({"response_mode": "fragment"}), "redirect invalid_request parameters unsupported_response_mode"),
        (json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"}), ACCEPTED),
        (json!({"code_challenge": CHALLENGE, "code_challenge_method": "plain"}), method),
        (json!({"code_challenge": CHALLENGE}), method),
        (json!({"code_challenge": format!("{CHALLENGE}="), "code_challenge_method": "S256"}), challenge),
        (json!({"code_challenge_method": "S256"}), challenge),
    ] {
        assert_eq!(Server::new().outcome(&plain(changes.clone())), expected, "{changes}");
        Server::new().assert_signed(&[(changes, expected)]);
    }
}

#[test]
fn a_plain_request_is_redirected_only_to_a_redirect_uri_that_it_names() {
    for (changes, expected) in [
        (json!({"response_type": "token"}), "redirect unsupported_response_type parameters unsupported_response_type"),
        (json!({"response_type": null}), "redirect invalid_request parameters parameter_missing"),
        (json!({"redirect_uri": null}), "page invalid_request parameters parameter_missing"),
    ] {
        assert_eq!(Server::new().outcome(&plain(changes)), expected);
    }
}

#[test]
fn a_plain_request_without_a_scope_gets_the_default_scopes() {
    assert_eq!(Server::new().accept(&plain(json!({"scope": null}))).scopes, Scopes::parse("openid"));
}

#[test]
fn a_public_client_needs_pkce_inside_its_object() {
    let server = Server::with(json!({"client_authentication_method": "PUBLIC"}));
    let pkce = json!({"code_challenge": CHALLENGE, "code_challenge_method": "S256"});
    assert!(server.accept(&signed(pkce.clone())).code_challenge.is_some());
    for request in [plain(json!({})), signed(json!({})), signed_beside(pkce)] {
        assert_eq!(server.outcome(&request), "redirect invalid_request pkce pkce_required");
    }
}

#[test]
fn an_answer_keeps_the_registered_query_and_adds_state_and_iss() {
    let (uri, tail) = (format!("{CALLBACK}?tenant=a%20b"), "state=x%26code%3D%23&iss=https%3A%2F%2Fid.example%2Foauth");
    let (server, changes) =
        (Server::with(json!({"redirect_url": uri})), json!({"redirect_uri": uri, "state": "x&code=#"}));
    assert_eq!(url(server.accept(&signed(changes.clone())).target.success("c")), format!("{uri}&code=c&{tail}"));

    let refusal = server.examine(&signed(changed(changes, &json!({"scope": "unknown"})))).verdict().unwrap_err();
    let error = url(refusal.response().unwrap());
    assert!(error.starts_with(&format!("{uri}&error=invalid_scope&")), "{error}");
    assert!(error.ends_with(tail), "{error}");
}

#[test]
fn a_plain_request_without_openid_may_leave_out_the_only_redirect_uri() {
    for scope in [json!("email"), json!(null)] {
        let target = Server::new().accept(&plain(json!({"redirect_uri": null, "scope": scope}))).target;
        assert_eq!((target.uri(), target.requested_uri()), (CALLBACK, None));
    }
    let changes = json!({"redirect_uri": null, "scope": "email"});
    let two = Server::with(json!({"additional_redirect_urls": ["https://shop.example/second"]}));
    assert_eq!(two.outcome(&plain(changes.clone())), "page invalid_request parameters parameter_missing");
    Server::new().assert_signed(&[(changes, "page invalid_request_object parameters parameter_missing")]);
}

#[test]
fn offline_access_needs_no_registration_and_is_granted_with_refresh_tokens_only() {
    for (refresh_token_enabled, granted) in [(true, "openid offline_access"), (false, "openid")] {
        let server = Server::with(json!({"refresh_token_enabled": refresh_token_enabled}));
        assert_eq!(server.accept(&signed(json!({"scope": "openid offline_access"}))).scopes.to_string(), granted);
    }
}

#[test]
fn only_a_public_client_may_choose_its_loopback_port() {
    let uri = "http://127.0.0.1:49152/callback";
    let request = plain(json!({"redirect_uri": uri, "code_challenge": CHALLENGE, "code_challenge_method": "S256"}));
    let server = |method| {
        Server::with(json!({"client_authentication_method": method, "redirect_url": "http://127.0.0.1/callback"}))
    };
    assert_eq!(server("PUBLIC").accept(&request).target.uri(), uri);
    assert_eq!(
        server("CLIENT_SECRET_BASIC").outcome(&request),
        "page invalid_request redirect_uri redirect_uri_not_registered"
    );
}
