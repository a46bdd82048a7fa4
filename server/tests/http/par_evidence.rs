//! What the log, the counters and the inspector say about a pushed request.

use jargate_oauth::Requirement;
use jargate_service::{Event, Evidence, Inspection};

use crate::{par::*, support::*};

async fn latest(server: &Server, event_type: &str) -> Event {
    let events = server.events(event_type).await;
    server.service.event(&server.actor, text(&events[0]["event_identifier"])).await.unwrap()
}

fn failures(report: &Value) -> Vec<&str> {
    each(&report["checks"], "reason").into_iter().filter_map(Value::as_str).collect()
}

#[tokio::test]
async fn the_push_and_its_grant_share_a_transaction_and_both_verify_again() {
    let server = Server::with_shop(json!({})).await;
    let request = push(&server, signed(json!({"exp": START + 5}))).await;
    server.wait(60);
    server.browser().code(&request).await;
    let pushed = latest(&server, "AUTHZ_REQUEST_ACCEPTED").await;
    let granted = latest(&server, "AUTHZ_REQUEST_GRANT_CREATED").await;
    assert_eq!(granted.transaction_id, Some(pushed.event_identifier));
    for event in [pushed, granted] {
        assert!(Evidence::of(&event).unwrap().verify_again().unwrap().accepted);
    }
}

#[tokio::test]
async fn a_pushed_request_is_counted_once_however_often_it_is_opened() {
    let server = Server::with_shop(json!({})).await;
    let request = push(&server, plain(json!({}))).await;
    for request in [&request, &request, &plain(json!({}))] {
        assert!(server.accepts(request).await);
    }
    let calls = server.service.recent_calls(&server.actor, "shop").await.unwrap();
    for (requirement, failing) in
        [(Requirement::PushedRequest, 1), (Requirement::Pkce, 2), (Requirement::PrivateKeyJwt, 1)]
    {
        assert_eq!(calls.checklist([requirement].into()).failing.requests, failing, "{requirement:?}");
    }
    let metrics = server.api("GET", "/metrics").await.body;
    assert!(metrics.contains("jargate_pushed_requests_total{outcome=\"accepted\"} 1"), "{metrics}");
}

#[tokio::test]
async fn neither_the_database_nor_the_page_shows_what_was_pushed() {
    let server = Server::with_shop(json!({})).await;
    let form = plain(json!({"client_secret": SECRET, "nonce": "a-private-nonce"}));
    let request = reference(&server.post(PAR).form(form).await);
    let dump = server.dump().await;
    for hidden in [SECRET, "a-private-nonce", text(&request["request_uri"])] {
        assert!(!dump.contains(hidden), "{hidden}");
    }
    let object = signed(json!({}));
    let page = server.authorize(&push(&server, object.clone()).await).await;
    assert!(!page.field("ticket").contains(text(&object["request"])));
}

#[tokio::test]
async fn the_inspector_explains_a_request_uri_and_spends_nothing() {
    let server = Server::with_shop(json!({"require_par": true})).await;
    let request = push(&server, signed(json!({"nonce": "inner"}))).await;
    let report = server.inspect(&changed(request.clone(), json!({"nonce": "outer"}))).await;
    assert_has(&report, json!({"accepted": true, "ignored_parameters": {"nonce": "outer"}}));
    assert_eq!(report["claims"]["nonce"], "inner");
    let alone = Inspection::of_pasted("", text(&request["request_uri"]));
    assert!(server.service.inspect(&server.actor, alone).await.unwrap().accepted);

    server.browser().code(&request).await;
    assert_eq!(failures(&server.inspect(&request).await), ["request_uri_used"]);
}

#[tokio::test]
async fn the_api_checks_an_object_as_if_it_were_pushed() {
    let (server, object) = (Server::with_shop(json!({"require_par": true})).await, signed(json!({})));
    for (endpoint, expected) in [(json!(null), vec!["par_required"]), (json!("par"), vec![])] {
        let input = changed(object.clone(), json!({"endpoint": endpoint}));
        assert_eq!(failures(&server.api("POST", "/api/v1/inspect").json(input).await.ok()), expected);
    }
}

#[tokio::test]
async fn a_refused_push_opens_in_the_inspector_as_a_push() {
    let server = Server::with_shop(json!({"require_par": true})).await;
    server.as_shop(PAR, plain(json!({"scope": "other"}))).await.assert_status(400);
    let inspection = Inspection::of_event(&latest(&server, "AUTHZ_REQUEST_INVALID").await).unwrap();
    let report = json!(server.service.inspect(&server.actor, inspection).await.unwrap());
    assert_eq!(failures(&report), ["scope_not_allowed"]);
}

#[tokio::test]
async fn an_administrator_can_push_a_test_request_but_only_a_valid_one() {
    let server = Server::with_shop(json!({"require_par": true})).await;
    let [valid, invalid] = [&KEY, &OTHER_KEY].map(|key| key.sign(&claims(json!({}))));
    let request_uri = server.service.push_test_request(server.admin(), "shop", &valid).await.unwrap();
    assert!(server.accepts(&json!({"client_id": "shop", "request_uri": request_uri})).await);
    assert!(server.service.push_test_request(server.admin(), "shop", &invalid).await.is_err());
}
