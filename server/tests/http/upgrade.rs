//! What released versions stored, opened in place and restored from a backup. `end2end/formats/record.ts` recorded
//! the folders of `tests/formats`.

use std::{fs, path::PathBuf};

use jargate_service::{Actor, ApiCredentials, KeyPurpose, KeyState, Service, Store};
use jargate_store::testing::TestDatabase;

use crate::support::*;

struct Format(PathBuf);

impl Format {
    fn all() -> Vec<Self> {
        let folders = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats")).unwrap();
        let formats: Vec<Self> = folders.map(|folder| Self(folder.unwrap().path())).collect();
        assert!(!formats.is_empty());
        formats
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.join(file)).unwrap()
    }

    /// A database as the released version left it.
    async fn database(&self) -> TestDatabase {
        let database = TestDatabase::new().await.unwrap();
        let dump = if database.url.starts_with("sqlite") { "sqlite.sql" } else { "postgres.sql" };
        database.execute(&self.read(dump)).await.unwrap();
        database
    }

    /// A server on `database`, at the time of the recording, and what was recorded.
    async fn open(&self, database: TestDatabase) -> (Server, Value) {
        let recorded: Value = serde_json::from_str(&self.read("recorded.json")).unwrap();
        let api_client = ApiCredentials {
            client_id: text(&recorded["api_client"]["client_id"]).to_owned(),
            client_secret: text(&recorded["api_client"]["client_secret"]).to_owned(),
        };
        let server = Server::on(database, self.read("master.key").as_bytes(), api_client).await;
        server.wait(recorded["now"].as_i64().unwrap() - START);
        (server, recorded)
    }

    async fn assert_complete(&self, database: TestDatabase) {
        let (server, recorded) = self.open(database).await;
        server.service.sweep().await.unwrap();

        for (path, answer) in recorded["answers"].as_object().unwrap() {
            let mut now = server.api("GET", path).await.ok();
            if path.ends_with("/scopes") {
                // The upgrade adds this built-in scope.
                let scopes = now["result"].as_array_mut().unwrap();
                scopes.remove(scopes.iter().position(|scope| scope["scope_id"] == "groups").unwrap());
            }
            if path.ends_with("/v1/keys") {
                // It also adds signing keys for the other algorithms.
                assert_eq!(now["keys"][0], answer["keys"][0]);
                now["keys"].as_array_mut().unwrap().retain(|key| each(&answer["keys"], "kid").contains(&&key["kid"]));
            }
            assert_kept(&now, answer, path);
        }
        assert_accounts_work(&server, &recorded).await;
        assert_grants_work(&server, &recorded).await;
        assert_unnormalized_credentials_work(&server).await;
    }
}

/// Everything in `before` is still in `now`, where an object may have gained members.
fn assert_kept(now: &Value, before: &Value, path: &str) {
    match before {
        Value::Object(members) => {
            members.iter().for_each(|(name, value)| assert_kept(&now[name], value, &format!("{path}.{name}")));
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "the length of {path}");
            items.iter().enumerate().for_each(|(at, item)| assert_kept(&now[at], item, &format!("{path}[{at}]")));
        }
        _ => assert_eq!(now, before, "{path}"),
    }
}

async fn assert_accounts_work(server: &Server, recorded: &Value) {
    let account = &recorded["administrator"];
    server.browser().sign_in_to_console(text(&account["name"]), text(&account["password"])).await.assert_status(303);

    let request = carrying(text(&recorded["encrypted_request"]));
    let mut new_browser = server.browser();
    let page = new_browser.authorize(&request).await;
    let user = json!({"username": recorded["user"]["name"], "password": recorded["user"]["password"]});
    let callback = new_browser.submit(&page, user).await.callback();
    assert!(callback["code"].is_string(), "the consent is remembered: {callback}");

    let mut old_browser = server.browser();
    old_browser.cookies = serde_json::from_value(recorded["cookies"].clone()).unwrap();
    let page = old_browser.authorize(&carrying(text(&recorded["unused_request"]))).await;
    assert!(page.callback()["code"].is_string(), "the session lasts: {page:?}");
    assert!(!server.accepts(&carrying(text(&recorded["used_request"]))).await, "the jti stays used");
}

async fn assert_grants_work(server: &Server, recorded: &Value) {
    let token = |form| server.post(TOKEN).basic("shop", text(&recorded["secret"])).form(form);
    let refresh = |of: &Value| token(json!({"grant_type": "refresh_token", "refresh_token": of["refresh_token"]}));
    let subject = json!({"sub": server.alice.id});

    let redeem = redeeming(text(&recorded["code"]), json!({"code_verifier": recorded["code_verifier"]}));
    assert_has(&server.verify(&token(redeem).await.ok()["id_token"]).await.1, json!({"nonce": "the nonce"}));
    assert_has(&server.verify(&recorded["tokens"]["id_token"]).await.1, subject.clone());
    assert_has(&server.userinfo(&recorded["tokens"]["access_token"]).await.ok(), subject.clone());
    assert_has(&server.verify(&refresh(&recorded["tokens"]).await.ok()["id_token"]).await.1, subject);
    refresh(&recorded["used_tokens"]).await.assert_error(400, "invalid_grant");
}

/// `populate.ts` saved this secret with a line end, and this user's name and password in decomposed Unicode.
async fn assert_unnormalized_credentials_work(server: &Server) {
    for secret in ["a secret that was pasted", "a secret that was pasted\n"] {
        let call = server.post(TOKEN).basic("batch", secret).form(json!({"grant_type": "client_credentials"}));
        call.await.assert_status(200);
    }
    let mut browser = server.browser();
    let request = json!({
        "client_id": "spa", "redirect_uri": "https://client.example/callback",
        "code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256",
    });
    let page = browser.authorize(&plain(request)).await;
    let user = json!({"username": "Zo\u{eb}", "password": "cr\u{e8}me br\u{fb}l\u{e9}e"});
    assert!(browser.submit(&page, user).await.asks_for_consent());
}

