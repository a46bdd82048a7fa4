//! Rows to test with. Times are seconds from an arbitrary start.

use std::collections::BTreeMap;

use jargate_jose::{Algorithm, KeySet, testing};
use jargate_oauth::{
    Authentication, Client, EncryptionSettings, IdentityProvider, Scope, Scopes, SecretState, Surroundings,
};
use jargate_store::{testing::TestDatabase, *};
use jiff::Timestamp;
use serde_json::Value;
use uuid::Uuid;

pub(crate) const CLIENT: &str = "shop";
pub(crate) const PROVIDER: &str = "staff";
pub(crate) const USER: Uuid = Uuid::from_u128(1);
pub(crate) const GRANT: Uuid = Uuid::from_u128(2);
/// When everything in [`filled`] that can expire does.
pub(crate) const EXPIRY: i64 = 60;

pub(crate) fn at(second: i64) -> Timestamp {
    Timestamp::from_second(1_900_000_000 + second).unwrap()
}

pub(crate) async fn open(database: &TestDatabase) -> Store {
    Store::open(&database.database()).await.unwrap()
}

pub(crate) async fn empty() -> (TestDatabase, Store) {
    let database = TestDatabase::new().await.unwrap();
    let store = open(&database).await;
    (database, store)
}

/// Commits what `writes` does.
pub(crate) async fn write<T>(store: &Store, writes: impl AsyncFnOnce(&Transaction) -> Result<T, StoreError>) -> T {
    let transaction = store.begin().await.unwrap();
    let outcome = writes(&transaction).await.unwrap();
    transaction.commit().await.unwrap();
    outcome
}

/// A database with a row in every table.
pub(crate) async fn filled() -> (TestDatabase, Store) {
    let (database, store) = empty().await;
    write(&store, async |transaction| {
        add_system(transaction).await?;
        add_provider(transaction).await?;
        add_client(transaction).await?;
        add_accounts(transaction).await?;
        add_grant(transaction).await?;
        add_provider_sign_ins(transaction).await
    })
    .await;
    (database, store)
}

pub(crate) fn settings() -> Settings {
    let (master_key_check, encryption) = ("check".into(), EncryptionSettings::default());
    Settings { revision: 0, master_key_check, signing_algorithm: Algorithm::Es256, encryption }
}

pub(crate) fn rows(events: &[Event]) -> Vec<EventRow> {
    events.iter().cloned().map(EventRow::from).collect()
}

pub(crate) fn event(event_type: EventType, occurred: Timestamp) -> Event {
    let time = uuid::Timestamp::from_unix(
        uuid::NoContext,
        occurred.as_second().unsigned_abs(),
        occurred.subsec_nanosecond().unsigned_abs(),
    );
    Event {
        event_identifier: Uuid::new_v7(time),
        event_type,
        occurred,
        client_id: None,
        user_id: None,
        transaction_id: None,
        client_ip: None,
        user_agent: None,
        event_agent_user: None,
        reason: None,
        request_object: None,
        details: Value::Null,
    }
}

pub(crate) fn token(hash: &str, expires_at: Timestamp) -> Token {
    let (kind, scopes) = (TokenKind::RefreshToken, Scopes::parse("openid"));
    Token { hash: hash.into(), kind, scopes, used: false, issued_at: at(0), expires_at, dpop_jkt: Some("key".into()) }
}

pub(crate) fn pushed_request(id_hash: &str, expires_at: Timestamp) -> PushedRequest {
    let (client_id, source, sealed) = (CLIENT.into(), "address".into(), "sealed".into());
    PushedRequest { id_hash: id_hash.into(), client_id, source, expires_at, sealed }
}

pub(crate) async fn backup(store: &Store) -> String {
    let mut file = Vec::new();
    store.backup(&mut file).await.unwrap();
    String::from_utf8(file).unwrap()
}

/// How many rows each table that has any puts in a backup.
pub(crate) async fn row_counts(store: &Store) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for line in backup(store).await.lines() {
        if let Some(table) = serde_json::from_str::<Value>(line).unwrap()["row"]["table"].as_str() {
            *counts.entry(table.to_owned()).or_default() += 1;
        }
    }
    counts
}

/// The tables that have rows in `before` and none in `store`.
pub(crate) async fn emptied(before: BTreeMap<String, usize>, store: &Store) -> String {
    let after = row_counts(store).await;
    before.into_keys().filter(|table| !after.contains_key(table)).collect::<Vec<_>>().join(" ")
}

async fn add_system(transaction: &Transaction) -> Result<(), StoreError> {
    transaction.initialise(&settings()).await?;
    transaction.set_flag(Flag::SecondFactorRequired, true).await?;
    let (purpose, state, sealed_private_key) = (KeyPurpose::Signing, KeyState::Current, "sealed".into());
    let key = StoredKey {
        kid: "kid".into(),
        purpose,
        state,
        sealed_private_key,
        created_at: at(0),
        retired_at: None,
        algorithm: Some(Algorithm::Ps256),
    };
    transaction.put_retired_data_keys(vec!["sealed".into()]).await?;
    transaction.put_server_key(key).await?;
    transaction.append_events(&[event(EventType::AdminClientCreated, at(0)).into()]).await
}

