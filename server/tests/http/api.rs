//! The JSON API's configuration routes.

use std::collections::BTreeSet;

use jargate_service::Role;

use crate::{providers::add_provider, support::*};

const SCOPES: &str = "/api/v1/configuration/scopes";
const OPERATIONS: &[&str] = &[
    "GET /api/v1/configuration/web-clients",
    "POST /api/v1/configuration/web-clients",
    "GET /api/v1/configuration/web-clients/{client_id}",
    "PATCH /api/v1/configuration/web-clients/{client_id}",
    "DELETE /api/v1/configuration/web-clients/{client_id}",
    "GET /api/v1/configuration/web-clients/{client_id}/secret",
    "POST /api/v1/configuration/web-clients/{client_id}/secret/rotate",
    "DELETE /api/v1/configuration/web-clients/{client_id}/secret/previous",
    "GET /api/v1/configuration/scopes",
    "POST /api/v1/configuration/scopes",
    "GET /api/v1/configuration/scopes/{scope_id}",
    "PATCH /api/v1/configuration/scopes/{scope_id}",
    "DELETE /api/v1/configuration/scopes/{scope_id}",
    "GET /api/v1/configuration/idps",
    "POST /api/v1/configuration/idps",
    "GET /api/v1/configuration/idps/{id}",
    "PATCH /api/v1/configuration/idps/{id}",
    "DELETE /api/v1/configuration/idps/{id}",
    "POST /api/v1/configuration/scopes/groups/make-built-in",
    "GET /api/v1/configuration/token-encryption",
    "PATCH /api/v1/configuration/token-encryption",
    "POST /api/v1/configuration/token-encryption/rotate",
    "GET /api/v1/configuration/signing-keys",
    "PATCH /api/v1/configuration/signing-keys",
    "POST /api/v1/configuration/signing-keys/rotate",
    "GET /api/v1/users",
    "POST /api/v1/users",
    "GET /api/v1/users/{id}",
    "PATCH /api/v1/users/{id}",
    "DELETE /api/v1/users/{id}",
    "GET /api/v1/configuration/export",
    "POST /api/v1/configuration/apply",
    "POST /api/v1/inspect",
    "GET /oauth/api/v1/events",
];

/// The method and a real path of every operation.
fn operations(server: &Server) -> impl Iterator<Item = (&'static str, String)> {
    let split = OPERATIONS.iter().map(|operation| operation.split_once(' ').unwrap());
    split.map(|(method, path)| {
        let path = path.replace("/api/v1/users/{id}", &server.alice_path());
        (method, path.replace("{client_id}", "shop").replace("{scope_id}", "email").replace("{id}", "staff"))
    })
}

#[tokio::test]
async fn the_description_has_every_operation_and_no_dangling_reference() {
    let reply = Server::start().await.get("/api/openapi.json").await;
    let (description, mut described) = (reply.ok(), BTreeSet::new());
    for (path, item) in description["paths"].as_object().unwrap() {
        described.extend(item.as_object().unwrap().keys().map(|method| format!("{} {path}", method.to_uppercase())));
    }
    assert_eq!(described, OPERATIONS.iter().copied().map(String::from).collect::<BTreeSet<_>>());

    let references: Vec<&str> =
        reply.body.split("\"$ref\":\"#").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert!(!references.is_empty());
    assert_eq!(references.into_iter().find(|pointer| description.pointer(pointer).is_none()), None);
}

#[tokio::test]
async fn every_operation_needs_an_api_client() {
    let server = Server::with_shop(json!({})).await;
    let console = server.console(Role::Admin).await;
    for (method, path) in operations(&server).chain([("GET", "/metrics".to_owned())]) {
        let call = || console.call(method, &path).json(json!({}));
        let wrong_secret = call().basic(&server.api_client.client_id, "wrong");
        for reply in
            together([call(), wrong_secret, call().basic("shop", SECRET), call().basic("Admin", PASSWORD)]).await
        {
            assert!(reply.assert_error(401, "unauthorized").header("www-authenticate").starts_with("Basic"));
        }
    }
}

