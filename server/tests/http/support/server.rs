//! A server with a database and a clock of its own.

use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
};

use axum::Router;
use jargate_service::{
    Actor, Admin, ApiCredentials, Clock, Config, JwksSettings, NewUser, Retention, Role, Service, Store, User,
};
use jargate_store::testing::TestDatabase;
use jiff::Timestamp;
use tokio::sync::OnceCell;

use super::*;

pub(crate) const PUBLIC_URL: &str = "http://127.0.0.1:8080";
pub(crate) const ISSUER: &str = "http://127.0.0.1:8080/oauth";
/// The one trusted proxy.
pub(crate) const PROXY: &str = "192.0.2.200";
pub(crate) const PASSWORD: &str = "correct horse battery";
/// Where the clock stands until a test moves it: 2030-03-17 17:46:40 UTC.
pub(crate) const START: i64 = 1_900_000_000;
pub(crate) const HOUR: i64 = 3600;
pub(crate) const DAY: i64 = 24 * HOUR;

pub(crate) struct Server {
    pub(crate) service: Service,
    pub(crate) database: TestDatabase,
    pub(crate) actor: Actor,
    /// The one end user, whose password is [`PASSWORD`].
    pub(crate) alice: User,
    pub(crate) api_client: ApiCredentials,
    router: Router,
    clock: Arc<TestClock>,
}

struct TestClock(AtomicI64);

impl Clock for TestClock {
    fn now(&self) -> Timestamp {
        Timestamp::from_second(self.0.load(Ordering::SeqCst)).unwrap()
    }
}

/// What every server starts from. Restoring it is much quicker than making RSA keys and password hashes.
struct Template {
    backup: String,
    master_key: Vec<u8>,
    api_client: ApiCredentials,
}

static TEMPLATE: OnceCell<Template> = OnceCell::const_new();

impl Template {
    async fn new() -> Self {
        let (database, actor) = (TestDatabase::sqlite().unwrap(), Actor::command_line());
        let (service, admin) = (Service::open(config(&database)).await.unwrap(), actor.as_admin().unwrap());
        let alice = NewUser { name: "alice", email: "alice@example.com", password: PASSWORD };
        service.create_user(admin, alice).await.unwrap();
        Self {
            api_client: service.create_api_client(admin, "Tests", Role::Admin).await.unwrap(),
            master_key: std::fs::read(config(&database).master_key_file).unwrap(),
            backup: backup(&database).await,
        }
    }
}

/// The usual settings, with a clock that stands just before [`START`].
pub(crate) fn config(database: &TestDatabase) -> Config {
    Config {
        database: database.database(),
        master_key_file: database.directory.path().join("master.key"),
        issuer: PUBLIC_URL.parse().unwrap(),
        jwks: JwksSettings::default(),
        retention: Retention::DEFAULT,
        clock: Arc::new(TestClock(AtomicI64::new(START - 1))),
    }
}

async fn backup(database: &TestDatabase) -> String {
    let mut file = Vec::new();
    Store::open(&database.database()).await.unwrap().backup(&mut file).await.unwrap();
    String::from_utf8(file).unwrap()
}

impl Server {
    /// A server without clients.
    pub(crate) async fn start() -> Self {
        Self::configured(&|_| {}).await
    }

    /// A server under an https public URL.
    pub(crate) async fn secure() -> Self {
        Self::configured(&|config| config.issuer = "https://id.example".parse().unwrap()).await
    }

    pub(crate) async fn configured(adjust: &dyn Fn(&mut Config)) -> Self {
        let template = TEMPLATE.get_or_init(|| Box::pin(Template::new())).await;
        let (database, clock) = (TestDatabase::new().await.unwrap(), Arc::new(TestClock(AtomicI64::new(START))));
        let mut config = Config { clock: clock.clone(), ..config(&database) };
        adjust(&mut config);
        std::fs::write(&config.master_key_file, &template.master_key).unwrap();
        Store::open(&config.database).await.unwrap().restore(template.backup.as_bytes()).await.unwrap();
        Self::open(database, config, clock, template.api_client.clone()).await
    }

