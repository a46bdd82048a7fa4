//! What holds for every request: limits, its id, headers and cookies.

use std::collections::BTreeSet;

use jargate_service::Role;

use crate::support::*;

#[tokio::test]
async fn a_body_has_at_most_256_kib() {
    let server = Server::with_shop(json!({})).await;
    let form = |start: &str, length: usize| format!("{start}&pad={}", "x".repeat(length - start.len() - 5));
    for (path, start, status) in [
        (TOKEN, "grant_type=client_credentials".to_owned(), 200),
        ("/oauth/v1/authorize", encode(&signed(json!({}))), 200),
        ("/admin/sign-in", "username=nobody".to_owned(), 400),
    ] {
        for (length, status) in [(256 * 1024, status), (256 * 1024 + 1, 413)] {
            let call = server.browser().call("POST", path).basic("shop", SECRET);
            call.body("application/x-www-form-urlencoded", form(&start, length)).await.assert_status(status);
        }
    }
    for (length, status) in [(256 * 1024, 204), (256 * 1024 + 1, 413)] {
        server.api("PATCH", SHOP).body("application/json", " ".repeat(length - 2) + "{}").await.assert_status(status);
    }
}

#[tokio::test]
async fn an_upload_has_at_most_8_mib() {
    let server = Server::start().await;
    let console = server.console(Role::Admin).await;
    let start = "--b\r\nContent-Disposition: form-data; name=\"filler\"\r\n\r\n";
    let end = "\r\n--b--\r\n";
    let upload = |length: usize| {
        let form = [start, &"x".repeat(length - start.len() - end.len()), end].concat();
        console.call("POST", "/admin/clients/new").body("multipart/form-data; boundary=b", form)
    };
    assert_eq!(upload(8 * 1024 * 1024).await.assert_status(400).field("client_id"), "");
    let error = upload(8 * 1024 * 1024 + 1).await.assert_status(413).json();
    assert_eq!(error["error_description"], "The request's body is larger than 8 MiB");
}

#[tokio::test]
async fn every_response_has_a_new_request_id_whatever_the_caller_sent() {
    let server = Server::start().await;
    let too_large = server.post(TOKEN).body("text/plain", "x".repeat(256 * 1024 + 1));
    let pages = ["/", "/healthz", "/healthz", "/nothing", "/assets/nothing", "/admin/sign-in", CLIENTS, TOKEN];
    let calls = pages.map(|path| server.get(path)).into_iter().chain([too_large, server.call("OPTIONS", TOKEN)]);
    let replies = together(calls.map(|call| call.header("x-request-id", "0123456789abcdef"))).await;
    let ids: BTreeSet<&str> = replies.iter().map(|reply| reply.header("x-request-id")).collect();
    assert_eq!(ids.len(), replies.len(), "{ids:?}");
    assert_eq!(ids.iter().find(|id| id.len() != 16), None);
    assert!(!ids.contains("0123456789abcdef"));
}

#[tokio::test]
async fn a_5xx_page_shows_the_request_id() {
    let server = Server::with_shop(json!({})).await;
    let (mut browser, mut console) = (server.browser(), server.console(Role::Admin).await);
    let sign_in = browser.authorize(&signed(json!({}))).await;
    server.service.close().await.unwrap();
    for page in [
        browser.sign_in(&sign_in).await,
        console.get("/admin/clients").await,
        browser.sign_in_to_console("root", PASSWORD).await,
    ] {
        let id = page.assert_status(503).header("x-request-id");
        assert!(page.body.contains(&format!("<code>{id}</code>")), "{page:?}");
    }
}

#[tokio::test]
async fn no_response_can_be_framed_sniffed_or_cached() {
    let server = Server::with_shop(json!({})).await;
    let console = server.console(Role::Admin).await;
    for reply in together([
        server.authorize(&signed(json!({}))),
        server.authorize(&json!({})),
        server.authorize(&plain(json!({"prompt": "none"}))),
        server.get("/admin/sign-in"),
        console.call("GET", "/admin/clients"),
        server.api("GET", CLIENTS),
        server.post(TOKEN),
        server.get("/nothing"),
    ])
    .await
    {
        let policy = reply.header("content-security-policy");
        assert!(policy.contains("default-src 'none'"), "{reply:?}");
        assert!(policy.contains("frame-ancestors 'none'"), "{reply:?}");
        assert!(!policy.contains("'unsafe-"), "{policy}");
        let names = ["x-content-type-options", "cache-control", "referrer-policy", "strict-transport-security"];
        assert_eq!(names.map(|name| reply.header(name)), ["nosniff", "no-store", "same-origin", ""]);
    }
}

