//! Requiring JAR for many clients, after a preview.

use super::*;

const ALL: &str = "/admin/clients/require-jar?all=true";

/// The value of each check box of a preview, or of each that is ticked.
fn boxes(page: &str, only_ticked: bool) -> Vec<&str> {
    let inputs = page.split("<input").skip(1).filter_map(|input| input.split('>').next());
    let wanted =
        inputs.filter(|input| input.contains("name=\"approved\"") && (!only_ticked || input.contains(" checked")));
    wanted.filter_map(|input| input.split_once(" value=\"")?.1.split('"').next()).collect()
}

async fn apply(console: &Browser<'_>, address: &str, approved: &[&str]) -> Reply {
    let body = approved.iter().map(|value| format!("approved={value}")).collect::<Vec<_>>().join("&");
    console.call("POST", address).body("application/x-www-form-urlencoded", body).await
}

async fn requiring_jar(server: &Server) -> Vec<String> {
    let clients = server.service.clients(&server.actor, 0, 1000).await.unwrap();
    clients.into_iter().filter(|client| client.require_jar).map(|client| client.client_id).collect()
}

/// The clients `a` and `b`, which are ready.
async fn two_ready_clients() -> Server {
    let server = Server::start().await;
    for id in ["a", "b"] {
        add(&server, id, json!({})).await;
        send_signed(&server, id).await;
    }
    server
}

#[tokio::test]
async fn the_preview_names_who_would_be_refused_or_cannot_require_jar_and_why() {
    let server = server_with_every_state().await;
    let page = open(&server, ALL).await;
    let sections: Vec<_> = page.split("<section").skip(1).map(linked_clients).collect();
    let expected: [&[&str]; 4] =
        [&["failing", "mixed"], &["keyless", "machine"], &["disabled", "quiet", "tested"], &["ready"]];
    assert_eq!(sections, expected);
    for reason in [
        "failing Its JWKS URI fails",
        "mixed 1 plain request in the last 7 days would have been refused",
        "keyless Require JAR needs a key source",
        "machine Require JAR needs the authorization code grant",
    ] {
        assert_says(&page, reason);
    }
}

#[tokio::test]
async fn those_that_would_be_refused_are_left_out_unless_they_are_ticked() {
    let server = server_with_every_state().await;
    let mut console = server.console(Role::Admin).await;
    apply(&console, ALL, &boxes(&console.clone().get(ALL).await.body, true)).await.assert_status(303);
    assert_eq!(requiring_jar(&server).await, ["disabled", "quiet", "ready", "required", "tested"]);

    let address = "/admin/clients/require-jar?id=mixed";
    let page = console.get(address).await.body;
    send_plain(&server, "mixed").await;
    apply(&console, address, &boxes(&page, false)).await.assert_status(303);
    assert!(!server.accepts(&plain(json!({"client_id": "mixed"}))).await);
}

#[tokio::test]
async fn each_client_has_its_event_and_nothing_else_about_it_changes() {
    let server = two_ready_clients().await;
    let (mut console, a) = (server.console(Role::Admin).await, format!("{CLIENTS}/a"));
    let (mut expected, page) = (server.api("GET", &a).await.ok(), console.get(ALL).await.body);
    apply(&console, ALL, &boxes(&page, true)).await.assert_status(303);

    expected["require_jar"] = json!(true);
    assert_eq!(server.api("GET", &a).await.ok(), expected);
    server.post(TOKEN).basic("a", SECRET).form(json!({"grant_type": "client_credentials"})).await.assert_status(200);
    let events = server.events("ADMIN_CLIENT_UPDATED").await;
    assert_eq!(each(&events, "client_id"), ["b", "a"]);
    assert_eq!(each(&events, "event_agent_user"), ["Admin", "Admin"]);
    assert!(events[0]["details"].to_string().contains("require_jar"), "{events}");
}

#[tokio::test]
async fn plain_traffic_since_the_preview_stops_the_roll_out() {
    let server = two_ready_clients().await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(ALL).await.body;
    send_plain(&server, "b").await;

    let again = apply(&console, ALL, &boxes(&page, true)).await;
    assert_says(&again.assert_status(409).body, "readiness of 'b' changed");
    assert_eq!(requiring_jar(&server).await, [] as [&str; 0]);
    apply(&console, ALL, &boxes(&again.body, true)).await.assert_status(303);
    assert_eq!(requiring_jar(&server).await, ["a"]);
}

#[tokio::test]
async fn a_client_that_was_changed_or_deleted_since_the_preview_stops_the_roll_out() {
    for (method, body) in [("PATCH", json!({"public_jwk": OTHER_KEY.pem()})), ("DELETE", json!({}))] {
        let server = two_ready_clients().await;
        let mut console = server.console(Role::Admin).await;
        let page = console.get(ALL).await.body;
        server.api(method, &format!("{CLIENTS}/b")).json(body).await.assert_status(204);

        let again = apply(&console, ALL, &boxes(&page, true)).await;
        assert_eq!(boxes(&again.assert_status(409).body, true), boxes(&page, true)[..1], "{method}");
        assert_eq!(requiring_jar(&server).await, [] as [&str; 0], "{method}");
    }
}

#[tokio::test]
async fn a_client_that_came_to_match_since_the_preview_is_not_changed() {
    let server = two_ready_clients().await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(ALL).await.body;
    add(&server, "c", json!({})).await;
    apply(&console, ALL, &boxes(&page, true)).await.assert_status(303);
    assert_eq!(requiring_jar(&server).await, ["a", "b"]);
}

#[tokio::test]
async fn an_approval_does_not_get_a_client_past_validation() {
    let server = Server::with_shop(json!({"public_jwk": null})).await;
    let revision = server.service.client(&server.actor, "shop").await.unwrap().revision;
    let reply = apply(&server.console(Role::Admin).await, ALL, &[&format!("{revision}.no_keys.c2hvcA")]).await;
    assert_says(&reply.assert_status(400).body, "'shop' cannot require JAR");
}

#[tokio::test]
async fn ticking_none_is_an_error_and_an_operator_is_offered_nothing() {
    let server = two_ready_clients().await;
    apply(&server.console(Role::Admin).await, ALL, &[]).await.assert_status(400);
    let mut operator = server.console(Role::Operator).await;
    for address in ["/admin", "/admin/clients"] {
        assert!(!operator.get(address).await.body.contains("require-jar"), "{address}");
    }
}

#[tokio::test]
async fn all_that_match_a_filter_are_changed_250_at_a_time() {
    let server = Server::start().await;
    let client = |id: String| shop(json!({"client_id": id, "name": id}));
    let ids = (0..251).map(|number| format!("partner-{number:03}")).chain(["other".to_owned()]);
    let file = json!({"web_clients": ids.map(client).collect::<Vec<_>>()});
    server.api("POST", "/api/v1/configuration/apply").json(file).await.assert_status(200);

    let (mut console, address) = (server.console(Role::Admin).await, format!("{ALL}&search=partner"));
    for expected in [250, 251] {
        let page = console.get(&address).await.body;
        apply(&console, &address, &boxes(&page, true)).await.assert_status(303);
        assert_eq!(requiring_jar(&server).await.len(), expected);
    }
    assert_says(&console.get(&address).await.body, "No Web clients to change");
}