    /// A server on a database that already has this API client and the user `alice`.
    pub(crate) async fn on(database: TestDatabase, master_key: &[u8], api_client: ApiCredentials) -> Self {
        let clock = Arc::new(TestClock(AtomicI64::new(START)));
        let config = Config { clock: clock.clone(), ..config(&database) };
        std::fs::write(&config.master_key_file, master_key).unwrap();
        Self::open(database, config, clock, api_client).await
    }

    async fn open(database: TestDatabase, config: Config, clock: Arc<TestClock>, api_client: ApiCredentials) -> Self {
        let service = Box::pin(Service::open(config)).await.unwrap();
        let router = jargate::router(service.clone(), vec![format!("{PROXY}/32").parse().unwrap()]);
        let store = Store::open(&database.database()).await.unwrap();
        let alice = store.read().user_named("alice").await.unwrap().unwrap();
        Self { service, database, actor: Actor::command_line(), alice, api_client, router, clock }
    }

    /// Moves the clock.
    pub(crate) fn wait(&self, seconds: i64) {
        self.clock.0.fetch_add(seconds, Ordering::SeqCst);
    }

    pub(crate) fn admin(&self) -> Admin<'_> {
        self.actor.as_admin().unwrap()
    }

    pub(crate) fn call(&self, method: &str, target: &str) -> Call {
        Call::new(self.router.clone(), method, target)
    }

    pub(crate) fn get(&self, target: &str) -> Call {
        self.call("GET", target)
    }

    pub(crate) fn post(&self, target: &str) -> Call {
        self.call("POST", target)
    }

    /// A call by an API client with the Admin role.
    pub(crate) fn api(&self, method: &str, target: &str) -> Call {
        self.call(method, target).basic(&self.api_client.client_id, &self.api_client.client_secret)
    }

    /// The events API's answer to `query`, once the queue is written.
    pub(crate) async fn search(&self, query: &str) -> Reply {
        self.service.flush_events().await;
        self.api("GET", &format!("/oauth/api/v1/events?{query}")).await
    }

    /// The events of a type, newest first.
    pub(crate) async fn events(&self, event_type: &str) -> Value {
        self.search(&format!("event_type={event_type}&size=1000")).await.ok()["result_set"].take()
    }

    /// Everything that is in the database.
    pub(crate) async fn dump(&self) -> String {
        self.service.flush_events().await;
        backup(&self.database).await
    }

    /// Asserts that the database is as in an earlier dump, and shows only the rows that are not.
    pub(crate) async fn assert_unchanged(&self, before: &str) {
        let after = self.dump().await;
        let [before, after] = [before, &after].map(|dump| dump.lines().collect::<BTreeSet<_>>());
        assert!(before == after, "{:#?}", before.symmetric_difference(&after).collect::<Vec<_>>());
    }

    pub(crate) async fn discovery(&self) -> Value {
        self.get("/oauth/.well-known/openid-configuration").await.ok()
    }

    /// The published keys that have this `use`.
    pub(crate) async fn published_keys(&self, purpose: &str) -> Vec<Value> {
        let set = self.get("/oauth/v1/keys").await.ok();
        set["keys"].as_array().unwrap().iter().filter(|key| key["use"] == purpose).cloned().collect()
    }

    /// The header and the claims of a token, which the published key that it names has to verify.
    pub(crate) async fn verify(&self, token: &Value) -> (Value, Value) {
        let (token, keys) = (jargate_jose::Jws::parse(text(token)).unwrap(), self.published_keys("sig").await);
        let jwk = keys.iter().find(|key| key["kid"].as_str() == token.kid()).unwrap();
        assert!(token.verify(&jargate_jose::read_keys(jwk.to_string().as_bytes()).unwrap()[0]));
        (json!(token.header()), json!(token.claims()))
    }
}
