//! Filters by outcome and reason, and the timeline of a sign-in.

use jargate_service::Role;

use crate::{par::push, support::*};

/// Oldest first: two expired objects, a wrong secret, an accepted request, and its denial.
async fn with_traffic() -> Server {
    let server = Server::with_shop(json!({})).await;
    together([0, 1].map(|_| server.authorize(&signed(json!({"exp": START}))))).await;
    server.post(TOKEN).basic("shop", "wrong").form(json!({})).await;
    server.authorize(&signed(json!({"prompt": "none"}))).await;
    server
}

/// The titles of a list's rows, or of a timeline's steps.
fn titles(page: &Reply) -> Vec<&str> {
    between(&page.assert_status(200).body, r#"class="row-link">"#, "<")
}

/// The timeline that the activity list offers first.
async fn newest_timeline(server: &Server) -> Reply {
    server.service.flush_events().await;
    let mut console = server.console(Role::Operator).await;
    let list = console.get("/admin/activity").await;
    console.get(&links(&list.body, "/admin/activity/timeline")[0]).await
}

#[tokio::test]
async fn the_api_the_list_and_the_export_take_the_same_filters() {
    let server = with_traffic().await;
    let mut console = server.console(Role::Operator).await;
    for (query, reasons) in [
        ("outcome=refused", vec!["invalid_client", "expired", "expired"]),
        ("outcome=DENIED&client_id=shop", vec!["login_required"]),
        ("reason=expired", vec!["expired", "expired"]),
        ("outcome=refused&event_type=TOKEN_REQUEST_INVALID", vec!["invalid_client"]),
        ("outcome=accepted&reason=expired", vec![]),
        ("reason=unheard_of", vec![]),
    ] {
        let found = server.search(query).await.ok();
        assert_eq!(each(&found["result_set"], "reason"), reasons, "{query}");
        assert_eq!(found["pagination"]["total_results"], reasons.len(), "{query}");

        let list = console.get(&format!("/admin/activity?{query}")).await;
        assert_eq!(between(&list.body, r#"<code class="reason">"#, "<"), reasons, "{query}");

        let export = console.get(&links(&list.body, "/admin/activity/export")[0]).await;
        let exported: Value = export.body.lines().map(|line| line.parse::<Value>().unwrap()).collect();
        assert_eq!(exported, found["result_set"], "{query}");
    }
}

#[tokio::test]
async fn an_unknown_outcome_is_answered_with_those_that_exist() {
    let error = Server::start().await.search("outcome=failed").await.assert_error(400, "invalid_request").json();
    assert!(text(&error["details"]["outcome"]).contains("accepted, granted, refused"), "{error}");
}

#[tokio::test]
async fn the_reason_filter_offers_the_reasons_in_the_log_and_the_one_that_is_set() {
    let server = with_traffic().await;
    server.service.flush_events().await;
    let page = server.console(Role::Operator).await.get("/admin/activity?reason=%3Cb%3E").await;
    let options = between(between(&page.body, r#"name="reason""#, "</select>")[0], r#"value=""#, "\"");
    assert_eq!(options, ["", "expired", "invalid_client", "login_required", "&lt;b&gt;"]);
}

#[tokio::test]
async fn a_timeline_has_each_step_and_the_time_between_them() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&push(&server, signed(json!({}))).await).await;
    server.wait(10);
    browser.submit(&sign_in, json!({"username": "alice", "password": "wrong"})).await;
    server.wait(20);
    let consent = browser.sign_in(&sign_in).await;
    server.wait(300);
    let code = browser.allow(&consent).await.callback()["code"].take();
    server.wait(2);
    server.redeem(text(&code)).await.ok();

    let page = newest_timeline(&server).await;
    let steps = [
        "Request accepted",
        "User sign-in failed",
        "User signed in",
        "Consent given",
        "Grant created",
        "Tokens issued",
    ];
    assert_eq!(titles(&page), steps);
    let gaps = between(&page.body, r#"class="gap">"#, " later");
    assert_eq!(gaps, ["10 seconds", "20 seconds", "5 minutes", "2.0 seconds"]);
}

#[tokio::test]
async fn a_timeline_ends_with_a_denial() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&plain(json!({}))).await;
    let consent = browser.sign_in(&sign_in).await;
    browser.submit(&consent, json!({"decision": "deny"})).await;
    assert_eq!(titles(&newest_timeline(&server).await), ["Request accepted", "User signed in", "Request denied"]);
}

#[tokio::test]
async fn a_timeline_says_which_steps_were_not_needed_and_which_is_missing() {
    let server = Server::with_shop(json!({})).await;
    let mut browser = server.browser();
    browser.tokens(&plain(json!({}))).await;
    browser.code(&plain(json!({}))).await;
    let page = newest_timeline(&server).await;
    assert_eq!(titles(&page), ["Request accepted", "Grant created"]);
    for sentence in ["already had a session", "Consent was given earlier", "no tokens for this code"] {
        assert!(page.body.contains(sentence), "{sentence}");
    }
}

#[tokio::test]
async fn a_refused_code_or_refresh_token_is_a_step_of_its_sign_in() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true, "consent_disabled": true})).await;
    let code = server.browser().code(&plain(json!({}))).await;
    server.as_shop(TOKEN, redeeming(&code, json!({"code_verifier": "unexpected"}))).await.assert_status(400);
    let token = server.redeem(&code).await.ok()["refresh_token"].take();
    let too_much = json!({"grant_type": "refresh_token", "refresh_token": token, "scope": "email"});
    server.as_shop(TOKEN, too_much).await.assert_status(400);
    let page = newest_timeline(&server).await;
    assert_eq!(
        titles(&page)[2..],
        ["Grant created", "Token request refused", "Tokens issued", "Token request refused"]
    );
}

#[tokio::test]
async fn a_long_timeline_says_where_it_stops() {
    let server = Server::with_shop(json!({"refresh_token_enabled": true})).await;
    let mut tokens = server.browser().tokens(&plain(json!({}))).await;
    for _ in 0..47 {
        tokens = server.refresh(&tokens).await.ok();
    }
    assert!(newest_timeline(&server).await.body.contains("These are the first 50 events"));
}

#[tokio::test]
async fn without_scripts_a_time_says_that_it_is_in_utc() {
    let server = with_traffic().await;
    let event = server.events("AUTHZ_REQUEST_INVALID").await[0]["event_identifier"].take();
    let page = server.console(Role::Operator).await.get(&format!("/admin/activity/{}", text(&event))).await;
    let times: Vec<_> = between(&page.body, "<time ", "</time>").iter().flat_map(|it| it.rsplit('>').next()).collect();
    assert_eq!(times, ["2030-03-17 17:46:40 UTC", "17 Mar 2030, 17:46:40 UTC"]);
}
