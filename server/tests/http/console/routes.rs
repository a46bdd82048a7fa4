//! Every route of the console, and who may use it.

use std::collections::BTreeSet;

use jargate_service::Role;

use self::Access::{Admins, BothRoles};
use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Admins,
    BothRoles,
}

type Route = (&'static str, &'static str, Access);

/// Written out, so that a mistake in the router's table does not become the expected value.
const ROUTES: &[Route] = &[
    ("GET", "/admin", BothRoles),
    ("GET", "/admin/", BothRoles),
    ("GET", "/admin/attention", BothRoles),
    ("GET", "/admin/account", BothRoles),
    ("POST", "/admin/account", BothRoles),
    ("GET", "/admin/account/second-factor", BothRoles),
    ("POST", "/admin/account/second-factor", BothRoles),
    ("POST", "/admin/account/second-factor/enrol", BothRoles),
    ("POST", "/admin/sign-out", BothRoles),
    ("GET", "/admin/clients", BothRoles),
    ("GET", "/admin/clients/require-jar", Admins),
    ("POST", "/admin/clients/require-jar", Admins),
    ("GET", "/admin/clients/new", Admins),
    ("POST", "/admin/clients/new", Admins),
    ("GET", "/admin/clients/edit", BothRoles),
    ("POST", "/admin/clients/edit", Admins),
    ("GET", "/admin/clients/delete", Admins),
    ("POST", "/admin/clients/delete", Admins),
    ("GET", "/admin/clients/integration", BothRoles),
    ("GET", "/admin/clients/integration/download", BothRoles),
    ("GET", "/admin/clients/refusals", BothRoles),
    ("GET", "/admin/clients/secret", BothRoles),
    ("GET", "/admin/clients/new-secret", Admins),
    ("POST", "/admin/clients/new-secret", Admins),
    ("GET", "/admin/clients/end-overlap", Admins),
    ("POST", "/admin/clients/end-overlap", Admins),
    ("GET", "/admin/clients/test", BothRoles),
    ("POST", "/admin/clients/test/remove-key", Admins),
    ("POST", "/admin/fn/add-keys", Admins),
    ("POST", "/admin/fn/fetch-jwks", Admins),
    ("POST", "/admin/fn/trust-test-key", Admins),
    ("POST", "/admin/fn/prepare-test-request", Admins),
    ("POST", "/admin/fn/push-test-request", Admins),
    ("GET", "/admin/activity", BothRoles),
    ("GET", "/admin/activity/export", BothRoles),
    ("GET", "/admin/activity/timeline", BothRoles),
    ("GET", "/admin/activity/{id}", BothRoles),
    ("GET", "/admin/activity/{id}/evidence", BothRoles),
    ("GET", "/admin/users", BothRoles),
    ("GET", "/admin/users/new", Admins),
    ("POST", "/admin/users/new", Admins),
    ("GET", "/admin/users/edit", BothRoles),
    ("POST", "/admin/users/edit", Admins),
    ("GET", "/admin/users/withdraw-consent", Admins),
    ("POST", "/admin/users/withdraw-consent", Admins),
    ("GET", "/admin/users/reset-password", Admins),
    ("POST", "/admin/users/reset-password", Admins),
    ("GET", "/admin/users/end-sessions", Admins),
    ("POST", "/admin/users/end-sessions", Admins),
    ("GET", "/admin/users/disable", Admins),
    ("POST", "/admin/users/disable", Admins),
    ("POST", "/admin/users/enable", Admins),
    ("GET", "/admin/users/delete", Admins),
    ("POST", "/admin/users/delete", Admins),
    ("GET", "/admin/scopes", BothRoles),
    ("GET", "/admin/scopes/new", Admins),
    ("POST", "/admin/scopes/new", Admins),
    ("GET", "/admin/scopes/edit", BothRoles),
    ("POST", "/admin/scopes/edit", Admins),
    ("GET", "/admin/scopes/delete", Admins),
    ("POST", "/admin/scopes/delete", Admins),
    ("GET", "/admin/providers", BothRoles),
    ("GET", "/admin/providers/new", Admins),
    ("POST", "/admin/providers/new", Admins),
    ("GET", "/admin/providers/edit", BothRoles),
    ("POST", "/admin/providers/edit", Admins),
    ("GET", "/admin/providers/test", BothRoles),
    ("POST", "/admin/providers/test", Admins),
    ("GET", "/admin/providers/delete", Admins),
    ("POST", "/admin/providers/delete", Admins),
    ("GET", "/admin/scopes/make-groups-built-in", Admins),
    ("POST", "/admin/scopes/make-groups-built-in", Admins),
    ("GET", "/admin/inspector", BothRoles),
    ("POST", "/admin/inspector", BothRoles),
    ("GET", "/admin/import", BothRoles),
    ("POST", "/admin/import", Admins),
    ("GET", "/admin/export", BothRoles),
    ("GET", "/admin/clients/export", BothRoles),
    ("GET", "/admin/keys/signing", BothRoles),
    ("POST", "/admin/keys/signing", Admins),
    ("GET", "/admin/keys/signing/rotate", Admins),
    ("POST", "/admin/keys/signing/rotate", Admins),
    ("GET", "/admin/keys/encryption", BothRoles),
    ("POST", "/admin/keys/encryption", Admins),
    ("GET", "/admin/keys/encryption/rotate", Admins),
    ("POST", "/admin/keys/encryption/rotate", Admins),
    ("GET", "/admin/keys/delete", Admins),
    ("POST", "/admin/keys/delete", Admins),
    ("GET", "/admin/administrators", BothRoles),
    ("GET", "/admin/administrators/new", Admins),
    ("POST", "/admin/administrators/new", Admins),
    ("GET", "/admin/administrators/role", Admins),
    ("POST", "/admin/administrators/role", Admins),
    ("GET", "/admin/administrators/reset-password", Admins),
    ("POST", "/admin/administrators/reset-password", Admins),
    ("GET", "/admin/administrators/delete", Admins),
    ("POST", "/admin/administrators/delete", Admins),
    ("GET", "/admin/administrators/reset-second-factor", Admins),
    ("POST", "/admin/administrators/reset-second-factor", Admins),
    ("GET", "/admin/administrators/require-second-factor", Admins),
    ("POST", "/admin/administrators/require-second-factor", Admins),
    ("GET", "/admin/administrators/optional-second-factor", Admins),
    ("POST", "/admin/administrators/optional-second-factor", Admins),
    ("GET", "/admin/api-clients", BothRoles),
    ("GET", "/admin/api-clients/new", Admins),
    ("POST", "/admin/api-clients/new", Admins),
    ("GET", "/admin/api-clients/new-secret", Admins),
    ("POST", "/admin/api-clients/new-secret", Admins),
    ("GET", "/admin/api-clients/secret", BothRoles),
    ("GET", "/admin/api-clients/end-overlap", Admins),
    ("POST", "/admin/api-clients/end-overlap", Admins),
    ("GET", "/admin/api-clients/role", Admins),
    ("POST", "/admin/api-clients/role", Admins),
    ("GET", "/admin/api-clients/delete", Admins),
    ("POST", "/admin/api-clients/delete", Admins),
];

