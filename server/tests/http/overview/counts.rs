//! The overview's counts, chart and checklist, and readiness in the list of clients.

use super::*;

#[tokio::test]
async fn signing_in_leads_to_the_overview() {
    let server = Server::start().await;
    let mut console = server.console(Role::Operator).await;
    assert_eq!(console.sign_in_to_console("Operator", PASSWORD).await.header("location"), "/admin");
    assert!(console.get("/admin").await.body.contains("<title>Overview"));
}

#[tokio::test]
async fn the_list_filters_by_readiness() {
    let server = server_with_every_state().await;
    for (readiness, expected) in [
        ("ready", vec!["ready"]),
        ("plain_traffic", vec!["mixed"]),
        ("no_traffic", vec!["quiet", "tested"]),
        ("keys_failing", vec!["failing"]),
        ("no_keys", vec!["keyless"]),
    ] {
        let page = open(&server, &format!("/admin/clients?readiness={readiness}")).await;
        assert_eq!(linked_clients(&page), expected, "{readiness}");
    }
}

#[tokio::test]
async fn the_list_finds_any_part_of_a_name_or_id_in_any_case() {
    let server = Server::start().await;
    add(&server, "b-1", json!({"name": "Zürich 100%"})).await;
    add(&server, "c-2", json!({"name": "alpha", "public_jwk": null})).await;
    for (filters, expected) in [
        (json!({}), vec!["c-2", "b-1"]),
        (json!({"search": " ÜRI"}), vec!["b-1"]),
        (json!({"search": "%"}), vec!["b-1"]),
        (json!({"search": "-", "jar": "no_keys"}), vec!["c-2"]),
    ] {
        let page = open(&server, &format!("/admin/clients?{}", encode(&filters))).await;
        assert_eq!(linked_clients(&page), expected, "{filters}");
    }
}

#[tokio::test]
async fn the_overview_the_metrics_and_each_clients_page_agree_on_who_is_ready() {
    let server = server_with_every_state().await;
    let overview = open(&server, "/admin").await;
    assert_says(&overview, "Require JAR 1 of 9 Web clients Could require JAR 1 ");
    assert_eq!(linked_clients(overview.split_once("ready-clients").unwrap().1), ["ready"]);
    assert!(server.api("GET", "/metrics").await.body.contains("jargate_clients{readiness=\"ready\"} 1\n"));
    for id in ["disabled", "failing", "keyless", "machine", "mixed", "quiet", "ready", "required", "tested"] {
        let page = open(&server, &format!("/admin/clients/edit?id={id}")).await;
        assert_eq!(page.contains("Ready: 1 signed request"), id == "ready", "{id}");
        assert_eq!(page.contains("name=\"confirm_lockout\""), ["keyless", "mixed"].contains(&id), "{id}");
    }
}

#[tokio::test]
async fn a_client_is_ready_once_its_last_plain_request_is_seven_days_old() {
    let server = Server::with_shop(json!({})).await;
    send_plain(&server, "shop").await;
    for (days, expected) in [(6, "Could require JAR 0 "), (1, "Could require JAR 1 ")] {
        server.wait(days * DAY);
        send_signed(&server, "shop").await;
        assert_says(&open(&server, "/admin").await, expected);
    }
}

#[tokio::test]
async fn a_change_shows_at_once_while_the_clock_stands_still() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Admin).await;
    assert_says(&console.get("/admin").await.body, "Require JAR 0 of 1 ");
    server.change_shop(json!({"require_jar": true})).await;
    assert_says(&console.get("/admin").await.body, "Require JAR 1 of 1 ");
    add(&server, "other", json!({})).await;
    server.api("DELETE", SHOP).await.assert_status(204);
    assert_says(&console.get("/admin").await.body, "Require JAR 0 of 1 ");
}

