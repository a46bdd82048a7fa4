//! Discovery, probes and metrics.

use crate::support::*;

#[tokio::test]
async fn discovery_states_jar_and_advertises_only_endpoints_that_answer() {
    let server = Server::start().await;
    let document = server.discovery().await;
    assert_eq!(server.get("/.well-known/oauth-authorization-server/oauth").await.ok(), document);
    let expected = json!({
        "issuer": ISSUER, "request_parameter_supported": true, "request_uri_parameter_supported": false,
        "request_object_signing_alg_values_supported": ["RS256", "RS384", "RS512", "ES256", "ES384", "ES512", "PS256", "PS384", "PS512"],
        "response_modes_supported": ["query", "form_post", "jwt", "query.jwt", "form_post.jwt"],
        "code_challenge_methods_supported": ["S256"], "authorization_response_iss_parameter_supported": true,
    });
    assert_has(&document, expected);

    let urls =
        document.as_object().unwrap().iter().filter(|(name, _)| name.ends_with("_endpoint") || *name == "jwks_uri");
    assert_eq!(urls.clone().count(), 8);
    for (name, url) in urls {
        assert_ne!(server.get(text(url).strip_prefix(PUBLIC_URL).unwrap()).await.status, 404, "{name}");
    }
}

#[tokio::test]
async fn without_its_database_a_server_is_alive_and_not_ready() {
    let server = Server::start().await;
    server.get("/readyz").await.assert_status(200);
    server.service.close().await.unwrap();
    server.get("/healthz").await.assert_status(200);
    server.get("/readyz").await.assert_status(503);
}

#[tokio::test]
async fn metrics_count_requests_by_outcome_and_hold_no_callers_text() {
    let host = KeyHost::start(&[&KEY]).await;
    let server = Server::with_shop(json!({"jwks_uri": host.uri})).await;
    for request in [signed(json!({})), signed(json!({})), signed(json!({"exp": 0})), json!({"client_id": "stranger"})] {
        server.authorize(&request).await;
    }
    server.redeem("unknown").await;
    server.service.flush_events().await;

    let metrics = server.api("GET", "/metrics").await.body;
    for line in [
        r#"jargate_authorization_requests_total{outcome="accepted",reason="signed"} 2"#,
        r#"jargate_authorization_requests_total{outcome="refused",reason="expired"} 1"#,
        r#"jargate_token_requests_total{outcome="invalid_grant"} 1"#,
        r#"jargate_jwks_fetches_total{outcome="ok"} 1"#,
        "jargate_event_queue_depth 0",
        "jargate_events_written_total 5",
        "jargate_events_dropped_total 0",
    ] {
        assert!(metrics.lines().any(|actual| actual == line), "{line} in {metrics}");
    }
    assert!(!metrics.contains("stranger"));
}