#[tokio::test]
async fn an_operator_reads_everything_and_is_refused_on_every_write() {
    let server = Server::with_shop(json!({})).await;
    add_provider(&server).await;
    let operator = server.service.create_api_client(server.admin(), "Monitor", Role::Operator).await.unwrap();
    let before = server.dump().await;
    for (method, path) in operations(&server) {
        let call = server.call(method, &path).basic(&operator.client_id, &operator.client_secret);
        match (method, path.as_str()) {
            ("GET", _) | (_, "/api/v1/inspect") => call.json(signed(json!({}))).await.assert_status(200),
            _ => call.json(json!({})).await.assert_error(403, "forbidden"),
        };
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn an_api_client_loses_its_role_its_secret_and_its_access_at_once() {
    let server = Server::start().await;
    let (service, admin, id) = (&server.service, server.admin(), &server.api_client.client_id);
    service.set_api_client_role(admin, id, Role::Operator).await.unwrap();
    server.api("POST", CLIENTS).json(shop(json!({}))).await.assert_status(403);
    let secret = service.reset_api_client_secret(admin, id).await.unwrap().client_secret;
    server.api("GET", CLIENTS).await.assert_status(401);
    server.get(CLIENTS).basic(id, &secret).await.assert_status(200);
    service.delete_api_client(admin, id).await.unwrap();
    server.get(CLIENTS).basic(id, &secret).await.assert_status(401);
}

#[tokio::test]
async fn a_client_is_created_with_defaults_found_at_its_location_and_deleted() {
    let (server, id) = (Server::start().await, "https://a.example/app?x=1#%41 +");
    let minimal = json!({"name": "App", "client_id": id, "client_secret": SECRET, "redirect_url": CALLBACK});
    let created = server.api("POST", CLIENTS).json(minimal.clone()).await;
    let location = created.assert_status(201).header("location");
    let defaults = json!({
        "client_id": id, "client_secret": null, "enabled": true, "client_authentication_method": "CLIENT_SECRET_BASIC",
        "consent_disabled": false, "access_token_format": "OPAQUE", "access_grant_expires_in": 60,
        "access_token_expires_in": 900, "refresh_token_enabled": false, "require_jar": false, "jar_strict": false,
        "jar_algorithms": ["RS256", "RS384", "RS512", "ES256", "ES384", "ES512"],
        "jar_allow_missing_audience": false, "jar_require_encryption": false,
        "security_profile": "NONE", "require_par": false, "require_dpop": false, "require_jarm": false,
        "signing_algorithm": null,
    });
    assert_has(&server.api("GET", location).await.ok(), defaults);
    server.api("POST", CLIENTS).json(minimal).await.assert_error(409, "conflict");

    server.api("DELETE", location).await.assert_status(204);
    for path in [location, &format!("{CLIENTS}/%00"), &format!("{CLIENTS}/%ff"), &format!("{SCOPES}/%00")] {
        for method in ["GET", "PATCH", "DELETE"] {
            server.api(method, path).json(json!({})).await.assert_error(404, "not_found");
        }
    }
}

#[tokio::test]
async fn what_get_returns_can_be_sent_back() {
    let keys = key_set(&[&KEY.clone().with_kid("a"), &OTHER_KEY]);
    let server = Server::with_shop(json!({"public_jwk": keys, "require_jar": true})).await;
    let read = server.api("GET", SHOP).await.ok();
    server.change_shop(read.clone()).await;
    assert_eq!(server.api("GET", SHOP).await.ok(), read);
    server.browser().tokens(&signed_by(&KEY.clone().with_kid("a"), json!({}))).await;
}

#[tokio::test]
async fn in_a_patch_an_absent_field_stays_and_null_clears() {
    let server = Server::with_shop(json!({"jar_strict": true})).await;
    let before = server.api("GET", SHOP).await.ok();
    server.change_shop(json!({"name": "New", "public_jwk": null, "additional_scopes": null})).await;
    let expected = changed(before, json!({"name": "New", "public_jwk": null, "additional_scopes": []}));
    assert_eq!(changed(server.api("GET", SHOP).await.ok(), json!({})), expected);
}

#[tokio::test]
async fn patches_that_race_lose_no_field_and_creations_make_one_client() {
    let server = Server::start().await;
    let replies = together((0..4).map(|_| server.api("POST", CLIENTS).json(shop(json!({}))))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 409).count(), 3);

    let fields =
        ["require_jar", "jar_strict", "consent_disabled", "refresh_token_enabled", "jar_allow_missing_audience"];
    together(fields.map(|field| server.api("PATCH", SHOP).json(json!({field: true})))).await;
    assert_has(&server.api("GET", SHOP).await.ok(), fields.into_iter().map(|field| (field, true)).collect());
}

#[tokio::test]
async fn a_bad_field_is_named_and_changes_nothing() {
    let server = Server::with_shop(json!({"require_jar": true})).await;
    let (before, private_key) = (server.dump().await, KEY.private_pem());
    for (patch, field) in [
        (json!({"requires_jar": false}), "requires_jar"),
        (json!({"require_jar": "false"}), "require_jar"),
        (json!({"grant_types": ["CLIENT_CREDENTIALS"]}), "require_jar"),
        (json!({"grant_types": ["IMPLICIT"]}), "grant_types"),
        (json!({"public_jwk": null}), "public_jwk"),
        (json!({"public_jwk": private_key}), "public_jwk"),
        (json!({"client_id": "renamed"}), "client_id"),
        (json!({"client_secret": "fifteen letters"}), "client_secret"),
        (json!({"client_secret": null}), "client_secret"),
        (json!({"name": "a\0b"}), "name"),
        (json!({"redirect_url": "http://shop.example/"}), "redirect_url"),
        (json!({"default_scopes": ["unknown\0"]}), "default_scopes"),
        (json!({"jar_algorithms": ["HS256"]}), "jar_algorithms"),
        (json!({"signing_algorithm": "ES384"}), "signing_algorithm"),
        (json!({"security_profile": "FAPI2"}), "security_profile"),
        (json!({"access_token_expires_in": -1}), "access_token_expires_in"),
    ] {
        let reply = server.api("PATCH", SHOP).json(patch).await;
        assert!(
            reply.assert_error(400, "invalid_request").json()["details"][field].is_string(),
            "{field}: {}",
            reply.body
        );
        assert!(!reply.body.contains(private_key.lines().nth(1).unwrap()));
    }
    for body in ["", "[]", "{", r#"{"require_jar": true, "require_jar": false}"#] {
        server.api("PATCH", SHOP).body("application/json", body.into()).await.assert_error(400, "invalid_request");
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn a_client_has_at_most_32_keys_in_at_most_64_kib() {
    let server = Server::with_shop(json!({})).await;
    let keys = |count| (0..count).map(|_| TestKey::generate(Algorithm::Es256).pem() + "\n").collect::<String>();
    let padded = |length: usize| "#".repeat(length - KEY.pem().trim().len() - 1) + "\n" + KEY.pem().trim();
    for (within, past, limit) in [(keys(32), keys(33), "32"), (padded(64 * 1024), padded(64 * 1024 + 1), "64 KiB")] {
        server.change_shop(json!({"public_jwk": within})).await;
        let error = server.api("PATCH", SHOP).json(json!({"public_jwk": past})).await.assert_status(400).json();
        assert!(text(&error["details"]["public_jwk"]).contains(limit), "{error}");
    }
}

#[tokio::test]
async fn clients_come_a_hundred_to_a_page() {
    let (server, ids) = (Server::start().await, (0..101).map(|number| format!("{number:03}")).collect::<Vec<_>>());
    for id in ids.iter().rev() {
        server.add_client(json!({"client_id": id, "public_jwk": null})).await;
    }
    for (query, expected) in [("", &ids[..100]), ("page=1", &ids[100..]), ("page=4294967295", &[])] {
        let page = server.api("GET", &format!("{CLIENTS}?{query}")).await.ok();
        assert_eq!(json!(each(&page["result"], "client_id")), json!(expected));
    }
    for query in ["page=-1", "page=one", "page=4294967296", "pages=1"] {
        server.api("GET", &format!("{CLIENTS}?{query}")).await.assert_error(400, "invalid_request");
    }
}

#[tokio::test]
async fn a_scope_is_shown_for_consent_and_stays_while_a_client_has_it() {
    let server = Server::start().await;
    assert_eq!(
        each(&server.api("GET", SCOPES).await.ok()["result"], "scope_id"),
        ["email", "groups", "openid", "profile"]
    );
    let scope = json!({"scope_id": "orders/read", "descriptions": {"en": "Read", "nl": "Lezen"}});
    let location =
        server.api("POST", SCOPES).json(scope.clone()).await.assert_status(201).header("location").to_owned();
    server.api("POST", SCOPES).json(scope).await.assert_error(409, "conflict");
    let patch = json!({"descriptions": {"en": "Read <your> orders", "nl": null}});
    server.api("PATCH", &location).json(patch).await.assert_status(204);
    assert_eq!(server.api("GET", &location).await.ok()["descriptions"], json!({"en": "Read <your> orders"}));

    server.add_client(json!({"additional_scopes": ["orders/read"]})).await;
    let mut browser = server.browser();
    let sign_in = browser.authorize(&signed(json!({"scope": "orders/read"}))).await;
    assert!(browser.sign_in(&sign_in).await.body.contains("Read &lt;your&gt; orders"));

    server.api("DELETE", &location).await.assert_error(409, "conflict");
    server.api("DELETE", SHOP).await.assert_status(204);
    server.api("DELETE", &location).await.assert_status(204);
    server.api("DELETE", &format!("{SCOPES}/openid")).await.assert_error(409, "conflict");
}