#[tokio::test]
async fn a_released_database_opens_in_place() {
    for format in Format::all() {
        format.assert_complete(format.database().await).await;
    }
}

#[tokio::test]
async fn replicas_that_start_together_add_each_missing_signing_key_once() {
    for format in Format::all() {
        let database = format.database().await;
        fs::write(config(&database).master_key_file, format.read("master.key")).unwrap();
        let start = || Box::pin(Service::open(config(&database)));
        let (service, _) = tokio::try_join!(start(), start()).unwrap();
        let keys = service.server_keys(&Actor::command_line()).await.unwrap().keys;
        for state in [KeyState::Current, KeyState::Next] {
            let signing = keys.iter().filter(|key| key.purpose == KeyPurpose::Signing && key.state == state);
            let mut algorithms: Vec<_> = signing.flat_map(|key| key.public.algorithms()).map(Algorithm::name).collect();
            algorithms.sort_unstable();
            assert_eq!(algorithms, ["ES256", "PS256", "RS256"]);
        }
    }
}

#[tokio::test]
async fn requests_from_before_the_upgrade_count_as_not_pushed() {
    let format = Format(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1").into());
    let database = format.database().await;
    let store = Store::open(&database.database()).await.unwrap();
    let accepted: u64 = store.read().traffic("shop", 0).await.unwrap().values().map(|day| day.signed + day.plain).sum();
    let calls = store.read().calls("shop", 0).await.unwrap();
    let not_pushed =
        calls.iter().filter(|counter| counter.class.unmet.contains(jargate_oauth::Requirement::PushedRequest));
    assert_ne!(accepted, 0);
    assert_eq!(not_pushed.map(|counter| counter.count).sum::<u64>(), accepted);
}

#[tokio::test]
async fn refusals_from_before_the_upgrade_are_counted_by_cause() {
    let database = Format(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1").into()).database().await;
    let copy = r#"INSERT INTO events (id, event_type, occurred, client_id, reason, details)
        SELECT {id}, 'TOKEN_REQUEST_INVALID', occurred, client_id, 'invalid_client', '{"cause":"wrong_secret","a":"\u0000"}'
        FROM events WHERE reason = 'expired'"#;
    let id = if database.url.starts_with("sqlite") { "zeroblob(16)" } else { "gen_random_uuid()" };
    database.execute(&copy.replace("{id}", id)).await.unwrap();

    let refusals = Store::open(&database.database()).await.unwrap().read().refusals("shop", 0).await.unwrap();
    let counts: Vec<_> = refusals.iter().map(|(cause, count)| (cause.code.as_str(), count.count)).collect();
    assert_eq!(counts, [("expired", 1), ("wrong_secret", 1)]);
}

#[tokio::test]
async fn a_released_backup_restores_into_a_new_database() {
    for format in Format::all() {
        let database = TestDatabase::new().await.unwrap();
        database.database().restore(format.read("backup.jsonl").as_bytes()).await.unwrap();
        format.assert_complete(database).await;
    }
}

#[tokio::test]
async fn a_released_backup_restores_into_a_migrated_database_also_after_a_failure() {
    for format in Format::all() {
        let (database, backup) = (TestDatabase::new().await.unwrap(), format.read("backup.jsonl"));
        let store = Store::open(&database.database()).await.unwrap();
        store.restore(&backup.as_bytes()[..backup.len() / 2]).await.unwrap_err();
        store.check_schema().await.unwrap();
        store.restore(backup.as_bytes()).await.unwrap();
        format.assert_complete(database).await;
    }
}

#[tokio::test]
async fn a_backup_of_a_released_database_is_the_one_that_its_version_writes() {
    // The two databases sort text differently, so only the order of the tables is compared.
    fn tables_and_lines(backup: &str) -> (Vec<Option<&str>>, Vec<&str>) {
        let mut lines: Vec<&str> = backup.lines().collect();
        let tables = lines.iter().map(|line| line.split('"').nth(5)).collect();
        lines.sort_unstable();
        (tables, lines)
    }
    for format in Format::all() {
        let (database, mut backup) = (format.database().await, Vec::new());
        database.database().backup(&mut backup).await.unwrap();
        let (ours, theirs) = (String::from_utf8(backup).unwrap(), format.read("backup.jsonl"));
        assert_eq!(tables_and_lines(&ours), tables_and_lines(&theirs));
    }
}

#[tokio::test]
async fn an_own_scope_called_groups_releases_nothing_until_an_admin_says_so() {
    const SCOPE: &str = "/api/v1/configuration/scopes/groups";
    let format = Format(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1").into());
    let database = format.database().await;
    database.execute(r#"INSERT INTO scopes VALUES ('groups', '{"en":"Join chat groups"}')"#).await.unwrap();
    let (server, _) = format.open(database).await;
    server.patch_alice(json!({"groups": ["staff"], "password": PASSWORD})).await.assert_status(204);
    server.change_shop(json!({"additional_scopes": ["groups"], "require_jar": false, "jar_require_encryption": false, "client_secret": SECRET})).await;
    let tokens = server.browser().tokens(&plain(json!({"scope": "openid groups"}))).await;
    let groups = async || server.userinfo(&tokens["access_token"]).await.ok()["groups"].take();

    assert_eq!(groups().await, Value::Null);
    server.api("POST", &format!("{SCOPE}/make-built-in")).await.assert_status(204);
    assert_eq!(groups().await, json!(["staff"]));
    assert_eq!(server.api("GET", SCOPE).await.ok()["descriptions"], json!({"en": "Join chat groups"}));
}
