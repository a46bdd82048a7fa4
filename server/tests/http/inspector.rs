//! The inspector's API.

use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use tokio::runtime::Runtime;

use crate::support::*;

const INSPECT: &str = "/api/v1/inspect";

fn first_reason(report: &Value) -> Option<&str> {
    each(&report["checks"], "reason").into_iter().find_map(Value::as_str)
}

#[tokio::test]
async fn a_url_or_an_object_with_its_client_gives_the_same_report() {
    let (server, request) = (Server::with_shop(json!({})).await, signed(json!({"exp": START})));
    let report = server.api("POST", INSPECT).json(request.clone()).await.ok();
    assert_eq!(report, server.inspect(&request).await);
    assert_eq!(report["accepted"], false);
    assert_has(&report["checks"][6], json!({"id": "expiry", "status": "failed"}));
    assert!(each(&report["checks"], "detail").iter().all(|detail| !text(detail).is_empty()));

    for body in [json!({}), json!({"client_id": "shop"}), json!({"url": "a", "request": "b"}), json!({"uri": "a"})] {
        server.api("POST", INSPECT).json(body).await.assert_error(400, "invalid_request");
    }
}

#[tokio::test]
async fn inspecting_spends_nothing_and_sees_what_was_spent() {
    let server = Server::with_shop(json!({"jar_strict": true})).await;
    let (request, before) = (signed(json!({"jti": "1", "nbf": START, "exp": START + 60})), server.dump().await);
    assert_eq!(server.inspect(&request).await["accepted"], true);
    server.assert_unchanged(&before).await;
    server.browser().code(&request).await;
    assert_eq!(first_reason(&server.inspect(&request).await), Some("replayed"));
}

/// A good request for one of the clients, with a few things changed.
fn request() -> impl Strategy<Value = Value> {
    let names =
        "iss aud exp nbf jti client_id response_type redirect_uri scope state max_age code_challenge request_uri";
    let name = || select(names.split(' ').collect::<Vec<_>>());
    let word = || {
        prop_oneof![select(vec!["shop", "code", "email", "", ISSUER, CALLBACK]).prop_map(String::from), "[ -~é]{1,8}"]
    };
    let value =
        prop_oneof![word().prop_map(Value::from), (START - 99..START + 99).prop_map(Value::from), Just(json!([]))];
    let client_id = select(vec!["shop", "shop", "required", "strict", "keyless", "unknown"]);
    (client_id, 0..5, vec((name(), value), 0..2), vec((name(), word()), 0..2)).prop_map(|(id, form, inner, outer)| {
        let own = json!({"client_id": id, "iss": id, "nbf": START, "exp": START + 60, "jti": "1"});
        let changes = changed(own, inner.into_iter().collect());
        let request = match form {
            0 => plain(json!({})),
            1 => signed_by(&OTHER_KEY, changes),
            _ => signed(changes),
        };
        changed(changed(request, json!({"client_id": id})), outer.into_iter().collect())
    })
}

#[test]
fn the_inspector_and_the_endpoint_always_agree() {
    let runtime = Runtime::new().unwrap();
    let server = runtime.block_on(async {
        let server = Server::with_shop(json!({})).await;
        server.add_client(json!({"client_id": "required", "require_jar": true})).await;
        server.add_client(json!({"client_id": "strict", "jar_strict": true})).await;
        server.add_client(json!({"client_id": "keyless", "public_jwk": null})).await;
        server
    });
    let seeded =
        ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(9101), failure_persistence: None, ..Default::default() };
    proptest!(seeded, |(request in request())| {
        let (report, reply) = runtime.block_on(async { (server.inspect(&request).await, server.authorize(&request).await) });
        prop_assert_eq!(&report["accepted"], reply.asks_to_sign_in());
        match first_reason(&report) {
            None => prop_assert_eq!(reply.status, 200),
            Some(_) if reply.status == 303 => prop_assert_eq!(&reply.callback()["error"], &report["error"]),
            Some(reason) => [reason, text(&report["error"])].into_iter().for_each(|code| reply.assert_refused(code)),
        }
    });
    // Its connections can only be closed inside the runtime.
    runtime.block_on(async { drop(server) });
}