async fn add_client(transaction: &Transaction) -> Result<(), StoreError> {
    let scopes = [Scope { scope_id: "openid".into(), ..Scope::default() }];
    let client = Client {
        name: "Zoë's \"shop\" \\ 🛒".into(),
        client_id: CLIENT.into(),
        redirect_url: Some("https://shop.example/callback".into()),
        default_scopes: vec!["openid".into()],
        additional_identity_provider_ids: vec![PROVIDER.into()],
        ..Client::default()
    };
    let client =
        client.validate(Surroundings { scopes: &scopes, encryption_enabled: false, secret: SecretState::Stored });
    transaction.put_scope(&scopes[0]).await?;
    transaction.put_client(&client.unwrap(), Some("hash".into()), 1, at(0)).await?;
    let previous = PreviousSecret { hash: "previous".into(), expires_at: at(EXPIRY) };
    transaction.replace_secret(ClientKind::Web, CLIENT, "hash", Some(previous)).await?;
    transaction.put_secret_uses(&BTreeMap::from([("previous".into(), at(0))])).await?;

    let key = testing::TestKey::generate(Algorithm::Es256).public();
    let mut tally = Tally::default();
    tally.traffic(CLIENT, at(0)).signed = 1;
    tally.call(
        CLIENT,
        at(0),
        jargate_store::CallClass {
            kind: jargate_store::CallKind::TokenCall,
            unmet: [jargate_oauth::Requirement::Dpop].into(),
        },
    );
    let (client_id, reason) = (Some(CLIENT.into()), Some("expired".into()));
    tally.refusal(&Event { client_id, reason, ..event(EventType::AuthzRequestInvalid, at(0)) }.into(), "expired");
    tally.key_used(CLIENT, key.thumbprint(), at(0));
    transaction.add_tally(&tally).await?;
    transaction.insert_pushed_request(pushed_request("pushed", at(EXPIRY)), 1).await?;
    transaction.put_test_key(CLIENT, &TestKey { key, expires_at: at(EXPIRY) }).await?;
    let fetch =
        JwksFetch { uri: "https://shop.example/".into(), fetched_at: at(0), error: None, set: KeySet::default() };
    transaction.put_jwks_fetch(CLIENT, &fetch).await
}

async fn add_accounts(transaction: &Transaction) -> Result<(), StoreError> {
    let (id, role, created_at, hash) = (USER, Role::Admin, at(0), || "hash".to_owned());
    let user = User { id, name: "Zoë".into(), email: None, enabled: true, password_hash: hash(), created_at };
    let administrator = Administrator { id, name: "root".into(), role, password_hash: hash(), created_at };
    let api_client =
        ApiClient { client_id: "api".into(), name: "Script".into(), role, secret_hash: hash(), created_at };
    let session = Session { token_hash: hash(), account_id: id, started_at: at(0), expires_at: at(EXPIRY) };
    let profile = Profile { groups: vec!["staff".into()], ..Profile::default() };
    let factor = SecondFactor { administrator_id: id, sealed_secret: "sealed".into(), last_step: 1, created_at };
    transaction.put_stored_user(&StoredUser { user, profile, external: None }).await?;
    transaction.put_administrator(&administrator).await?;
    transaction.put_second_factor(factor).await?;
    transaction.put_recovery_codes(id, vec![hash()]).await?;
    transaction.put_api_client(&api_client).await?;
    transaction.start_user_session(&session).await?;
    transaction.start_console_session(&session).await?;
    transaction.put_unsaved_form(&session.token_hash, "form").await?;
    transaction.put_setup_token(hash(), at(EXPIRY)).await?;
    transaction.count_sign_in_failure("address", at(0), at(EXPIRY)).await
}

async fn add_grant(transaction: &Transaction) -> Result<(), StoreError> {
    let binding = CodeBinding {
        redirect_uri: "https://shop.example/".into(),
        code_challenge: None,
        nonce: Some("\0".into()),
        dpop_jkt: Some("key".into()),
        unmet: [jargate_oauth::Requirement::Pkce].into(),
    };
    let grant = Grant {
        id: GRANT,
        client_id: CLIENT.into(),
        user_id: Some(USER),
        scopes: Scopes::parse("openid"),
        transaction_id: None,
        auth_time: Some(at(0)),
        code: Some(Code { hash: "code".into(), binding, used: false }),
        expires_at: at(EXPIRY),
    };
    transaction.insert_grant(&grant).await?;
    transaction.insert_token(GRANT, &token("token", at(EXPIRY))).await?;
    transaction
        .put_consent(USER, &Consent { client_id: CLIENT.into(), scopes: grant.scopes, granted_at: at(0) })
        .await?;
    transaction.spend("spent".into(), at(EXPIRY)).await.map(drop)
}

async fn add_provider(transaction: &Transaction) -> Result<(), StoreError> {
    let provider = IdentityProvider {
        id: PROVIDER.into(),
        name: "Staff".into(),
        issuer_uri: "https://idp.example".into(),
        client_id: "jargate".into(),
        ..IdentityProvider::default()
    };
    transaction.put_identity_provider(&provider.validate(SecretState::Stored).unwrap(), Some("sealed".into()), 1).await
}

async fn add_provider_sign_ins(transaction: &Transaction) -> Result<(), StoreError> {
    let (provider_id, issuer) = (|| PROVIDER.to_owned(), || "https://idp.example".to_owned());
    let authentication = Authentication { auth_time: Some(at(0)), acr: Some("\0".into()), amr: vec!["pwd".into()] };
    let sign_in = ProviderSignIn { provider_id: provider_id(), authentication };
    let session = ProviderConsoleSession {
        token_hash: "hash".into(),
        person: ExternalId { provider_id: provider_id(), issuer: issuer(), subject: "u-1".into() },
        username: "bob".into(),
        groups: vec!["admins".into()],
        started_at: at(0),
        expires_at: at(EXPIRY),
    };
    transaction.put_sign_in_of_session("hash", &sign_in).await?;
    transaction.put_sign_in_of_grant(GRANT, &sign_in).await?;
    transaction.start_provider_console_session(session).await?;
    let pending = PendingSignIn { issuer: issuer(), payload: "\0".into() };
    transaction.add_pending_sign_in("hash".into(), "[]", pending, at(EXPIRY)).await
}
