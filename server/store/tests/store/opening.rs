//! Opening and migrating.

use jargate_store::{Database, Store, StoreError, testing::TestDatabase};
use tokio::task::JoinSet;

use crate::fixtures::*;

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
    database.execute("INSERT INTO seaql_migrations (version, applied_at) VALUES ('m9999_future', 0)").await.unwrap();

    // The second attempt shows that the first left the record of the migration alone.
    for _ in 0..2 {
        let error = Store::open(&database.database()).await.err().unwrap();
        assert!(matches!(&error, StoreError::NewerSchema(name) if name == "m9999_future"), "{error}");
    }
    assert_eq!(backup(&store).await, before);
}

#[tokio::test]
async fn a_url_that_cannot_be_used_is_refused_without_its_password() {
    for url in ["mysql://user:hunter2@localhost/db", "postgres://user:hunter2@localhost:port/db", "hunter2"] {
        let error = Store::open(&Database::Url(url.into())).await.err().unwrap();
        assert!(matches!(error, StoreError::Url) && !error.to_string().contains("hunter2"), "{error}");
    }
}
