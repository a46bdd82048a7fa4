//! Opening and migrating.

use jargate_store::{Database, Store, StoreError, testing::TestDatabase};
use tokio::task::JoinSet;

use crate::fixtures::*;

const NEWER_MIGRATION: &str = "INSERT INTO seaql_migrations (version, applied_at) VALUES ('m9999_future', 0)";
const UNDO_NEWER_MIGRATION: &str = "DELETE FROM seaql_migrations WHERE version = 'm9999_future'";

#[tokio::test]
async fn replicas_can_open_an_empty_database_together() {
    let database = TestDatabase::new().await.unwrap();
    let opening = (0..6).map(|_| database.database()).map(|database| async move { Store::open(&database).await });
    for store in opening.collect::<JoinSet<_>>().join_all().await {
        assert!(store.unwrap().read().settings().await.unwrap().is_none());
    }
}

#[tokio::test]
async fn opening_again_keeps_everything() {
    let (database, store) = filled().await;
    let before = backup(&store).await;
    store.close().await.unwrap();
    assert_eq!(backup(&open(&database).await).await, before);
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused_untouched() {
    let (database, store) = filled().await;
    let before = backup(&store).await;
    database.execute(NEWER_MIGRATION).await.unwrap();

    // The second attempt shows that the first left the record of the migration alone.
    for _ in 0..2 {
        let error = Store::open(&database.database()).await.err().unwrap();
        assert!(matches!(&error, StoreError::NewerSchema(name) if name == "m9999_future"), "{error}");
    }
    database.execute(UNDO_NEWER_MIGRATION).await.unwrap();
    assert_eq!(backup(&store).await, before);
}

#[tokio::test]
async fn an_open_store_makes_no_change_once_a_newer_version_has_migrated() {
    let (database, store) = filled().await;
    database.execute(NEWER_MIGRATION).await.unwrap();
    let outcome = store.begin().await.unwrap().next_revision().await;
    assert!(matches!(outcome, Err(StoreError::NewerSchema(_))), "{outcome:?}");
}

#[tokio::test]
async fn an_open_store_writes_only_while_the_schema_is_its_own() {
    let (database, store) = filled().await;
    database.execute(NEWER_MIGRATION).await.unwrap();
    assert!(matches!(store.check_schema().await, Err(StoreError::NewerSchema(_))));
    assert!(matches!(store.begin().await, Err(StoreError::NewerSchema(_))));

    database.execute(UNDO_NEWER_MIGRATION).await.unwrap();
    store.check_schema().await.unwrap();
    assert!(store.begin().await.is_ok());

    database.execute("DELETE FROM seaql_migrations WHERE version <> 'm0001_initial'").await.unwrap();
    assert!(matches!(store.check_schema().await, Err(StoreError::OlderSchema(_))));
}

#[tokio::test]
async fn a_document_with_an_unknown_field_is_not_read() {
    let (database, store) = filled().await;
    for (table, column) in [("clients", "settings"), ("grants", "code_binding")] {
        let add_field = format!(r#"UPDATE {table} SET {column} = '{{"from_the_future":1,' || substr({column}, 2)"#);
        database.execute(&add_field).await.unwrap();
    }
    let queries = store.read();
    for error in [queries.client(CLIENT).await.unwrap_err(), queries.grant_with_code("code").await.unwrap_err()] {
        assert!(error.to_string().contains("from_the_future"), "{error}");
        assert!(error.summary().contains("does not understand"), "{error}");
    }
}

#[tokio::test]
async fn a_value_of_an_unknown_kind_is_not_reported_as_an_outage() {
    let (database, store) = filled().await;
    database.execute("UPDATE api_clients SET role = 'Auditor'").await.unwrap();
    let error = store.read().api_clients().await.unwrap_err();
    assert!(error.summary().contains("does not understand"), "{error}");
}

#[tokio::test]
async fn a_url_that_cannot_be_used_is_refused_without_its_password() {
    for url in ["mysql://user:hunter2@localhost/db", "postgres://user:hunter2@localhost:port/db", "hunter2"] {
        let error = Store::open(&Database::Url(url.into())).await.err().unwrap();
        assert!(matches!(error, StoreError::Url), "{error}");
        assert!(!error.to_string().contains("hunter2"), "{error}");
    }
}
