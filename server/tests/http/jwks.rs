//! Keys from a JWKS URI: the cache, what a host may answer, and which addresses are fetched.

use std::{
    io::{BufRead, BufReader, ErrorKind},
    net::TcpListener,
    process::{Child, Command, Stdio},
};

use jargate_service::{ClientFilter, JwksFetch, KeyHealth};
use tempfile::TempDir;

use crate::support::*;

async fn hosted(keys: &[&TestKey]) -> (Server, KeyHost) {
    let host = KeyHost::start(keys).await;
    (Server::with_shop(json!({"jwks_uri": host.uri, "public_jwk": null})).await, host)
}

async fn fetch_now(server: &Server, uri: &str) -> JwksFetch {
    server.service.fetch_jwks(server.admin(), Some("shop"), uri).await.unwrap()
}

#[tokio::test]
async fn a_set_is_cached_for_its_max_age_within_a_minute_and_a_day() {
    let (server, host) = hosted(&[&KEY]).await;
    let lifetimes = [("public", 300), ("max-age=600", 600), ("max-age=1", 60), ("max-age=31536000", DAY)];
    for (round, (cache_control, lifetime)) in (1..).zip(lifetimes) {
        host.set_header("cache-control", cache_control);
        for pause in [lifetime - 1, 1] {
            assert!(server.accepts(&signed(json!({}))).await);
            assert_eq!(host.fetches(), round, "{cache_control}");
            server.wait(pause);
        }
    }
}

#[tokio::test]
async fn an_unknown_kid_or_a_failed_signature_finds_a_rotated_key() {
    let old = KEY.clone().with_kid("old");
    for new in [OTHER_KEY.clone().with_kid("new"), OTHER_KEY.clone().with_kid("old"), OTHER_KEY.clone()] {
        let (server, host) = hosted(&[&old]).await;
        assert!(server.accepts(&signed_by(&old, json!({}))).await);
        host.publish(&[&new]);
        assert!(server.accepts(&signed_by(&new, json!({}))).await);
        assert!(!server.accepts(&signed_by(&old, json!({}))).await);
    }
}

#[tokio::test]
async fn unknown_kids_cause_one_fetch_in_ten_seconds() {
    let (server, host) = hosted(&[&KEY]).await;
    assert!(server.accepts(&signed(json!({}))).await);
    for (pause, fetches) in [(0, 2), (9, 2), (1, 3)] {
        server.wait(pause);
        let forged = |kid: u8| server.authorize(&signed_by(&OTHER_KEY.clone().with_kid(&kid.to_string()), json!({})));
        together((0..5).map(forged)).await.iter().for_each(|reply| reply.assert_refused("unknown_kid"));
        assert_eq!(host.fetches(), fetches);
    }
}

#[tokio::test]
async fn concurrent_requests_share_a_fetch_and_plain_ones_need_none() {
    let (server, host) = hosted(&[&KEY]).await;
    assert!(server.accepts(&plain(json!({}))).await);
    assert_eq!(host.fetches(), 0);
    assert!(together((0..16).map(|_| server.authorize(&signed(json!({}))))).await.iter().all(Reply::asks_to_sign_in));
    assert_eq!(host.fetches(), 1);
}

#[tokio::test]
async fn the_last_good_set_serves_for_an_hour_past_its_expiry() {
    let (server, host) = hosted(&[&KEY]).await;
    assert!(server.accepts(&signed(json!({}))).await);
    host.answer(503, String::new());
    server.wait(300 + HOUR - 1);
    assert!(server.accepts(&signed(json!({}))).await);
    server.wait(1);
    server.authorize(&signed(json!({}))).await.assert_refused("jwks_unavailable");

    host.publish(&[&KEY]);
    server.wait(10);
    assert!(server.accepts(&signed(json!({}))).await);
}

#[tokio::test]
async fn a_host_that_withdraws_every_key_is_trusted() {
    let (server, host) = hosted(&[&KEY]).await;
    assert!(server.accepts(&signed(json!({}))).await);
    host.publish(&[]);
    server.wait(300);
    assert!(!server.accepts(&signed(json!({}))).await);
}

#[tokio::test]
async fn the_jwks_uri_is_the_active_source_and_a_change_holds_at_once() {
    let (first, second) = (KeyHost::start(&[&OTHER_KEY]).await, KeyHost::start(&[]).await);
    let server = Server::with_shop(json!({})).await;
    for (uri, expected) in [(Some(&first.uri), [false, true]), (Some(&second.uri), [false; 2]), (None, [true, false])] {
        server.change_shop(json!({"jwks_uri": uri})).await;
        let (by_plain_key, by_hosted_key) = (signed(json!({})), signed_by(&OTHER_KEY, json!({})));
        assert_eq!([server.accepts(&by_plain_key).await, server.accepts(&by_hosted_key).await], expected);
    }
}

#[tokio::test]
async fn an_unusable_key_is_skipped_with_its_reason() {
    let (server, host) = hosted(&[]).await;
    let for_encryption = changed(OTHER_KEY.jwk(), json!({"use": "enc"}));
    host.answer(200, json!({"keys": [for_encryption, {"kty": "OKP"}, 7, KEY.jwk()]}).to_string());
    let set = fetch_now(&server, &host.uri).await.set;
    assert_eq!((set.keys, set.skipped.len()), (vec![KEY.public()], 3));
    assert!(set.skipped[0].reason.contains("enc"), "{:?}", set.skipped);
    assert!(server.accepts(&signed(json!({}))).await);
    assert!(!server.accepts(&signed_by(&OTHER_KEY, json!({}))).await);
}

