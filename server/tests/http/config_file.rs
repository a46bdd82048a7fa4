//! Exporting and applying the configuration, through the API.

use crate::support::*;

const EXPORT: &str = "/api/v1/configuration/export";

async fn apply(server: &Server, query: &str, file: Value) -> Reply {
    server.api("POST", &format!("/api/v1/configuration/apply?{query}")).json(file).await
}

/// Each change as "action kind id".
fn changes(reply: &Reply) -> Vec<String> {
    let describe = |it: &Value| format!("{} {} {}", text(&it["action"]), text(&it["kind"]), text(&it["id"]));
    reply.ok()["changes"].as_array().unwrap().iter().map(describe).collect()
}

fn fields_at_fault(reply: &Reply) -> Vec<String> {
    reply.assert_error(400, "invalid_request").json()["details"].as_object().unwrap().keys().cloned().collect()
}

/// A client in which no field has its default. A browser journey saves the same one in the console.
fn unusual_client() -> Value {
    changed(serde_json::from_str(include_str!("../unusual_client.json")).unwrap(), json!({ "public_jwk": KEY.pem() }))
}

/// A provider in which no field has its default.
fn unusual_provider() -> Value {
    json!({
        "id": "staff",
        "name": "Staff",
        "enabled": false,
        "issuer_uri": "https://login.example",
        "client_id": "jargate",
        "client_authentication_method": "private_key_jwt",
        "scopes": "openid groups",
        "username_claim": "upn",
        "groups_claim": "realm_access.roles",
        "console_admin_groups": ["admins"],
        "console_operator_groups": ["support"],
    })
}

#[tokio::test]
async fn a_providers_secret_is_not_exported_and_is_no_change_when_it_is_given_again() {
    let server = Server::start().await;
    let provider =
        changed(unusual_provider(), json!({ "client_authentication_method": null, "client_secret": SECRET }));
    assert_eq!(changes(&apply(&server, "", json!({ "idps": [provider] })).await), ["create idp staff"]);
    let export = server.api("GET", EXPORT).await;
    assert!(!export.body.contains(SECRET));
    for file in [json!({ "idps": [provider] }), export.ok()] {
        assert_eq!(changes(&apply(&server, "", file).await), [""; 0]);
    }
}

#[tokio::test]
async fn every_field_survives_export_and_apply() {
    let (source, target) = (Server::start().await, Server::start().await);
    let file = json!({
        "web_clients": [unusual_client()],
        "idps": [unusual_provider()],
        "scopes": [{ "scope_id": "orders", "descriptions": { "nl": "Bestellingen" } }],
        "token_encryption": { "enabled": true, "required": true },
        "signing_keys": { "algorithm": "ES256" },
    });
    apply(&source, "", file).await.ok();
    let (export, stored) = (source.api("GET", EXPORT).await.ok(), source.api("GET", SHOP).await.ok());
    assert_eq!(export["web_clients"][0], stored, "give each field a value in unusual_client.json");
    assert_eq!(export["idps"], json!([unusual_provider()]));

    apply(&target, "", export.clone()).await.ok();
    assert_eq!(target.api("GET", EXPORT).await.ok(), export);
    assert_eq!(target.published_keys("enc").await.len(), 2);
    assert_eq!(target.api("GET", "/api/v1/configuration/signing-keys").await.ok()["algorithm"], "ES256");
}

#[tokio::test]
async fn an_export_has_no_secret_and_no_default() {
    let server = Server::start().await;
    let entry = json!({ "name": "Shop", "client_id": "shop", "redirect_url": CALLBACK });
    let mut with_secret = entry.clone();
    with_secret["client_secret"] = SECRET.into();
    apply(&server, "", json!({ "web_clients": [with_secret] })).await.ok();
    let export = server.api("GET", EXPORT).await.ok();
    assert_eq!(export["web_clients"], json!([entry]));
    assert_eq!(export["token_encryption"], json!({}));
}