#[tokio::test]
async fn cookies_are_secure_and_hsts_is_sent_under_an_https_public_url_only() {
    for (server, is_https) in [(Server::start().await, false), (Server::secure().await, true)] {
        server.add_client(json!({})).await;
        server.service.create_administrator(server.admin(), "root", PASSWORD, Role::Admin).await.unwrap();
        let mut browser = server.browser();
        let sign_in = browser.authorize(&plain(json!({}))).await;
        let consent = browser.sign_in(&sign_in).await;
        for reply in [sign_in, consent, browser.sign_in_to_console("root", PASSWORD).await] {
            let attributes: Vec<&str> = reply.cookies().next().unwrap().split("; ").collect();
            assert!(attributes.contains(&"HttpOnly"), "{attributes:?}");
            assert_eq!(attributes.contains(&"Secure"), is_https, "{attributes:?}");
            assert_eq!(attributes[0].starts_with("__Host-"), is_https, "{attributes:?}");
            assert_eq!(attributes.contains(&"Path=/"), is_https, "{attributes:?}");
            assert_eq!(reply.header("strict-transport-security").starts_with("max-age="), is_https);
        }
        assert!(browser.is_signed_in().await);
        assert!(browser.is_in_console().await);
        let signed_out = browser.post("/admin/sign-out", json!({})).await;
        let are_secure: Vec<bool> = signed_out.cookies().map(|cookie| cookie.ends_with("; Secure")).collect();
        assert_eq!(are_secure, [is_https; 2], "the session's removal and the message that follows it");
    }
}

#[tokio::test]
async fn the_host_header_changes_nothing() {
    let server = Server::with_shop(json!({})).await;
    let with_other_host = |call: Call| {
        call.header("host", "other.example")
            .header("x-forwarded-host", "other.example")
            .header("x-forwarded-proto", "https")
            .peer(PROXY)
    };
    assert_eq!(
        with_other_host(server.get("/oauth/.well-known/openid-configuration")).await.ok(),
        server.discovery().await
    );
    assert_eq!(with_other_host(server.authorize(&plain(json!({"prompt": "none"})))).await.callback()["iss"], ISSUER);
    assert_eq!(with_other_host(server.get("/")).await.header("location"), "/admin");
    let for_that_host = signed(json!({"aud": "https://other.example/oauth"}));
    with_other_host(server.authorize(&for_that_host)).await.assert_refused("wrong_audience");
}

#[tokio::test]
async fn only_the_endpoints_for_browser_clients_answer_other_origins() {
    let server = Server::start().await;
    for (method, path, allowed) in [
        ("POST", TOKEN, "*"),
        ("GET", "/oauth/v1/userinfo", "*"),
        ("GET", "/oauth/v1/keys", "*"),
        ("GET", "/oauth/.well-known/openid-configuration", "*"),
        ("GET", "/oauth/v1/authorize", ""),
        ("GET", "/admin/sign-in", ""),
        ("GET", CLIENTS, ""),
    ] {
        let call = |method| server.call(method, path).header("origin", "https://shop.example");
        let preflight = call("OPTIONS").header("access-control-request-method", method);
        let preflight = preflight.header("access-control-request-headers", "authorization").await;
        assert_eq!(
            preflight.header("access-control-allow-headers").contains("authorization"),
            allowed == "*",
            "{path}"
        );
        for reply in [preflight, call(method).await] {
            let granted =
                ["access-control-allow-origin", "access-control-allow-credentials"].map(|name| reply.header(name));
            assert_eq!(granted, [allowed, ""], "{path}");
        }
    }
}

#[tokio::test]
async fn another_site_cannot_use_basic_credentials_that_a_browser_remembers() {
    let server = Server::start().await;
    let forged = server.api("POST", CLIENTS).header("origin", "https://other.example");
    forged.body("text/plain", shop(json!({})).to_string()).await.assert_error(403, "forbidden");
    server.api("GET", SHOP).await.assert_status(404);
}
