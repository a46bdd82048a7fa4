//! Pushed requests, assertions and proofs in the inspector's page.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_service::Role;

use crate::support::*;

const INSPECTOR: &str = "/admin/inspector";

async fn server_with(changes: Value) -> Server {
    let with_key = json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null});
    Server::with_shop(changed(with_key, changes)).await
}

/// The verdicts on a page, in their order.
fn verdicts(page: &Reply) -> Vec<&str> {
    let titles = page.assert_status(200).body.split("<strong>This ").skip(1);
    titles.map(|rest| rest.split_once('<').unwrap().0).collect()
}

#[tokio::test]
async fn what_is_pasted_is_detected() {
    let server = server_with(json!({"require_par": true})).await;
    let mut console = server.console(Role::Operator).await;
    let token_call = server.with_assertion(json!({"grant_type": "client_credentials"}), json!({}));
    let push = server.with_assertion(plain(json!({"client_id": null})), json!({"aud": "elsewhere"}));
    for (pasted, expected) in [
        (encode(&plain(json!({}))), vec!["request is refused"]),
        (encode(&push), vec!["client assertion is refused", "pushed request is accepted"]),
        (encode(&token_call), vec!["client assertion is accepted"]),
        (text(&token_call["client_assertion"]).to_owned(), vec!["client assertion is accepted"]),
        (format!("DPoP: {}", server.proof(&KEY, json!({}))), vec!["DPoP proof is accepted"]),
        (server.proof(&KEY, json!({"htm": "PUT"})), vec!["DPoP proof is refused"]),
    ] {
        assert_eq!(verdicts(&console.post(INSPECTOR, json!({"request": pasted})).await), expected, "{pasted}");
    }
}

#[tokio::test]
async fn the_kind_can_be_chosen() {
    let server = server_with(json!({"require_par": true})).await;
    let mut console = server.console(Role::Operator).await;
    let object = KEY.sign(&claims(json!({})));
    for (kind, expected) in [
        ("request", "request is refused"),
        ("pushed_request", "pushed request is accepted"),
        ("assertion", "client assertion is refused"),
        ("proof", "DPoP proof is refused"),
    ] {
        assert_eq!(verdicts(&console.post(INSPECTOR, json!({"request": object, "kind": kind})).await), [expected]);
    }
}

#[tokio::test]
async fn a_token_call_without_an_assertion_is_a_field_error() {
    let server = server_with(json!({})).await;
    let pasted = json!({"request": "grant_type=client_credentials&client_id=shop"});
    let page = server.console(Role::Operator).await.post(INSPECTOR, pasted).await;
    assert!(page.assert_status(400).body.contains("no client_assertion to inspect"));
}

#[tokio::test]
async fn the_event_of_a_refused_call_links_to_its_checks() {
    let server = server_with(json!({})).await;
    let mut console = server.console(Role::Operator).await;
    let token_call = || json!({"grant_type": "client_credentials", "scope": "profile"});
    let with_assertion = |endpoint, form, changes| server.post(endpoint).form(server.with_assertion(form, changes));
    let bad_proof = server.proof(&KEY, json!({"htm": "PUT"}));
    for (call, event_type, expected) in [
        (
            with_assertion(TOKEN, token_call(), json!({"exp": 1})),
            "TOKEN_REQUEST_INVALID",
            "client assertion is refused",
        ),
        (
            with_assertion(TOKEN, token_call(), json!({})).header("dpop", &bad_proof),
            "TOKEN_REQUEST_INVALID",
            "DPoP proof is refused",
        ),
        (
            with_assertion("/oauth/v1/par", plain(json!({"scope": "unknown"})), json!({})),
            "AUTHZ_REQUEST_INVALID",
            "pushed request is refused",
        ),
    ] {
        server.wait(1);
        call.await;
        let events = server.events(event_type).await;
        let id = text(&events[0]["event_identifier"]);
        let link = format!("{INSPECTOR}?event={id}");
        assert!(console.get(&format!("/admin/activity/{id}")).await.body.contains(&link), "{expected}");
        assert_eq!(verdicts(&console.get(&link).await)[0], expected);
    }
}

#[tokio::test]
async fn a_pasted_credential_is_not_kept_across_a_sign_in() {
    let server = server_with(json!({})).await;
    let push = server.with_assertion(plain(json!({})), json!({}));
    for pasted in [server.proof(&KEY, json!({})), text(&push["client_assertion"]).to_owned(), encode(&push)] {
        let asked = server.browser().post(INSPECTOR, json!({"request": pasted})).await;
        let kept = String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(asked.field("unsaved_form")).unwrap()).unwrap();
        assert!(!kept.contains(&pasted), "{kept}");
    }
}
