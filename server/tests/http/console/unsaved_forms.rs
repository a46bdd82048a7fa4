//! A form keeps its input when the session has ended, and when its file is too large.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_service::Role;

use crate::support::*;

const NEW_CLIENT: &str = "/admin/clients/new";
const NEW_SCOPE: &str = "/admin/scopes/new";
const PRIVATE_JWK: &str = r#"{"kty":"EC","crv":"P-256","x":"AA","y":"AA","d":"never-shown-again"}"#;

async fn expired_console(server: &Server) -> Browser<'_> {
    let console = server.console(Role::Admin).await;
    server.wait(HOUR);
    console
}

/// Posts the client form with a key file, as a browser does.
fn upload(console: &Browser<'_>, target: &str, fields: Value, file: &str) -> Call {
    let part = |name: &str, rest: &str, value: &str| {
        format!("--boundary\r\nContent-Disposition: form-data; name=\"{name}\"{rest}\r\n\r\n{value}\r\n")
    };
    let fields: String = fields.as_object().unwrap().iter().map(|(name, value)| part(name, "", text(value))).collect();
    let body = format!("{}{fields}--boundary--\r\n", part("public_jwk", "; filename=\"key\"", file));
    console.call("POST", target).body("multipart/form-data; boundary=boundary", body)
}

fn sign_in_form(page: &Reply, changes: Value) -> Value {
    let (next, unsaved_form) = (page.field("next").replace("&amp;", "&"), page.field("unsaved_form"));
    changed(json!({"username": "Admin", "password": PASSWORD, "next": next, "unsaved_form": unsaved_form}), changes)
}

/// Signs in on `page`, and gives the page that follows.
async fn sign_in(console: &mut Browser<'_>, page: &Reply) -> Reply {
    let redirect = console.post("/admin/sign-in", sign_in_form(page, json!({}))).await;
    console.get(redirect.assert_status(303).header("location")).await
}

/// What the sign-in page carries, which is also what gets stored.
fn carried(page: &Reply) -> String {
    String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(page.field("unsaved_form")).unwrap()).unwrap()
}

#[tokio::test]
async fn a_form_comes_back_filled_in_and_nothing_is_saved() {
    let server = Server::start().await;
    let mut console = expired_console(&server).await;
    let before = server.dump().await;
    let asked = console.post(NEW_SCOPE, json!({"scope_id": "invoices", "descriptions.nl": "<Facturen>"})).await;
    server.assert_unchanged(&before).await;

    let form = sign_in(&mut console, asked.assert_status(401)).await;
    assert_eq!(form.field("scope_id"), "invoices");
    assert_eq!(form.field("descriptions.nl"), "&lt;Facturen&gt;");
    assert!(server.service.scope(&server.actor, "invoices").await.is_err());
    assert_eq!(console.get(NEW_SCOPE).await.field("scope_id"), "");
}

#[tokio::test]
async fn the_input_survives_a_wrong_password() {
    let server = Server::start().await;
    let mut console = expired_console(&server).await;
    let asked = console.post(NEW_SCOPE, json!({"scope_id": "invoices"})).await;
    let asked_again = console.post("/admin/sign-in", sign_in_form(&asked, json!({"password": "wrong"}))).await;
    assert_eq!(sign_in(&mut console, asked_again.assert_status(400)).await.field("scope_id"), "invoices");
}

#[tokio::test]
async fn the_input_belongs_to_one_session_and_is_deleted_with_it() {
    let server = Server::start().await;
    let (mut console, mut elsewhere) = (expired_console(&server).await, server.browser());
    let asked = console.post(NEW_SCOPE, json!({"scope_id": "invoices"})).await;
    sign_in(&mut console, &asked).await;
    elsewhere.sign_in_to_console("Admin", PASSWORD).await;
    assert_eq!(elsewhere.get(asked.field("next")).await.field("scope_id"), "");

    assert!(server.dump().await.contains(asked.field("unsaved_form")));
    console.post("/admin/sign-out", json!({})).await.assert_status(303);
    assert!(!server.dump().await.contains(asked.field("unsaved_form")));
}

#[tokio::test]
async fn a_public_key_file_is_kept() {
    let server = Server::start().await;
    let (mut console, key) = (expired_console(&server).await, TestKey::generate(Algorithm::Es256));
    let asked = upload(&console, NEW_CLIENT, json!({"name": "Payroll"}), &key.pem()).await;
    let form = sign_in(&mut console, &asked).await;
    assert_eq!(form.field("name"), "Payroll");
    assert!(form.body.contains(key.public().thumbprint()), "{form:?}");
}

