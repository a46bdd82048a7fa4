//! Authenticator apps and recovery codes of local administrators.

use jargate_service::{Error, Role};
use totp_rs::{Builder, Secret, Totp};

use crate::support::*;

const OWN: &str = "/admin/account/second-factor";
const CODE: &str = "/admin/sign-in/code";
const REQUIRE: &str = "/admin/administrators/require-second-factor";

struct App(Totp);

impl App {
    fn from_page(page: &Reply) -> Self {
        let secret = Secret::try_from_base32(code_block(page, "key").replace(' ', "")).unwrap();
        Self(Builder::new().with_secret(secret).build().unwrap())
    }

    fn code(&self, server: &Server) -> String {
        self.0.generate(server.service.now().as_second().unsigned_abs()).to_string()
    }

    /// The code of the next time step.
    fn next(&self, server: &Server) -> String {
        server.wait(30);
        self.code(server)
    }
}

#[track_caller]
fn code_block<'a>(page: &'a Reply, id: &str) -> &'a str {
    let block = page.body.split_once(&format!("id=\"{id}\"")).unwrap_or_else(|| panic!("no {id}: {page:?}")).1;
    block.split_once("<code>").unwrap().1.split_once("</code>").unwrap().0
}

fn recovery_codes(page: &Reply) -> Vec<String> {
    code_block(page, "recovery-codes").lines().map(str::to_owned).collect()
}

async fn change(console: &mut Browser<'_>, action: &str, code: &str) -> Reply {
    console.post(OWN, json!({"change": action, "current_password": PASSWORD, "one_time_password": code})).await
}

async fn confirm(console: &mut Browser<'_>, page: &Reply, code: &str) -> Reply {
    console.post(&format!("{OWN}/enrol"), json!({"ticket": page.field("ticket"), "one_time_password": code})).await
}

async fn enrol(server: &Server, console: &mut Browser<'_>) -> (App, Vec<String>) {
    let page = change(console, "enrol", "").await;
    let app = App::from_page(&page);
    let codes = recovery_codes(&confirm(console, &page, &app.code(server)).await);
    (app, codes)
}

/// A server whose Admin has a second factor.
async fn enrolled() -> (Server, App, Vec<String>) {
    let server = Server::start().await;
    let (app, codes) = enrol(&server, &mut server.console(Role::Admin).await).await;
    (server, app, codes)
}

async fn sign_in<'a>(server: &'a Server, code: &str) -> (Browser<'a>, Reply) {
    let mut browser = server.browser();
    let page = browser.sign_in_to_console("Admin", PASSWORD).await;
    let reply = browser.submit(&page, json!({"one_time_password": code})).await;
    (browser, reply)
}

async fn status_of(server: &Server, code: &str) -> u16 {
    sign_in(server, code).await.1.status
}

#[tokio::test]
async fn enrolling_takes_the_password_and_a_code_and_ends_other_sessions() {
    let server = Server::start().await;
    let (mut console, mut other) = (server.console(Role::Operator).await, server.browser());
    console.post(OWN, json!({"current_password": "wrong password"})).await.assert_status(400);
    let page = change(&mut console, "enrol", "").await;
    let again = confirm(&mut console, &page, "12345").await;
    assert_eq!(code_block(again.assert_status(400), "key"), code_block(&page, "key"));
    other.sign_in_to_console("Operator", PASSWORD).await.assert_status(303);

    let app = App::from_page(&page);
    let codes = recovery_codes(&confirm(&mut console, &again, &app.code(&server)).await);
    assert_eq!(codes.len(), 10);
    assert!(console.is_in_console().await);
    assert!(!other.is_in_console().await);
    confirm(&mut console, &page, &app.next(&server)).await.assert_status(400);

    let event = &server.events("ADMIN_ACCOUNT_UPDATED").await[0];
    assert_eq!(event["details"]["changes"]["second_factor"], json!({"before": false, "after": true}));
    let dump = server.dump().await;
    for secret in [&app.0.secret().to_base32(), &codes[0], &codes[0].replace('-', "")] {
        assert!(!dump.contains(secret));
    }
}

#[tokio::test]
async fn the_password_alone_opens_nothing() {
    let (server, ..) = enrolled().await;
    let mut browser = server.browser();
    let page = browser.sign_in_to_console("Admin", PASSWORD).await;
    assert_eq!(page.action(), Some(CODE));
    assert!(!browser.is_in_console().await);
    let as_enrolment = json!({"ticket": page.field("ticket"), "one_time_password": "000000"});
    assert_eq!(browser.post("/admin/sign-in/enrol", as_enrolment).await.action(), Some("/admin/sign-in"));
    let token = server.service.sign_in_to_console("Admin", PASSWORD, &Default::default()).await;
    assert!(matches!(token, Err(Error::Unauthorized)));
}

#[tokio::test]
async fn a_code_is_used_once_and_ends_the_earlier_ones() {
    let (server, app, _) = enrolled().await;
    assert_eq!(status_of(&server, &app.code(&server)).await, 400, "the code of the enrolment");
    let (earlier, code) = (app.next(&server), app.next(&server));
    assert!(sign_in(&server, &code).await.0.is_in_console().await);
    assert_eq!(status_of(&server, &code).await, 400);
    assert_eq!(status_of(&server, &earlier).await, 400);
    assert_eq!(server.events("ADMIN_SIGNED_IN").await[0]["details"], json!({"second_factor": "authenticator"}));
    let failure = json!({"reason": "wrong_code", "details": {"name": "Admin"}});
    assert_has(&server.events("ADMIN_SIGN_IN_FAILED").await[0], failure);
}

