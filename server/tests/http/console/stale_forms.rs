//! A form does not overwrite a change that was made after it was opened.

use jargate_service::Role;

use crate::support::*;

const EDIT_SCOPE: &str = "/admin/scopes/edit?id=invoices";
const SIGNING_KEYS: &str = "/admin/keys/signing";

async fn console_with_scope(server: &Server) -> Browser<'_> {
    let mut console = server.console(Role::Admin).await;
    let scope = json!({"scope_id": "invoices", "descriptions.en": "Old", "descriptions.nl": "Oud"});
    console.post("/admin/scopes/new", scope).await.assert_status(303);
    console
}

fn scope_form(changes: Value) -> Value {
    let opened =
        json!({"descriptions.en": "Old", "seen_english": "Old", "descriptions.nl": "Oud", "seen_dutch": "Oud"});
    changed(opened, changes)
}

async fn descriptions(server: &Server) -> Value {
    json!(server.service.scope(&server.actor, "invoices").await.unwrap().descriptions)
}

#[tokio::test]
async fn of_several_edits_of_one_description_at_once_one_is_saved() {
    let server = Server::start().await;
    let console = console_with_scope(&server).await;
    let edit = |number| {
        console.call("POST", EDIT_SCOPE).form(scope_form(json!({"descriptions.en": format!("Edit {number}")})))
    };
    let mut statuses: Vec<_> = together((0..4).map(edit)).await.iter().map(|reply| reply.status).collect();
    statuses.sort_unstable();
    assert_eq!(statuses, [303, 409, 409, 409]);
}

#[tokio::test]
async fn edits_of_different_descriptions_are_all_kept() {
    let server = Server::start().await;
    let console = console_with_scope(&server).await;
    let german = json!({"descriptions": {"de": "Neu"}}).as_object().unwrap().clone();
    server.service.patch_scope(server.admin(), "invoices", german).await.unwrap();
    let edits = [json!({"descriptions.en": "New"}), json!({"descriptions.nl": "Nieuw"})];
    together(edits.map(|edit| console.call("POST", EDIT_SCOPE).form(scope_form(edit)))).await;
    assert_eq!(descriptions(&server).await, json!({"en": "New", "nl": "Nieuw", "de": "Neu"}));
}

#[tokio::test]
async fn a_conflict_keeps_the_input_and_a_second_save_replaces_the_other_change() {
    let server = Server::start().await;
    let mut console = console_with_scope(&server).await;
    console.post(EDIT_SCOPE, scope_form(json!({"descriptions.en": "Theirs"}))).await.assert_status(303);
    let page = console.post(EDIT_SCOPE, scope_form(json!({"descriptions.en": "Mine"}))).await;
    assert_eq!(page.assert_status(409).field("descriptions.en"), "Mine");

    let again = scope_form(json!({"descriptions.en": "Mine", "seen_english": page.field("seen_english")}));
    console.post(EDIT_SCOPE, again).await.assert_status(303);
    assert_eq!(descriptions(&server).await["en"], "Mine");
}

#[tokio::test]
async fn a_stale_form_does_not_put_a_role_back() {
    let server = Server::start().await;
    let (service, admin, mut console) = (&server.service, server.admin(), server.console(Role::Admin).await);
    let account = service.create_administrator(admin, "other", PASSWORD, Role::Admin).await.unwrap().id;
    let script = service.create_api_client(admin, "Script", Role::Admin).await.unwrap().client_id;
    for address in [format!("/admin/administrators/role?id={account}"), format!("/admin/api-clients/role?id={script}")]
    {
        let form = |role, page: &Reply| json!({"role": role, "seen_role": page.field("seen_role")});
        let opened = console.get(&address).await;
        console.post(&address, form("Operator", &opened)).await.assert_status(303);

        let before = server.dump().await;
        let conflict = console.post(&address, form("Admin", &opened)).await;
        conflict.assert_status(409);
        server.assert_unchanged(&before).await;
        console.post(&address, form("Admin", &conflict)).await.assert_status(303);
    }
}

#[tokio::test]
async fn a_stale_form_does_not_put_the_signing_algorithm_back() {
    let server = Server::start().await;
    let mut console = server.console(Role::Admin).await;
    let form =
        |algorithm, page: &Reply| json!({"algorithm": algorithm, "seen_algorithm": page.field("seen_algorithm")});
    console.post(SIGNING_KEYS, json!({"algorithm": "ES256"})).await.assert_status(303);
    let opened = console.get(SIGNING_KEYS).await;
    console.post(SIGNING_KEYS, form("RS256", &opened)).await.assert_status(303);

    let conflict = console.post(SIGNING_KEYS, form("ES256", &opened)).await;
    console.post(SIGNING_KEYS, form("ES256", conflict.assert_status(409))).await.assert_status(303);
}
