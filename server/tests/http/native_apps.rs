//! Native apps and local development (RFC 8252).

use crate::support::*;

/// RFC 7636 appendix B.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

const ON_A_PORT: &str = "http://127.0.0.1:49152/callback";
const OWN_SCHEME: &str = "com.example.app:/callback";
const UNDER_LOCALHOST: &str = "http://app.localhost:3000/callback";

async fn server() -> Server {
    let (first, others) = ("http://127.0.0.1/callback", [OWN_SCHEME, UNDER_LOCALHOST]);
    Server::with_shop(json!({
        "client_authentication_method": "PUBLIC", "client_secret": null, "grant_types": ["AUTHORIZATION_CODE"],
        "redirect_url": first, "additional_redirect_urls": others,
        "open_id_connect": {"post_logout_redirect_url": first, "additional_post_logout_redirect_urls": others},
    }))
    .await
}

fn request(redirect_uri: &str) -> Value {
    plain(json!({"redirect_uri": redirect_uri, "code_challenge": CHALLENGE, "code_challenge_method": "S256"}))
}

#[track_caller]
fn answer_at(redirect_uri: &str, reply: &Reply) -> Value {
    let (address, query) = reply.assert_status(303).header("location").split_once('?').unwrap();
    assert_eq!(address, redirect_uri);
    form_urlencoded::parse(query.as_bytes()).into_owned().collect()
}

fn redeem(server: &Server, answer: &Value, redirect_uri: &str) -> Call {
    let form = json!({"client_id": "shop", "redirect_uri": redirect_uri, "code_verifier": VERIFIER});
    server.post(TOKEN).form(redeeming(text(&answer["code"]), form))
}

#[tokio::test]
async fn an_app_signs_in_and_out_at_each_kind_of_address() {
    let server = server().await;
    let mut browser = server.browser();
    for uri in [ON_A_PORT, OWN_SCHEME, UNDER_LOCALHOST] {
        let answer = answer_at(uri, &browser.complete(&request(uri)).await);
        let hint = redeem(&server, &answer, uri).await.ok()["id_token"].take();
        let logout = encode(&json!({"id_token_hint": hint, "post_logout_redirect_uri": uri}));
        assert_eq!(browser.get(&format!("/oauth/v1/logout?{logout}")).await.header("location"), uri);
    }
}

#[tokio::test]
async fn a_code_is_bound_to_the_port_of_its_request() {
    let server = server().await;
    let answer = answer_at(ON_A_PORT, &server.browser().complete(&request(ON_A_PORT)).await);
    redeem(&server, &answer, "http://127.0.0.1/callback").await.assert_error(400, "invalid_grant");
}

#[tokio::test]
async fn an_address_that_any_program_can_claim_needs_consent_each_time_unless_the_client_skips_it() {
    let server = server().await;
    let mut browser = server.browser();
    browser.complete(&request(ON_A_PORT)).await;
    for (uri, is_asked) in [(ON_A_PORT, true), (OWN_SCHEME, true), (UNDER_LOCALHOST, false)] {
        assert_eq!(browser.authorize(&request(uri)).await.asks_for_consent(), is_asked, "{uri}");
    }
    let silent = changed(request(OWN_SCHEME), json!({"prompt": "none"}));
    assert_eq!(answer_at(OWN_SCHEME, &browser.authorize(&silent).await)["error"], "consent_required");

    server.change_shop(json!({"consent_disabled": true})).await;
    assert!(answer_at(OWN_SCHEME, &browser.authorize(&silent).await)["code"].is_string());
}

/// Browsers apply `form-action` to the redirect that follows a form.
#[tokio::test]
async fn no_page_forbids_the_redirect_to_an_app() {
    let server = server().await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&request(OWN_SCHEME)).await;
    for page in [browser.sign_in(&sign_in).await, sign_in, browser.get("/oauth/v1/logout").await] {
        assert!(!page.header("content-security-policy").contains("form-action"), "{page:?}");
    }
}