/// Calls a route about a client or a user that exists.
fn visit(server: &Server, browser: &Browser<'_>, (method, path, _): &Route) -> Call {
    let id = if path.starts_with("/admin/users") { server.alice.id.to_string() } else { "shop".to_owned() };
    browser.call(method, &format!("{}?id={id}", path.replace("{id}", &id))).form(json!({}))
}

#[test]
fn the_router_has_the_listed_routes_and_no_others() {
    let routes = jargate_app::routes();
    let access = |admins_only| if admins_only { Admins } else { BothRoles };
    let served: BTreeSet<_> =
        routes.iter().map(|route| (route.method.as_str(), route.path, access(route.admins_only))).collect();
    let listed: BTreeSet<_> = ROUTES.iter().copied().collect();
    assert_eq!(Vec::from_iter(served.difference(&listed)), [] as [&Route; 0], "served, and not in ROUTES");
    assert_eq!(Vec::from_iter(listed.difference(&served)), [] as [&Route; 0], "in ROUTES, and not served");
}

#[tokio::test]
async fn every_route_and_server_function_is_refused_without_a_console_session() {
    let server = Server::with_shop(json!({})).await;
    let (mut user, console) = (server.browser(), server.console(Role::Admin).await);
    user.code(&signed(json!({}))).await;
    let mut disguised = console.clone();
    disguised.cookies.values_mut().for_each(|token| token.clone_from(&user.cookies["jargate_session"]));
    user.sign_in_to_console("alice", PASSWORD).await.assert_status(400);

    let before = server.dump().await;
    for route @ (_, path, _) in ROUTES {
        for browser in [&server.browser(), &user, &disguised] {
            let reply = visit(&server, browser, route).await;
            if path.starts_with("/admin/fn/") {
                assert_eq!(reply.assert_status(401).header("www-authenticate"), r#"Cookie realm="Jargate""#);
            } else {
                assert!(reply.header("location").starts_with("/admin/sign-in"), "{route:?}: {reply:?}");
            }
            assert_eq!(reply.body, "", "{route:?}");
        }
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn an_operator_is_refused_on_the_routes_for_admins_and_changes_nothing() {
    let server = Server::with_shop(json!({})).await;
    let (operator, before) = (server.console(Role::Operator).await, server.dump().await);
    let changes_own_account =
        |path: &str| ["/admin/account", "/admin/account/second-factor", "/admin/sign-out"].contains(&path);
    for route @ (_, _, access) in ROUTES.iter().filter(|(_, path, _)| !changes_own_account(path)) {
        let status = visit(&server, &operator, route).await.status;
        match access {
            Admins => assert_eq!(status, 403, "{route:?}"),
            BothRoles => assert!([200, 303, 400, 404].contains(&status), "{route:?}: {status}"),
        }
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn no_page_changes_anything_or_fails_on_an_odd_address() {
    let server = Server::with_shop(json!({})).await;
    let (console, before) = (server.console(Role::Admin).await, server.dump().await);
    for route @ (_, path, _) in ROUTES.iter().filter(|(method, ..)| *method == "GET") {
        let query = "id=%00&q=%00&client_id=%00&event=%00&page=4294967295&unsaved=true";
        let odd = format!("{}?{query}", path.replace("{id}", "%00"));
        for reply in [visit(&server, &console, route).await, console.call("GET", &odd).await] {
            assert!(reply.status < 500, "{route:?}: {reply:?}");
        }
    }
    server.assert_unchanged(&before).await;
}

#[tokio::test]
async fn no_other_site_can_post_to_the_console() {
    let server = Server::with_shop(json!({})).await;
    let (console, before) = (server.console(Role::Admin).await, server.dump().await);
    let guarded = ROUTES.iter().filter(|(method, ..)| *method == "POST").map(|(_, path, _)| *path);
    for path in guarded.chain([
        "/admin/sign-in",
        "/admin/sign-in/provider",
        "/admin/sign-in/code",
        "/admin/sign-in/enrol",
        "/admin/setup",
    ]) {
        let target = format!("{path}?id=shop");
        let call = || server.post(&target).header("cookie", &console.cookie_header()).header("host", "127.0.0.1:8080");
        for call in [
            call(),
            call().header("origin", "null"),
            call().header("origin", "https://other.example"),
            call().header("origin", "http://127.0.0.1:3000"),
            call().header("sec-fetch-site", "same-site"),
        ] {
            call.form(json!({})).await.assert_status(403);
        }
    }
    server.assert_unchanged(&before).await;
}