#[tokio::test]
async fn applying_again_writes_nothing() {
    let server = Server::start().await;
    let file = json!({ "web_clients": [shop(json!({}))] });
    assert_eq!(changes(&apply(&server, "", file.clone()).await), ["create web_client shop"]);
    let before = server.dump().await;
    for file in [file, server.api("GET", EXPORT).await.ok()] {
        assert_eq!(changes(&apply(&server, "prune=true", file).await), [""; 0]);
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn an_absent_field_gets_its_default_and_an_absent_secret_stays() {
    let server = Server::start().await;
    apply(&server, "", json!({ "web_clients": [shop(json!({ "jar_strict": true }))] })).await.ok();
    let reply = apply(&server, "", json!({ "web_clients": [shop(json!({ "client_secret": null }))] })).await;
    assert_eq!(reply.ok()["changes"][0]["fields"], json!([{ "field": "jar_strict", "before": true, "after": false }]));
    let event = &server.events("ADMIN_CLIENT_UPDATED").await[0];
    assert_eq!(event["details"]["changes"], json!({ "jar_strict": { "before": true, "after": false } }));
    assert_eq!(event["event_agent_user"], "Tests (API client)");
}

#[tokio::test]
async fn a_dry_run_and_a_refused_file_change_nothing() {
    let server = Server::start().await;
    let before = server.dump().await;
    let file = json!({ "web_clients": [shop(json!({}))], "token_encryption": { "enabled": true } });
    assert_eq!(changes(&apply(&server, "dry_run=true", file.clone()).await).len(), 2);
    for query in ["dry_run=yes", "dryrun=true"] {
        apply(&server, query, file.clone()).await.assert_error(400, "invalid_request");
    }
    let bad = shop(json!({ "client_id": "bad", "redirect_url": "ftp://shop.example" }));
    apply(&server, "", json!({ "web_clients": [shop(json!({})), bad] })).await.assert_error(400, "invalid_request");
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn every_error_is_reported_at_once() {
    let server = Server::start().await;
    let file = json!({
        "clients": [],
        "scopes": null,
        "signing_keys": { "algorithm": "RS512" },
        "token_encryption": { "required": true },
        "web_clients": [
            shop(json!({ "require_jars": true, "name": 42, "default_scopes": ["unknown"] })),
            shop(json!({ "client_secret": { "env": "PATH" }, "public_jwk": { "file": "key.pem" } })),
            "text",
        ],
    });
    let reply = apply(&server, "", file).await;
    let expected = [
        "clients",
        "scopes",
        "signing_keys.algorithm",
        "token_encryption.required",
        "web_clients[0].default_scopes",
        "web_clients[0].name",
        "web_clients[0].require_jars",
        "web_clients[1].client_id",
        "web_clients[1].client_secret",
        "web_clients[1].public_jwk",
        "web_clients[2]",
    ];
    assert_eq!(fields_at_fault(&reply), expected);
    assert_eq!(reply.json()["details"]["web_clients[1].client_id"], "web_clients[0] has the same id (in 'shop')");
}

#[tokio::test]
async fn prune_deletes_only_the_kinds_that_the_file_has() {
    let server = Server::start().await;
    let file = json!({ "web_clients": [shop(json!({}))], "scopes": [{ "scope_id": "orders" }] });
    apply(&server, "", file).await.ok();
    assert_eq!(changes(&apply(&server, "", json!({ "scopes": [] })).await), [""; 0]);
    assert_eq!(changes(&apply(&server, "prune=true", json!({ "scopes": [] })).await), ["delete scope orders"]);
    assert_eq!(changes(&apply(&server, "prune=true", json!({ "web_clients": [] })).await), ["delete web_client shop"]);
    server.api("GET", SHOP).await.assert_error(404, "not_found");
}

#[tokio::test]
async fn nothing_is_taken_from_a_client_outside_the_file() {
    let server = Server::start().await;
    let file = json!({
        "web_clients": [unusual_client()],
        "idps": [unusual_provider()],
        "scopes": [{ "scope_id": "orders" }],
        "token_encryption": { "enabled": true },
    });
    apply(&server, "", file).await.ok();
    let mut file = json!({ "scopes": [], "idps": [], "token_encryption": {} });
    let refused = apply(&server, "prune=true", file.clone()).await;
    assert_eq!(fields_at_fault(&refused), ["idps.staff", "scopes.orders", "token_encryption.enabled"]);

    file["web_clients"] = json!([shop(json!({}))]);
    assert_eq!(changes(&apply(&server, "prune=true", file).await).len(), 4);
}

#[tokio::test]
async fn a_change_that_would_refuse_recent_requests_is_a_warning() {
    let server = Server::start().await;
    apply(&server, "", json!({ "web_clients": [shop(json!({ "require_jar": false }))] })).await.ok();
    for request in [plain(json!({})), plain(json!({})), signed(json!({}))] {
        server.post("/oauth/v1/authorize").form(request).await.assert_status(200);
    }
    let warnings = async |clients: Value| {
        apply(&server, "dry_run=true&prune=true", json!({ "web_clients": clients })).await.ok()["warnings"].take()
    };
    let refused =
        |cause, count| json!([format!("Client 'shop': {cause} would have refused {count} in the last 7 days")]);
    assert_eq!(
        warnings(json!([shop(json!({ "require_jar": true }))])).await,
        refused("Require JAR", "2 of its requests")
    );
    assert_eq!(warnings(json!([])).await, refused("deleting it", "3 of its requests"));
    assert_eq!(warnings(json!([shop(json!({ "require_jar": false, "name": "Renamed" }))])).await, json!([]));

    let warning = warnings(json!([shop(json!({ "require_jar": false, "public_jwk": OTHER_KEY.pem() }))])).await;
    assert!(text(&warning[0]).contains("is removed, and verified a request at 2030-03-17 17:46 UTC"), "{warning}");
}
