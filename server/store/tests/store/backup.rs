//! Backup and restore.

use jargate_store::{EventType, StoreError, testing::TestDatabase};
use sea_orm::{ConnectionTrait, DbBackend, Statement};

use crate::fixtures::*;

/// The file's lines in one order, as the two databases sort text differently.
fn sorted(file: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = file.lines().collect();
    lines.sort_unstable();
    lines
}

async fn tables_in_schema(database: &TestDatabase) -> Vec<String> {
    let connection = sea_orm::Database::connect(&database.url).await.unwrap();
    let sql = match connection.get_database_backend() {
        DbBackend::Postgres => "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'",
        _ => "SELECT name FROM sqlite_master WHERE type = 'table'",
    };
    let rows = connection.query_all_raw(Statement::from_string(connection.get_database_backend(), sql)).await.unwrap();
    let mut tables: Vec<String> = rows.iter().map(|row| row.try_get_by_index(0).unwrap()).collect();
    tables.retain(|table| table != "seaql_migrations");
    tables.sort();
    tables
}

#[tokio::test]
async fn every_table_of_the_schema_is_in_a_backup() {
    let (database, store) = filled().await;
    assert_eq!(row_counts(&store).await.into_keys().collect::<Vec<_>>(), tables_in_schema(&database).await);
}

#[tokio::test]
async fn a_backup_goes_into_sqlite_and_back_without_loss() {
    let (_database, original) = filled().await;
    let events: Vec<_> = (0..1200).map(|second| event(EventType::TokenIssued, at(second))).collect();
    write(&original, async |it| it.append_events(&rows(&events)).await).await;
    let file = backup(&original).await;

    let (sqlite, (_third, last)) = (TestDatabase::sqlite().unwrap(), empty().await);
    let between = open(&sqlite).await;
    let rows = between.restore(file.as_bytes()).await.unwrap();
    assert_eq!(last.restore(backup(&between).await.as_bytes()).await.unwrap(), rows);

    assert_eq!(sorted(&backup(&last).await), sorted(&file));
    assert_eq!(row_counts(&last).await["events"], 1201);
    assert_eq!(last.read().token("token", at(0)).await.unwrap().unwrap().1.user_id, Some(USER));
}

#[tokio::test]
async fn a_backup_neither_waits_for_nor_holds_what_is_not_committed() {
    let (_database, store) = filled().await;
    let before = backup(&store).await;
    let transaction = store.begin().await.unwrap();
    transaction.delete_client(CLIENT).await.unwrap();
    assert_eq!(backup(&store).await, before);
}

#[tokio::test]
async fn a_backup_that_is_damaged_restores_nothing() {
    let ((_source, original), (_target, store)) = (filled().await, empty().await);
    let file = backup(&original).await;
    let without = |word| file.lines().filter(|line| !line.contains(word)).collect::<Vec<_>>().join("\n");
    for (damage, file) in [
        ("empty", String::new()),
        ("cut within a line", file[..file.floor_char_boundary(file.len() / 2)].to_owned()),
        ("no header", without("jargate_backup")),
        ("no trailer", without(r#"{"end""#)),
        ("a row is missing", without("spent_ids")),
        ("an unknown table", file.replace("spent_ids", "other")),
        ("an unknown column", file.replace("id_hash", "other")),
        ("a value of another type", file.replace(r#""code_used":false"#, r#""code_used":"no""#)),
        ("a row without its owner", without(r#""table":"users""#)),
        ("a newer version", file.replace(r#""migrations":["#, r#""migrations":["m9999_future","#)),
    ] {
        let outcome = store.restore(file.as_bytes()).await;
        assert!(matches!(outcome, Err(StoreError::BadBackup(_))), "{damage}: {outcome:?}");
        assert!(row_counts(&store).await.is_empty(), "{damage}");
    }
}

#[tokio::test]
async fn a_database_with_any_row_is_not_restored_into() {
    let ((_source, original), (_target, store)) = (filled().await, empty().await);
    write(&store, async |it| it.spend("jti".into(), at(0)).await).await;
    let before = backup(&store).await;
    let outcome = store.restore(backup(&original).await.as_bytes()).await;
    assert!(matches!(outcome, Err(StoreError::NotEmpty("spent_ids"))), "{outcome:?}");
    assert_eq!(backup(&store).await, before);
}
