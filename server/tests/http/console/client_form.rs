//! The client form's choice for each scope, and its index.

use jargate_service::Role;

use crate::support::*;

const EDIT_SHOP: &str = "/admin/clients/edit?id=shop";
const APPLY: &str = "/api/v1/configuration/apply";

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

/// What a browser posts for the inputs of `page`. The selects and text areas of `shop` have their defaults.
fn fields(page: &Reply) -> Vec<(String, String)> {
    let tags = page.body.split("<input").skip(1).map(|rest| rest.split('>').next().unwrap());
    let is_posted =
        |tag: &&str| !matches!(attribute(tag, "type"), Some("radio" | "checkbox")) || tag.contains(" checked");
    let value = |tag| attribute(tag, "value").unwrap_or_default().replace("&quot;", "\"");
    tags.filter(is_posted).filter_map(|tag| Some((attribute(tag, "name")?.to_owned(), value(tag)))).collect()
}

/// The fields of `page` after choosing the radio button with `value`.
fn choosing(page: &Reply, value: &str) -> Vec<(String, String)> {
    let button = page.body.split("<input").find(|tag| attribute(tag, "value") == Some(value)).unwrap();
    replacing(fields(page), attribute(button, "name").unwrap(), value)
}

fn replacing(mut fields: Vec<(String, String)>, name: &str, value: &str) -> Vec<(String, String)> {
    fields.retain(|(field, _)| field != name);
    fields.push((name.to_owned(), value.to_owned()));
    fields
}

async fn save(console: &Browser<'_>, fields: Vec<(String, String)>) -> Reply {
    let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    console.call("POST", EDIT_SHOP).body("application/x-www-form-urlencoded", body).await
}

/// The scopes of the form's rows.
fn rows(page: &Reply) -> Vec<&str> {
    let tags = page.body.split("<div").filter(|tag| attribute(tag, "role") == Some("radiogroup"));
    tags.filter_map(|tag| attribute(tag, "aria-label")).collect()
}

async fn add_scopes(server: &Server, ids: impl IntoIterator<Item = String>) {
    let scopes: Vec<_> = ids.into_iter().map(|id| json!({"scope_id": id})).collect();
    server.api("POST", APPLY).json(json!({"scopes": scopes})).await.assert_status(200);
}

#[tokio::test]
async fn each_scope_has_one_row_and_the_clients_come_first() {
    let server =
        Server::with_shop(json!({"default_scopes": ["profile", "openid"], "additional_scopes": ["openid"]})).await;
    let page = server.console(Role::Admin).await.get(EDIT_SHOP).await;
    assert_eq!(rows(&page), ["openid", "profile", "email", "groups"]);
}

#[tokio::test]
async fn saving_an_untouched_form_keeps_the_order_of_every_list() {
    let server = Server::with_shop(json!({
        "default_scopes": ["profile", "openid"], "additional_scopes": ["openid", "groups", "email"],
        "grant_types": ["CLIENT_CREDENTIALS", "AUTHORIZATION_CODE"], "jar_algorithms": ["ES256", "RS256"],
    }))
    .await;
    let (mut console, before) = (server.console(Role::Admin).await, server.api("GET", SHOP).await.ok());
    let page = console.get(EDIT_SHOP).await;
    save(&console, fields(&page)).await.assert_status(303);
    assert_eq!(server.api("GET", SHOP).await.ok(), before);
}

#[tokio::test]
async fn each_choice_is_saved() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Admin).await;
    for (choice, default, additional) in [
        ("default email", json!(["openid", "email"]), json!(["profile"])),
        ("optional groups", json!(["openid", "email"]), json!(["profile", "groups"])),
        ("off openid", json!(["email"]), json!(["profile", "groups"])),
    ] {
        let page = console.get(EDIT_SHOP).await;
        save(&console, choosing(&page, choice)).await.assert_status(303);
        let saved = server.api("GET", SHOP).await.ok();
        assert_has(&saved, json!({"default_scopes": default, "additional_scopes": additional}));
    }
}

#[tokio::test]
async fn a_choice_survives_a_failed_save() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(EDIT_SHOP).await;
    let failed = save(&console, replacing(choosing(&page, "off email"), "name", "")).await;
    save(&console, replacing(fields(failed.assert_status(400)), "name", "Shop")).await.assert_status(303);
    assert_has(&server.api("GET", SHOP).await.ok(), json!({"additional_scopes": ["profile"]}));
}

#[tokio::test]
async fn a_scope_that_was_deleted_meanwhile_is_named_and_can_be_turned_off() {
    let server = Server::with_shop(json!({})).await;
    add_scopes(&server, ["orders".to_owned()]).await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(EDIT_SHOP).await;
    server.api("DELETE", "/api/v1/configuration/scopes/orders").await.assert_status(204);
    let failed = save(&console, choosing(&page, "optional orders")).await;
    assert!(failed.assert_status(400).body.contains("Additional scopes: There is no scope"), "{failed:?}");
    save(&console, choosing(&failed, "off orders")).await.assert_status(303);
}

#[tokio::test]
async fn the_form_is_saved_with_more_scopes_than_a_form_may_have_fields() {
    let server = Server::with_shop(json!({})).await;
    add_scopes(&server, (0..10_001).map(|number| format!("api:{number}"))).await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(EDIT_SHOP).await;
    assert!(page.body.contains("5,005 more are not listed"));
    save(&console, choosing(&page, "optional api:1")).await.assert_status(303);
    assert_has(&server.api("GET", SHOP).await.ok(), json!({"additional_scopes": ["profile", "email", "api:1"]}));
}

#[tokio::test]
async fn the_index_marks_the_sections_that_have_errors() {
    let server = Server::with_shop(json!({})).await;
    let mut console = server.console(Role::Admin).await;
    let page = console.get(EDIT_SHOP).await;
    for (field, value, section) in [
        ("name", "", "#section-general"),
        ("access_token_expires_in", "soon", "#section-oauth-settings"),
        ("jar_require_encryption", "true", "#section-jar"),
        ("pasted_key", "no key", "#section-jwt-signing"),
        ("security_profile", "FAPI2", "#section-fapi-2-0"),
        ("default_scopes", "unknown", "#section-scopes"),
    ] {
        let failed = save(&console, replacing(fields(&page), field, value)).await;
        let links = failed.body.split("<a").filter_map(|rest| rest.split_once("</a>"));
        let marked = links.filter(|(link, _)| link.contains("(has errors)"));
        assert_eq!(marked.filter_map(|(link, _)| attribute(link, "href")).collect::<Vec<_>>(), [section], "{field}");
    }
}