#[tokio::test]
async fn the_chart_sums_all_clients_by_day() {
    let server = Server::with_shop(json!({})).await;
    add(&server, "other", json!({})).await;
    send_signed(&server, "shop").await;
    server.wait(DAY);
    for id in ["shop", "other"] {
        send_plain(&server, id).await;
    }
    server.authorize(&request_of("other", &OTHER_KEY)).await;
    let page = open(&server, "/admin").await;
    assert!(page.contains("Sunday: 1 signed, 0 plain, 0 refused. Monday: 0 signed, 2 plain, 1 refused\""), "{page}");
    assert_says(&page, "Sunday 17 Mar 1 0 0 Monday 18 Mar 0 2 1");
}

#[tokio::test]
async fn a_client_could_have_a_profile_when_all_its_calls_met_it() {
    let with_key = json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null});
    let server = Server::with_shop(with_key).await;
    assert_says(&open(&server, "/admin").await, "Could have FAPI 2.0 0 ");

    let assertion = json!({"iss": "shop", "sub": "shop", "aud": ISSUER, "exp": START + 60, "jti": "assertion"});
    let proof = json!({"htm": "POST", "htu": format!("{PUBLIC_URL}{TOKEN}"), "iat": START, "jti": "proof"});
    let proof = OTHER_KEY.sign_with_header(&json!({"alg": "ES256", "typ": "dpop+jwt", "jwk": OTHER_KEY.jwk()}), &proof);
    let form = json!({
        "grant_type": "client_credentials", "client_assertion": KEY.sign(&assertion),
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    });
    server.post(TOKEN).header("dpop", &proof).form(form).await.assert_status(200);
    assert_eq!(linked_clients(&open(&server, "/admin/clients?readiness=ready_for_fapi").await), ["shop"]);

    send_signed(&server, "shop").await;
    assert_says(&open(&server, "/admin").await, "Could have FAPI 2.0 0 ");
    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    assert_says(&open(&server, "/admin").await, "Have a FAPI 2.0 profile 1 ");
    assert_eq!(linked_clients(&open(&server, "/admin/clients?profile=FAPI").await), ["shop"]);
}

#[tokio::test]
async fn the_list_shows_the_last_request_of_this_client_and_not_of_a_deleted_one() {
    let server = Server::with_shop(json!({})).await;
    send_plain(&server, "shop").await;
    server.wait(HOUR);
    send_signed(&server, "shop").await;
    assert!(open(&server, "/admin/clients").await.contains("datetime=\"2030-03-17T18:46:40Z\""));

    server.api("DELETE", SHOP).await.assert_status(204);
    server.add_client(json!({})).await;
    assert!(!open(&server, "/admin/clients").await.contains("<time"));
}

#[tokio::test]
async fn a_last_request_that_has_left_the_log_is_a_day_without_a_time() {
    let server = Server::configured(&|config| config.retention.days = 1).await;
    server.add_client(json!({})).await;
    send_plain(&server, "shop").await;
    server.service.flush_events().await;
    server.wait(2 * DAY);
    server.service.sweep().await.unwrap();

    let list = open(&server, "/admin/clients").await;
    assert_says(&list, "17 Mar (UTC)");
    assert!(!list.contains("<time"));
}

#[tokio::test]
async fn the_checklist_follows_a_new_server_to_its_first_signed_sign_in() {
    let server = Server::start().await;
    let done = async || open(&server, "/admin").await.matches("step-done").count();
    assert_eq!(done().await, 1, "the server has a user");
    server.add_client(json!({"public_jwk": null})).await;
    assert_eq!(done().await, 2);
    server.change_shop(json!({"public_jwk": KEY.pem()})).await;
    assert_eq!(done().await, 3);

    server.browser().code(&plain(json!({}))).await;
    send_signed(&server, "shop").await;
    assert_eq!(done().await, 3, "no sign-in was signed");
    server.browser().code(&signed(json!({}))).await;
    assert!(!open(&server, "/admin").await.contains("first-steps"));
}