#[tokio::test]
async fn a_set_has_at_most_256_kib() {
    let (server, host) = hosted(&[]).await;
    let set = key_set(&[&KEY]);
    for (length, is_read) in [(256 * 1024 + 1, false), (256 * 1024, true)] {
        host.answer(200, " ".repeat(length - set.len()) + &set);
        let fetch = fetch_now(&server, &host.uri).await;
        assert_eq!((fetch.error.is_none(), fetch.set.keys.len() == 1), (is_read, is_read), "{:?}", fetch.error);
    }
}

#[tokio::test]
async fn a_host_may_answer_with_gzip() {
    let (server, host) = hosted(&[]).await;
    let mut gzip = Command::new("sh");
    let compressed = gzip.args(["-c", r#"printf %s "$0" | gzip"#, &key_set(&[&KEY])]).output().unwrap().stdout;
    host.set_header("content-encoding", "gzip");
    host.answer(200, compressed);
    assert!(server.accepts(&signed(json!({}))).await);
}

#[tokio::test]
async fn a_name_under_localhost_is_loopback() {
    let (server, host) = hosted(&[&KEY]).await;
    let fetch = fetch_now(&server, &host.uri.replace("127.0.0.1", "keys.localhost")).await;
    assert_eq!(fetch.set.keys, [KEY.public()], "{:?}", fetch.error);
}

#[tokio::test]
async fn an_empty_kid_in_a_header_or_a_key_is_absent() {
    for (published, sent) in [("one", ""), ("", "")] {
        let (server, _host) = hosted(&[&KEY.clone().with_kid(published)]).await;
        assert!(server.accepts(&signed_by(&KEY.clone().with_kid(sent), json!({}))).await, "{published:?}");
    }
}

#[tokio::test]
async fn a_redirect_is_not_followed_and_key_health_says_so() {
    let ((server, host), target) = (hosted(&[]).await, KeyHost::start(&[&KEY]).await);
    let health = async || {
        let page = server.service.search_clients(&server.actor, &ClientFilter::default(), 0).await.unwrap();
        page.clients[0].key_health.clone().unwrap()
    };
    host.set_header("location", &target.uri);
    host.answer(302, String::new());
    fetch_now(&server, &host.uri).await;
    assert!(matches!(health().await, KeyHealth::JwksFailing(cause) if cause.contains("not followed")));
    assert_eq!(target.fetches(), 0);

    host.publish(&[&KEY]);
    fetch_now(&server, &host.uri).await;
    assert_eq!(health().await, KeyHealth::Healthy);
}

#[tokio::test]
async fn a_public_server_does_not_connect_to_loopback() {
    let (server, listener) = (Server::secure().await, TcpListener::bind("127.0.0.1:0").unwrap());
    let port = listener.local_addr().unwrap().port();
    for origin in ["http://localhost", "https://127.0.0.1"] {
        let reply = server.api("POST", CLIENTS).json(shop(json!({"jwks_uri": format!("{origin}:{port}/")}))).await;
        assert!(reply.assert_status(400).json()["details"]["jwks_uri"].is_string());
    }

    let by_name = format!("https://localhost:{port}/");
    server.add_client(json!({"jwks_uri": by_name})).await;
    assert!(fetch_now(&server, &by_name).await.error.unwrap().contains("--jwks-allow-network"));
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

/// OpenSSL serving [`KEY`] under a self-signed certificate for `localhost`.
struct TlsHost {
    process: Child,
    folder: TempDir,
    port: String,
}

impl TlsHost {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("keys.json"), key_set(&[&KEY])).unwrap();
        let openssl = |arguments: &str| {
            let mut command = Command::new("openssl");
            command.args(arguments.split(' ')).current_dir(&folder).stdout(Stdio::piped()).stderr(Stdio::null());
            command.spawn().unwrap()
        };
        let request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem \
                       -subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
        assert!(openssl(request).wait().unwrap().success());

        let mut process = openssl("s_server -WWW -accept 127.0.0.1:0 -key key.pem -cert cert.pem");
        let mut lines = BufReader::new(process.stdout.as_mut().unwrap()).lines();
        let port = lines.find_map(|line| Some(line.unwrap().strip_prefix("ACCEPT 127.0.0.1:")?.to_owned())).unwrap();
        Self { process, folder, port }
    }
}

impl Drop for TlsHost {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[tokio::test]
async fn a_private_host_needs_its_network_its_authority_and_its_own_name() {
    let host = TlsHost::start();
    for (is_trusted, name, is_fetched) in
        [(true, "localhost", true), (false, "localhost", false), (true, "127.0.0.1", false)]
    {
        let server = Server::configured(&|config| {
            config.issuer = "https://id.example".parse().unwrap();
            config.jwks.allowed_networks = vec!["127.0.0.1/32".parse().unwrap()];
            config.jwks.ca_file = is_trusted.then(|| host.folder.path().join("cert.pem"));
        })
        .await;
        let uri = format!("https://{name}:{}/keys.json", host.port);
        server.add_client(json!({"jwks_uri": uri})).await;
        let error = fetch_now(&server, &uri).await.error;
        assert_eq!(
            error.as_ref().map(|cause| cause.contains("certificate")),
            (!is_fetched).then_some(true),
            "{error:?}"
        );
        assert_eq!(server.accepts(&signed(json!({"aud": "https://id.example/oauth"}))).await, is_fetched);
    }
}
