//! When JAR applies, the client, and the outer parameters.

use super::*;

#[test]
fn require_jar_and_keys_decide_what_is_processed() {
    let forged = plain(json!({"request": STRANGER.sign(&claims(json!({})))}));
    let (bad_signature, no_keys) =
        ("page invalid_request_object signature invalid_signature", "page invalid_request_object key no_keys");
    for (server, expected) in [
        (
            Server::with(json!({"require_jar": true})),
            ["redirect invalid_request format jar_required", ACCEPTED, bad_signature],
        ),
        (Server::new(), [ACCEPTED, ACCEPTED, bad_signature]),
        (Server::with_keys(&[]), [ACCEPTED, no_keys, no_keys]),
    ] {
        assert_eq!([&plain(json!({})), &signed(json!({})), &forged].map(|request| server.outcome(request)), expected);
    }
}

#[test]
fn an_empty_request_parameter_is_a_plain_request() {
    let request = plain(json!({"request": ""}));
    assert!(Server::new().accept(&request).signed.is_none());
    assert_eq!(
        Server::with(json!({"require_jar": true})).outcome(&request),
        "redirect invalid_request format jar_required"
    );
}

#[test]
fn the_client_is_named_known_enabled_and_has_the_code_grant() {
    for (settings, outer, expected) in [
        (json!({}), json!({"client_id": null}), "page invalid_request client client_id_missing"),
        (json!({}), json!({"client_id": "SHOP"}), "page invalid_client client unknown_client"),
        (json!({"enabled": false}), json!({}), "page invalid_client client client_disabled"),
        (
            json!({"grant_types": ["CLIENT_CREDENTIALS"]}),
            json!({}),
            "redirect unauthorized_client client grant_not_allowed",
        ),
    ] {
        let server = Server::with(settings);
        assert_eq!(server.outcome(&plain(outer.clone())), expected);
        assert_eq!(server.outcome(&signed_beside(outer)), expected);
    }
}

#[test]
fn unauthorized_client_is_redirected_only_once_the_request_is_verified() {
    let server = Server::with(json!({"grant_types": ["CLIENT_CREDENTIALS"]}));
    for request in [
        carrying(&STRANGER.sign(&claims(json!({})))),
        signed(json!({"exp": NOW})),
        plain(json!({"redirect_uri": "https://other.example/"})),
    ] {
        assert_eq!(server.outcome(&request), "page unauthorized_client client grant_not_allowed");
    }
}

#[test]
fn an_unknown_parameter_is_ignored_however_often_it_comes() {
    for request in [plain(json!({})), signed(json!({}))] {
        let twice = request.iter().chain([("resource", "https://a.example"), ("resource", "https://b.example")]);
        assert_eq!(Server::new().outcome(&twice.collect()), ACCEPTED);
    }
}

#[test]
fn request_uri_is_not_supported() {
    let (server, uri) = (Server::with(json!({"require_jar": true})), "https://shop.example/object");
    for (request, delivery) in [
        (query(&json!({"client_id": "shop", "request_uri": uri})), "page"),
        (plain(json!({"request_uri": uri})), "redirect"),
        (signed_beside(json!({"request_uri": uri})), "page"),
    ] {
        assert_eq!(
            server.outcome(&request),
            format!("{delivery} request_uri_not_supported format request_uri_not_supported")
        );
    }
}

#[test]
fn a_parameter_sent_twice_is_refused_even_with_the_same_value() {
    for (request, names, delivery) in [
        (plain(json!({})), ["state", "scope"], "redirect"),
        (plain(json!({})), ["client_id", "redirect_uri"], "page"),
        (signed(json!({})), ["client_id", "request"], "page"),
    ] {
        for name in names {
            let twice = request.iter().chain([(name, request.get(name).unwrap())]).collect();
            assert_eq!(
                Server::new().outcome(&twice),
                format!("{delivery} invalid_request format repeated_parameter"),
                "{name}"
            );
        }
    }
}

#[test]
fn the_query_neither_overrides_nor_adds_to_an_object() {
    let outer = json!({
        "redirect_uri": "https://other.example/", "scope": "email", "state": "outer", "nonce": "outer", "prompt": "none",
        "max_age": "0", "login_hint": "outer", "ui_locales": "nl", "response_mode": "form_post", "response_type": "token",
        "code_challenge": CHALLENGE, "code_challenge_method": "S256",
    });
    let (server, bare) = (Server::new(), KEY.sign(&claims(json!({"state": null}))));
    let request = server.accept(&signed_beside(outer.clone()));
    assert_eq!(request.target, server.accept(&signed(json!({}))).target);
    assert_eq!(
        (request.scopes, request.options, request.code_challenge),
        (Scopes::parse("openid"), Options::default(), None)
    );

    let stateless = server.accept(&signed_beside(changed(outer, &json!({"request": bare}))));
    assert_eq!(stateless.target, server.accept(&plain(json!({"state": null}))).target);
}

#[test]
fn the_query_does_not_supply_what_an_object_lacks() {
    for name in ["client_id", "response_type", "redirect_uri", "scope"] {
        let request = plain(json!({"request": KEY.sign(&claims(json!({name: null})))}));
        assert_eq!(
            Server::new().outcome(&request),
            "page invalid_request_object parameters parameter_missing",
            "{name}"
        );
    }
}

/// Base64 skips every fourth length, so the header is padded as well as the payload.
fn object_of_length(length: usize) -> String {
    let sign = |header: usize, payload: usize| {
        KEY.sign_with_header(&json!({"pad": "x".repeat(header)}), &claims(json!({"pad": "x".repeat(payload)})))
    };
    let about = (length - sign(0, 0).len()) * 3 / 4;
    let mut candidates = (0..3).flat_map(|header| (about - 4..about + 2).map(move |payload| sign(header, payload)));
    candidates.find(|object| object.len() == length).unwrap()
}

#[test]
fn an_object_has_at_most_32_kib() {
    let outcome = |length| Server::new().outcome(&carrying(&object_of_length(length)));
    assert_eq!(outcome(32 * 1024), ACCEPTED);
    assert_eq!(outcome(32 * 1024 + 1), "page invalid_request_object format too_large");
}

#[test]
fn a_plain_request_has_at_most_32_kib() {
    let room = 32 * 1024 - plain(json!({})).size() - "nonce".len();
    let outcome = |length| Server::new().outcome(&plain(json!({"nonce": "x".repeat(length)})));
    assert_eq!([outcome(room), outcome(room + 1)], [ACCEPTED, "page invalid_request format too_large"]);
}

#[test]
fn json_nests_at_most_32_levels() {
    // The claims are the first level.
    let nested = |levels| json!({"extra": (1..levels).fold(json!(0), |inner, _| json!([inner]))});
    Server::new()
        .assert_signed(&[(nested(32), ACCEPTED), (nested(33), "page invalid_request_object format malformed")]);
}