#[tokio::test]
async fn of_a_burst_one_code_is_accepted_and_five_guesses_are_tried() {
    let (server, app, codes) = enrolled().await;
    let page = server.browser().sign_in_to_console("Admin", PASSWORD).await;
    let burst = async |code: &str, count| {
        let form = json!({"ticket": page.field("ticket"), "one_time_password": code});
        let replies = together((0..count).map(|_| server.browser().call("POST", CODE).form(form.clone()))).await;
        [303, 400, 429].map(|status| replies.iter().filter(|reply| reply.status == status).count())
    };
    assert_eq!(burst("guess", 12).await, [0, 5, 7]);
    assert_eq!(burst(&codes[0], 4).await, [1, 3, 0]);
    assert_eq!(burst(&app.next(&server), 2).await, [1, 1, 0]);
}

#[tokio::test]
async fn guesses_are_limited_for_a_quarter_of_an_hour_and_for_a_day() {
    let (server, app, codes) = enrolled().await;
    for _ in 0..4 {
        let mut browser = server.browser();
        let page = browser.sign_in_to_console("Admin", PASSWORD).await;
        for address in ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4", "192.0.2.5"] {
            browser.address = address;
            browser.submit(&page, json!({"one_time_password": "guess"})).await.assert_status(400);
        }
        assert_eq!(status_of(&server, &app.next(&server)).await, 429);
        server.wait(15 * 60);
    }
    assert_eq!(status_of(&server, &app.next(&server)).await, 429);
    assert_eq!(status_of(&server, &codes[0].to_uppercase().replace('-', " ").replace('0', "O")).await, 303);
    assert_eq!(status_of(&server, &app.next(&server)).await, 303);
}

#[tokio::test]
async fn the_code_page_leads_on_and_ends_with_time_or_a_new_password() {
    let (server, app, _) = enrolled().await;
    let mut browser = server.browser();
    let form = json!({"username": "Admin", "password": PASSWORD, "next": "/admin/scopes"});
    let page = browser.post("/admin/sign-in", form).await;
    let answer = || json!({"one_time_password": app.next(&server), "next": page.field("next")});
    assert_eq!(browser.submit(&page, answer()).await.header("location"), "/admin/scopes");
    server.wait(15 * 60);
    assert_eq!(browser.submit(&page, answer()).await.action(), Some("/admin/sign-in"));

    let page = browser.sign_in_to_console("Admin", PASSWORD).await;
    let id = server.service.administrator_named(&server.actor, "Admin").await.unwrap().id;
    server.service.reset_administrator_password(server.admin(), id, PASSWORD).await.unwrap();
    assert_eq!(browser.submit(&page, answer()).await.action(), Some("/admin/sign-in"));
    assert_eq!(browser.sign_in_to_console("Admin", PASSWORD).await.action(), Some(CODE));
}

#[tokio::test]
async fn each_change_to_ones_own_takes_a_code() {
    let (server, old, codes) = enrolled().await;
    let (mut console, _) = sign_in(&server, &codes[0]).await;
    for action in ["enrol", "recovery_codes", "remove"] {
        change(&mut console, action, &codes[0]).await.assert_status(400);
    }
    let new_codes = recovery_codes(&change(&mut console, "recovery_codes", &codes[1]).await);
    assert_eq!(status_of(&server, &codes[2]).await, 400);

    let page = change(&mut console, "enrol", &new_codes[0]).await;
    assert_eq!(status_of(&server, &old.next(&server)).await, 303);
    let new = App::from_page(&page);
    confirm(&mut console, &page, &new.code(&server)).await.assert_status(200);
    assert_eq!(status_of(&server, &old.next(&server)).await, 400);

    change(&mut console, "remove", &new.next(&server)).await.assert_status(303);
    server.browser().sign_in_to_console("Admin", PASSWORD).await.assert_status(303);
}

#[tokio::test]
async fn once_it_is_required_an_account_without_one_enrols_at_its_next_sign_in() {
    let server = Server::start().await;
    let (mut admin, mut operator) = (server.console(Role::Admin).await, server.console(Role::Operator).await);
    admin.post(REQUIRE, json!({})).await.assert_status(409);
    let (_, codes) = enrol(&server, &mut admin).await;
    admin.post(REQUIRE, json!({})).await.assert_status(303);
    change(&mut admin, "remove", &codes[0]).await.assert_status(409);
    assert!(!operator.is_in_console().await);

    let page = operator.sign_in_to_console("Operator", PASSWORD).await;
    assert!(!operator.is_in_console().await);
    let done = operator.submit(&page, json!({"one_time_password": App::from_page(&page).code(&server)})).await;
    assert_eq!(recovery_codes(&done).len(), 10);
    assert!(operator.is_in_console().await);
    let changes = json!({"second_factor_required": {"before": false, "after": true}});
    assert_eq!(server.events("ADMIN_SETTINGS_UPDATED").await[0]["details"]["changes"], changes);
}

#[tokio::test]
async fn an_admin_resets_the_second_factor_of_others_only() {
    let server = Server::start().await;
    let (mut admin, mut operator) = (server.console(Role::Admin).await, server.console(Role::Operator).await);
    enrol(&server, &mut admin).await;
    enrol(&server, &mut operator).await;
    for (name, status) in [("Admin", 409), ("Operator", 303)] {
        let id = server.service.administrator_named(&server.actor, name).await.unwrap().id;
        let path = format!("/admin/administrators/reset-second-factor?id={id}");
        admin.post(&path, json!({})).await.assert_status(status);
    }
    assert!(!operator.is_in_console().await);
    operator.sign_in_to_console("Operator", PASSWORD).await.assert_status(303);
}
