//! What holds for any input.

use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use super::*;

const NAMES: &str = "client_id response_type redirect_uri scope state nonce prompt max_age claims response_mode \
                     code_challenge code_challenge_method request request_uri iss aud exp nbf iat jti";

fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(9101), failure_persistence: None, ..Default::default() }
}

fn name() -> impl Strategy<Value = &'static str> {
    select(NAMES.split(' ').collect::<Vec<_>>())
}

fn word() -> impl Strategy<Value = String> {
    let likely =
        select(vec!["shop", "code", "openid", "none", "form_post", "S256", "0", "", CALLBACK, CHALLENGE, ISSUER]);
    prop_oneof![likely.prop_map(str::to_owned), "(?s).{0,12}"]
}

fn value() -> impl Strategy<Value = Value> {
    prop_oneof![
        3 => word().prop_map(Value::from),
        1 => (NOW - 100..NOW + 4000).prop_map(Value::from),
        1 => any::<f64>().prop_map(Value::from),
        1 => vec(word(), 0..3).prop_map(Value::from),
        1 => select(vec![json!(null), json!(true), json!({}), json!(i64::MIN), json!(u64::MAX), json!(f64::MAX)]),
    ]
}

/// A good request with a few things changed, as wholly random ones would all fail the first check.
fn request() -> impl Strategy<Value = Parameters> {
    let outer = vec((name(), word()), 0..2);
    (vec((name(), value()), 0..3), outer, 0..4).prop_map(|(inner, outer, form)| {
        let claims = claims(changed(json!({"nbf": NOW, "jti": "1"}), &inner.into_iter().collect()));
        let base = match form {
            0 => plain(json!({})),
            1 => carrying(&STRANGER.sign(&claims)),
            _ => carrying(&KEY.sign(&claims)),
        };
        base.iter().map(|(name, value)| (name, value.to_owned())).chain(outer).collect()
    })
}

fn settings() -> impl Strategy<Value = Value> {
    select(vec![
        json!({}),
        json!({"require_jar": true}),
        json!({"jar_strict": true}),
        json!({"jar_allow_missing_audience": true}),
        json!({"client_authentication_method": "PUBLIC"}),
    ])
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes_are_parameters_that_survive_a_ticket(bytes in prop_oneof![
        any::<Vec<u8>>(),
        "([a-c]|request|[=&+;]|%[0-9a-f]{0,2}){0,30}".prop_map(String::into_bytes),
    ]) {
        let parameters = Parameters::parse(&bytes);
        prop_assert_eq!(&parameters, &form_urlencoded::parse(&bytes).collect());
        let request = parameters.get("request").map(|request| ("request", request));
        let again: Parameters = Parameters::parse(parameters.query_beside_object().as_bytes()).iter().chain(request).collect();
        prop_assert!(again.iter().eq(parameters.iter().filter(|(name, _)| parameters.takes_effect(name))));
        prop_assert!(parameters.iter().all(|(_, value)| !value.is_empty()));
        prop_assert!(!Server::new().report(&parameters).accepted);
    }

    #[test]
    fn no_altered_object_is_accepted(at: Index, removed in 0..3_usize, inserted in "[A-Za-z0-9_.= -]{0,2}|.") {
        let original = KEY.sign(&claims(json!({})));
        let (start, mut altered) = (at.index(original.len()), original.clone());
        altered.replace_range(start..original.len().min(start + removed), &inserted);
        let outcome = Server::new().outcome(&plain(json!({"request": altered})));
        let expected = if altered == original { ACCEPTED } else { "page invalid_request_object" };
        prop_assert!(outcome.starts_with(expected), "{outcome}");
    }

    #[test]
    fn the_report_and_the_verdict_agree(request in request(), settings in settings()) {
        let server = Server::with(settings);
        let report = server.report(&request);
        let failed = report.checks.iter().find(|check| check.status == CheckStatus::Failed);
        let refusal = server.examine(&request).verdict().err();
        prop_assert_eq!(report.accepted, refusal.is_none());
        prop_assert_eq!(report.error, refusal.as_ref().map(|refusal| refusal.error.into()));
        prop_assert_eq!(failed.map(|it| (it.id, it.reason)), refusal.map(|it| (it.check, Some(it.fault.reason()))));
    }

    #[test]
    fn the_browser_leaves_only_after_the_signature_and_the_redirect_uri_passed(request in request(), settings in settings()) {
        let server = Server::with(settings);
        if !server.outcome(&request).starts_with("page") {
            let report = server.report(&request);
            let passed = |id| check(&report, id).status == CheckStatus::Passed;
            prop_assert!(passed(Check::Client));
            prop_assert!(passed(Check::RedirectUri));
            prop_assert_eq!(passed(Check::Signature), request.get("request").is_some());
        }
    }
}
