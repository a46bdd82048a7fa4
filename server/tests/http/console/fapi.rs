//! Security profiles in the client form, in the list of clients, and in the warnings of a configuration file.

use jargate_service::Role;

use crate::support::*;

const EDIT_SHOP: &str = "/admin/clients/edit?id=shop";

/// `shop` with Private key JWT, which has sent `requests`.
async fn server_after(requests: &[Value]) -> Server {
    let with_key = json!({"client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null});
    let server = Server::with_shop(with_key).await;
    for request in requests {
        assert!(server.accepts(request).await);
    }
    server
}

async fn save(console: &mut Browser<'_>, changes: Value) -> Reply {
    let opened = console.get(EDIT_SHOP).await;
    let form = json!({
        "revision": opened.field("revision"), "name": "The Shop", "client_id": "shop", "enabled": "true",
        "client_authentication_method": "PRIVATE_KEY_JWT", "grant_types": "AUTHORIZATION_CODE",
        "redirect_url": CALLBACK, "default_scopes": "openid", "jar_algorithms": "PS256",
        "key_source": "PLAIN", "pasted_key": KEY.pem(),
        "access_grant_expires_in": "30", "access_token_expires_in": "60", "refresh_token_expires_in": "60",
        "open_id_connect.expiration_time_seconds": "60",
    });
    let mut form = changed(form, changes);
    for ticked in form.as_object_mut().unwrap().values_mut().filter(|value| value.is_boolean()) {
        *ticked = json!("true");
    }
    console.post(EDIT_SHOP, form).await
}

/// The HTML of a requirement's row in the checklist.
async fn row(console: &mut Browser<'_>, requirement: &str) -> String {
    let page = console.get(EDIT_SHOP).await.body;
    let (_, rest) = page.split_once(&format!("id=\"requirement-{requirement}\"")).unwrap();
    rest.split_once("</li>").unwrap().0.to_owned()
}

#[tokio::test]
async fn the_form_saves_each_field() {
    let server = server_after(&[]).await;
    let fields = json!({
        "security_profile": "FAPI2", "require_par": true, "require_dpop": true, "require_jarm": true,
        "signing_algorithm": "ES256",
    });
    save(&mut server.console(Role::Admin).await, fields.clone()).await.assert_status(303);
    assert_has(&server.api("GET", SHOP).await.ok(), changed(fields, json!({"jar_algorithms": ["PS256"]})));
}

#[tokio::test]
async fn the_checklist_counts_the_last_seven_days() {
    let server = server_after(&[plain(json!({})), signed(json!({}))]).await;
    let mut console = server.console(Role::Admin).await;
    assert!(row(&mut console, "signed_request").await.contains("refused 1 of 2 requests, most recently today"));
    assert!(row(&mut console, "object_algorithm").await.contains("Met"));
    assert!(row(&mut console, "dpop").await.contains("No traffic yet"));

    for (days, expected) in [(6, "refused 2 of 2 requests, most recently on Sunday"), (1, "No traffic yet")] {
        server.wait(days * DAY);
        console.sign_in_to_console("Admin", PASSWORD).await;
        assert!(row(&mut console, "pushed_request").await.contains(expected), "{expected}");
    }
}

#[tokio::test]
async fn a_rule_on_request_objects_is_not_met_by_sending_none() {
    let server = server_after(&[plain(json!({}))]).await;
    assert!(row(&mut server.console(Role::Operator).await, "object_algorithm").await.contains("None sent"));
}

#[tokio::test]
async fn a_choice_that_would_have_refused_a_request_needs_its_own_confirmation() {
    for (choice, confirmation, other) in [
        (json!({"require_jar": true}), "confirm_lockout", "confirm_requirements"),
        (json!({"require_par": true}), "confirm_requirements", "confirm_lockout"),
        (json!({"require_jarm": true}), "confirm_requirements", "confirm_lockout"),
        (json!({"security_profile": "FAPI2"}), "confirm_requirements", "confirm_lockout"),
    ] {
        let server = server_after(&[plain(json!({}))]).await;
        let mut console = server.console(Role::Admin).await;
        let refused = save(&mut console, changed(choice.clone(), json!({ other: true }))).await;
        assert!(refused.assert_status(400).body.contains(&format!("id=\"{confirmation}-error\"")), "{choice}");
        save(&mut console, changed(choice.clone(), json!({ confirmation: true }))).await.assert_status(303);
        assert_has(&server.api("GET", SHOP).await.ok(), choice);
    }
}

#[tokio::test]
async fn what_was_met_or_is_already_enforced_needs_no_confirmation() {
    let server = server_after(&[signed(json!({}))]).await;
    let mut console = server.console(Role::Admin).await;
    save(&mut console, json!({"require_jar": true, "require_dpop": true})).await.assert_status(303);

    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    assert!(row(&mut console, "pushed_request").await.contains("Enforced"));
    save(&mut console, json!({"security_profile": "NONE", "require_par": true})).await.assert_status(303);
}

#[tokio::test]
async fn the_list_filters_by_profile() {
    let server = server_after(&[]).await;
    server.add_client(json!({"client_id": "other"})).await;
    server.change_shop(json!({"security_profile": "FAPI2"})).await;
    let mut console = server.console(Role::Operator).await;
    for (profile, expected) in [
        ("", [true, true]),
        ("FAPI2", [true, false]),
        ("NONE", [false, true]),
        ("FAPI2_MESSAGE_SIGNING", [false, false]),
    ] {
        let page = console.get(&format!("/admin/clients?profile={profile}")).await;
        assert_eq!(["shop", "other"].map(|id| page.body.contains(&format!("edit?id={id}"))), expected, "{profile}");
    }
}

#[tokio::test]
async fn each_requirement_that_a_file_adds_has_its_own_warning() {
    let server = Server::with_shop(json!({})).await;
    server.browser().tokens(&plain(json!({}))).await;
    let changes =
        json!({"security_profile": "FAPI2", "client_authentication_method": "PRIVATE_KEY_JWT", "client_secret": null});
    let apply = server.api("POST", "/api/v1/configuration/apply?dry_run=true");
    let plan = apply.json(json!({"web_clients": [shop(changes)]})).await.ok();
    let expected = [
        ("Require PAR", "requests"),
        ("requiring PKCE", "requests"),
        ("Require DPoP", "token calls"),
        ("requiring private_key_jwt", "token calls"),
    ];
    let warning =
        |(cause, kind)| format!("Client 'shop': {cause} would have refused 1 of its {kind} in the last 7 days");
    assert_eq!(plan["warnings"], json!(expected.map(warning)));
}
