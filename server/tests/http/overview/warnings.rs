//! What needs attention, on the overview and in the metrics.

use std::process::Command;

use jargate_jose::{read_keys, write_keys};
use jargate_service::ClientKind;

use super::*;

/// The metrics' warnings that are not 0, as `kind count`.
async fn alerts(server: &Server) -> Vec<String> {
    let metrics = server.api("GET", "/metrics").await.assert_status(200).body.clone();
    let series = metrics.lines().filter_map(|line| line.strip_prefix("jargate_client_warnings{kind=\""));
    series.filter(|series| !series.ends_with(" 0")).map(|series| series.replace("\"}", "")).collect()
}

/// Asserts that one client has this warning, and that the overview says `sentence` and links to `fix`.
async fn assert_warns(server: &Server, kind: &str, sentence: &str, fix: &str) {
    let page = open(server, "/admin").await;
    assert_says(&page, sentence);
    assert!(page.contains(&format!("href=\"{fix}\"")), "{fix} in {page}");
    assert_eq!(alerts(server).await, [format!("{kind} 1")]);
}

async fn assert_all_clear(server: &Server) {
    assert_says(&open(server, "/admin").await, "Nothing needs attention");
    assert_eq!(alerts(server).await, [] as [&str; 0]);
}

const KEYS_OF_SHOP: &str = "/admin/clients/edit?id=shop#key_source";

/// A new certificate in PEM. The server's clock is moved to `days` before its end.
fn certificate_ending_in(server: &Server, days: i64) -> String {
    let request =
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout /dev/null -subj /CN=shop -days 90";
    let pem = String::from_utf8(Command::new("openssl").args(request.split(' ')).output().unwrap().stdout).unwrap();
    let end = read_keys(pem.as_bytes()).unwrap()[0].certificate().unwrap().not_after;
    server.wait(end.as_second() - days * DAY - server.service.now().as_second());
    pem
}

#[tokio::test]
async fn a_jwks_uri_needs_attention_until_a_fetch_works() {
    let host = KeyHost::start(&[&KEY]).await;
    let server = Server::with_shop(json!({"jwks_uri": host.uri})).await;
    assert_all_clear(&server).await;
    host.answer(500, "");
    fetch_now(&server, "shop", &host).await;
    assert_warns(&server, "jwks_uri_failing", "JWKS URI failing The Shop", KEYS_OF_SHOP).await;

    host.publish(&[&KEY]);
    server.service.fetch_jwks(server.admin(), Some("shop"), &host.uri).await.unwrap();
    assert_eq!(alerts(&server).await, [] as [&str; 0], "without the clock moving");
}

#[tokio::test]
async fn an_uploaded_certificate_needs_attention_from_30_days_before_its_end_until_it_is_replaced() {
    let server = Server::start().await;
    let certificate = certificate_ending_in(&server, 31);
    server.add_client(json!({"public_jwk": certificate})).await;
    assert_all_clear(&server).await;
    server.wait(DAY);
    assert_warns(&server, "certificate_expiring", "in 29 days", KEYS_OF_SHOP).await;
    server.wait(30 * DAY);
    assert_warns(&server, "certificate_expired", "Certificate expired The Shop", KEYS_OF_SHOP).await;
    server.change_shop(json!({"public_jwk": KEY.pem()})).await;
    assert_all_clear(&server).await;
}

#[tokio::test]
async fn a_certificate_in_a_key_set_needs_attention_unless_its_client_is_disabled() {
    let (server, host) = (Server::start().await, KeyHost::start(&[]).await);
    host.answer(200, write_keys(&read_keys(certificate_ending_in(&server, 10).as_bytes()).unwrap()));
    server.add_client(json!({"jwks_uri": host.uri})).await;
    fetch_now(&server, "shop", &host).await;
    assert_warns(&server, "certificate_expiring", "in 9 days", KEYS_OF_SHOP).await;
    server.change_shop(json!({"enabled": false})).await;
    assert_all_clear(&server).await;
}

#[tokio::test]
async fn an_overlap_needs_attention_in_its_last_week() {
    for kind in [ClientKind::Web, ClientKind::Api] {
        let server = Server::with_shop(json!({})).await;
        let script = server.service.create_api_client(server.admin(), "Script", Role::Operator).await.unwrap();
        let (id, fix) = match kind {
            ClientKind::Web => ("shop", "/admin/clients/secret?id=shop".to_owned()),
            ClientKind::Api => {
                (script.client_id.as_str(), format!("/admin/api-clients/secret?id={}", script.client_id))
            }
        };
        let secrets = server.service.client_secrets();
        secrets.rotate(server.admin(), kind, id, 10 * 86_400, None).await.unwrap();
        assert_all_clear(&server).await;
        server.wait(4 * DAY);
        assert_warns(&server, "secret_overlap_ending", "previous secret stops working in 5 days", &fix).await;
        secrets.end_overlap(server.admin(), kind, id, None).await.unwrap();
        assert_all_clear(&server).await;
    }
}

async fn refuse(server: &Server, times: usize) {
    for _ in 0..times {
        assert!(!server.accepts(&request_of("shop", &OTHER_KEY)).await);
    }
}

#[tokio::test]
async fn a_jump_in_refusals_needs_attention_until_they_stop_and_a_request_is_accepted() {
    let server = Server::with_shop(json!({})).await;
    refuse(&server, 9).await;
    assert_all_clear(&server).await;
    refuse(&server, 1).await;
    let (sentence, fix) = ("10 refused requests since yesterday, after 0", "/admin/clients/refusals?id=shop");
    assert_warns(&server, "refusals_jumped", sentence, fix).await;
    server.wait(DAY);
    assert_warns(&server, "refusals_jumped", sentence, fix).await;
    send_signed(&server, "shop").await;
    assert_all_clear(&server).await;
}

#[tokio::test]
async fn the_usual_number_of_refusals_is_no_jump() {
    let server = Server::with_shop(json!({})).await;
    for _ in 0..4 {
        server.wait(DAY);
        refuse(&server, 10).await;
    }
    assert_all_clear(&server).await;
}

#[tokio::test]
async fn the_overview_shows_three_of_a_kind_and_links_to_all() {
    let server = Server::start().await;
    let certificate = certificate_ending_in(&server, 10);
    for id in ["a", "b", "c", "d", "e"] {
        add(&server, id, json!({"public_jwk": certificate})).await;
    }
    let page = open(&server, "/admin").await;
    assert_eq!(linked_clients(&page), ["a", "b", "c"]);
    assert_says(&page, "Certificate expiring: show all 5");
    let all = open(&server, "/admin/attention?kind=certificate_expiring").await;
    assert_eq!(linked_clients(&all), ["a", "b", "c", "d", "e"]);
}

#[tokio::test]
async fn without_its_database_a_server_gives_the_warnings_that_it_last_saw() {
    let server = Server::with_shop(json!({})).await;
    server.service.client_secrets().rotate(server.admin(), ClientKind::Web, "shop", 3600, None).await.unwrap();
    assert_eq!(alerts(&server).await, ["secret_overlap_ending 1"]);
    server.service.close().await.unwrap();
    server.wait(60);
    assert_eq!(alerts(&server).await, ["secret_overlap_ending 1"]);
}
