//! The pools of a SQLite file.

use std::time::Duration;

use sea_orm::{DatabaseConnection, SqlxSqliteConnector};
use sqlx::{
    ConnectOptions,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};
use tokio::time::sleep;

use super::temp_store;

const READERS: u32 = 4;
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
/// An event with its evidence takes nearly half of a page of the default size.
const PAGE_BYTES: u32 = 8192;
/// What the write-ahead log shrinks to: just over the 1,000 pages at which SQLite checkpoints it.
pub(crate) const WAL_BYTES: u64 = 8 << 20;
const SQLITE_BUSY: &str = "5";

/// SQLite has one writer at a time, so writes queue for one connection instead of polling for the lock.
pub(crate) async fn sqlite(options: SqliteConnectOptions) -> sqlx::Result<(DatabaseConnection, DatabaseConnection)> {
    let options = options.busy_timeout(BUSY_TIMEOUT).disable_statement_logging();
    let pool =
        |size| SqlitePoolOptions::new().max_connections(size).acquire_timeout(BUSY_TIMEOUT).test_before_acquire(false);
    let durable = options
        .clone()
        .create_if_missing(true)
        .page_size(PAGE_BYTES)
        .journal_mode(SqliteJournalMode::Wal)
        .pragma("journal_size_limit", WAL_BYTES.to_string())
        .synchronous(SqliteSynchronous::Full);
    // Turning a new file to WAL does not wait for another process that is doing the same.
    let mut attempts = 1..50;
    let writer = loop {
        match temp_store::set_on_acquire(pool(1)).connect_with(durable.clone()).await {
            Err(sqlx::Error::Database(error))
                if error.code().as_deref() == Some(SQLITE_BUSY) && attempts.next().is_some() =>
            {
                sleep(Duration::from_millis(100)).await;
            }
            outcome => break outcome?,
        }
    };
    let readers = pool(READERS).connect_lazy_with(options.read_only(true));
    Ok((SqlxSqliteConnector::from_sqlx_sqlite_pool(writer), SqlxSqliteConnector::from_sqlx_sqlite_pool(readers)))
}