#[tokio::test]
async fn no_password_secret_or_private_key_is_kept() {
    let server = Server::start().await;
    let console = expired_console(&server).await;
    let post = |target, fields| console.call("POST", target).form(fields);
    let secret = "never-shown-again";
    for call in [
        post("/admin/account", json!({"current_password": secret, "password": secret})),
        post("/admin/users/new", json!({"name": "bob", "password": secret})),
        post("/admin/inspector", json!({"request": PRIVATE_JWK})),
        upload(&console, NEW_CLIENT, json!({"client_secret": secret, "pasted_key": PRIVATE_JWK}), PRIVATE_JWK),
    ] {
        let asked = call.await;
        assert!(!asked.assert_status(401).body.contains(secret), "{asked:?}");
        assert!(!carried(&asked).contains(secret), "{}", carried(&asked));
    }
}

#[tokio::test]
async fn a_form_that_went_stale_meanwhile_is_still_stale() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Admin).await;
    let client = "/admin/clients/edit?id=shop";
    let revision = console.get(client).await.field("revision").to_owned();
    server.change_shop(json!({"name": "Theirs"})).await;
    for (address, field, seen) in [
        (client, "revision", revision.as_str()),
        ("/admin/scopes/edit?id=email", "seen_english", "Earlier"),
        ("/admin/keys/signing", "seen_algorithm", "ES256"),
        ("/admin/keys/encryption", "seen_enabled", "true"),
    ] {
        server.wait(HOUR);
        let asked = console.post(address, json!({field: seen})).await;
        assert_eq!(sign_in(&mut console, &asked).await.field(field), seen);
    }
}

#[tokio::test]
async fn a_confirmation_is_asked_for_again() {
    let server = Server::with_shop(json!({})).await;
    let mut console = expired_console(&server).await;
    let redirect = console.post("/admin/clients/delete?id=shop", json!({})).await;
    let asked = console.get(redirect.header("location")).await;
    assert!(sign_in(&mut console, &asked).await.body.contains("Delete Web client"));
    server.api("GET", SHOP).await.assert_status(200);
}

#[tokio::test]
async fn a_button_without_a_page_leads_back_to_where_it_was_pressed() {
    let server = Server::start().await;
    let press = expired_console(&server).await.call("POST", "/admin/users/enable?id=1").form(json!({}));
    let redirect = press.header("referer", "http://127.0.0.1:8080/admin/users").await;
    assert_eq!(redirect.header("location"), "/admin/sign-in?next=%2Fadmin%2Fusers&ended=true");
}

#[tokio::test]
async fn an_altered_address_leads_only_to_the_console() {
    let server = Server::start().await;
    let mut console = expired_console(&server).await;
    let next = "https://other.example/?unsaved=true";
    let form = BASE64_URL_SAFE_NO_PAD.encode(json!({"address": next, "fields": [], "omitted": []}).to_string());
    let fields = json!({"username": "Admin", "password": PASSWORD, "next": next, "unsaved_form": form});
    assert_eq!(console.post("/admin/sign-in", fields).await.header("location"), "/admin");
}

#[tokio::test]
async fn a_key_file_that_is_too_large_gets_its_field_error_with_or_without_a_session() {
    let server = Server::start().await;
    let (mut console, file) = (server.console(Role::Admin).await, "x".repeat(3 * 1024 * 1024));
    let refused = upload(&console, NEW_CLIENT, json!({"name": "Payroll"}), &file).await;
    refused.assert_status(400);
    server.wait(HOUR);
    let asked = upload(&console, NEW_CLIENT, json!({"name": "Payroll"}), &file).await;
    for form in [refused, sign_in(&mut console, &asked).await] {
        assert_eq!(form.field("name"), "Payroll");
        assert!(form.body.contains(r#"id="public_jwk-error""#), "{form:?}");
    }
}

#[tokio::test]
async fn a_form_with_too_many_fields_is_refused_in_either_encoding() {
    let server = Server::start().await;
    let mut console = server.console(Role::Admin).await;
    let fields = |count: usize| (0..count).map(|index| (format!("field{index}"), "")).collect::<Value>();
    console.post(NEW_CLIENT, fields(10_000)).await.assert_status(400);
    console.post(NEW_CLIENT, fields(10_001)).await.assert_status(413);
    upload(&console, NEW_CLIENT, fields(10_000), "").await.assert_status(413);
}
