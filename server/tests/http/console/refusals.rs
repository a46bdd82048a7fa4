//! A client's refusals by cause.

use jargate_service::{Retention, Role};

use crate::{
    par::{PAR, assertion},
    support::*,
};

const REFUSALS: &str = "/admin/clients/refusals?id=shop";

/// The HTML of each cause, in the page's order.
async fn groups(console: &mut Browser<'_>) -> Vec<String> {
    let page = console.get(REFUSALS).await;
    let list = between(&page.assert_status(200).body, r#"<ol class="refusals">"#, "</ol>").concat();
    between(&list, "<li>", "</li>").into_iter().map(str::to_owned).collect()
}

fn counts(groups: &[String]) -> Vec<[&str; 2]> {
    groups.iter().map(|it| [between(it, "<h3><code>", "<")[0], between(it, r#"class="count">"#, "<")[0]]).collect()
}

async fn inspect_example(console: &mut Browser<'_>) -> Reply {
    let group = groups(console).await.remove(0);
    console.get(&links(&group, "/admin/inspector")[0]).await
}

#[tokio::test]
async fn authorization_pushed_and_token_requests_are_grouped_by_cause() {
    let server = Server::with_shop(json!({"require_jar": true})).await;
    server.add_client(json!({"client_id": "other", "require_jar": true})).await;
    server.authorize(&plain(json!({"client_id": "other"}))).await;
    server.authorize(&signed(json!({}))).await;
    server.post(TOKEN).form(json!({"client_id": "shop"})).await;
    for _ in 0..2 {
        server.authorize(&signed(json!({"exp": START}))).await;
        server.post(TOKEN).basic("shop", "wrong").form(json!({})).await;
    }
    server.as_shop(PAR, signed(json!({"exp": START}))).await;

    let groups = groups(&mut server.console(Role::Operator).await).await;
    assert_eq!(counts(&groups), [["expired", "3"], ["wrong_secret", "2"], ["wrong_authentication_method", "1"]]);
    assert!(groups[1].contains("Give the client its current secret"), "{}", groups[1]);
}

#[tokio::test]
async fn a_cause_has_its_first_and_last_time_within_seven_days() {
    let server = Server::with_shop(json!({})).await;
    for pause in [DAY, HOUR, 6 * DAY - HOUR, 0] {
        server.authorize(&signed(json!({"exp": START}))).await;
        server.wait(pause);
    }
    let groups = groups(&mut server.console(Role::Operator).await).await;
    assert_eq!(counts(&groups), [["expired", "3"]]);
    let times = between(between(&groups[0], "<dl>", "</dl>")[0], r#"datetime=""#, "\"");
    assert_eq!(times, ["2030-03-18T17:46:40Z", "2030-03-24T17:46:40Z"]);
}

#[tokio::test]
async fn counts_stay_true_when_a_flood_pushes_the_events_out() {
    let server = Server::configured(&|config| config.retention = Retention { days: 30, events: 5 }).await;
    server.add_client(json!({})).await;
    server.post(TOKEN).basic("shop", "wrong").form(json!({})).await;
    server.authorize(&plain(json!({"scope": "unknown"}))).await;
    together((0..20).map(|_| server.authorize(&signed(json!({"exp": START}))))).await;
    server.service.flush_events().await;
    server.service.sweep().await.unwrap();

    let groups = groups(&mut server.console(Role::Operator).await).await;
    assert_eq!(counts(&groups).iter().map(|[_, count]| *count).collect::<Vec<_>>(), ["20", "1", "1"]);
    assert!(groups[1].contains("have removed the last authorization request"), "{}", groups[1]);
}

#[tokio::test]
async fn the_example_of_a_plain_request_opens_in_the_inspector() {
    let server = Server::with_shop(json!({})).await;
    server.authorize(&plain(json!({"redirect_uri": "https://shop.example/old", "client_secret": SECRET}))).await;
    let page = inspect_example(&mut server.console(Role::Operator).await).await;
    assert!(page.body.contains("This request is refused"), "{page:?}");
    assert!(page.body.contains("redirect_uri=https%3A%2F%2Fshop.example%2Fold"), "{page:?}");
    assert!(!page.body.contains(SECRET));
}

#[tokio::test]
async fn the_example_of_an_assertion_opens_in_the_inspector_without_its_signature() {
    let settings = json!({"client_authentication_method": "PRIVATE_KEY_JWT", "public_jwk": OTHER_KEY.pem()});
    let (server, credentials) = (Server::with_shop(settings).await, assertion("1"));
    server.post(TOKEN).form(credentials.clone()).await.assert_status(401);
    let page = inspect_example(&mut server.console(Role::Operator).await).await;
    assert!(page.body.contains("This client assertion is refused"), "{page:?}");
    assert_eq!(page.field("client_id"), "shop");
    assert!(!page.body.contains(text(&credentials["client_assertion"])));
}

#[tokio::test]
async fn a_cause_links_to_its_events() {
    let server = Server::with_shop(json!({})).await;
    for request in [signed(json!({"exp": START})), signed(json!({"exp": START})), plain(json!({"scope": "unknown"}))] {
        server.authorize(&request).await;
    }
    let mut console = server.console(Role::Operator).await;
    let link = links(&groups(&mut console).await[0], "/admin/activity?").remove(0);
    assert!(console.get(&link).await.body.contains("2 events on this page"));
}

#[tokio::test]
async fn requests_for_an_id_that_was_nobodys_are_not_counted() {
    let server = Server::start().await;
    server.authorize(&plain(json!({}))).await.assert_refused("unknown_client");
    let mut console = server.console(Role::Operator).await;
    console.get(REFUSALS).await.assert_status(404);
    server.add_client(json!({})).await;
    assert!(console.get(REFUSALS).await.body.contains("No refusals"));
}

#[tokio::test]
async fn the_settings_point_to_the_refusals_once_there_are_any() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Operator).await;
    assert!(!console.get("/admin/clients/edit?id=shop").await.body.contains("See the causes"));
    server.redeem("unknown").await.assert_status(400);
    assert!(console.get("/admin/clients/edit?id=shop").await.body.contains("1 refusal in the last 7 days"));
}
