//! The connection pools of each database: one for writing and one for reading.

use std::time::Duration;

use sea_orm::{DatabaseConnection, SqlxPostgresConnector, SqlxSqliteConnector};
use sqlx::{
    ConnectOptions, Connection, Executor,
    postgres::{PgConnectOptions, PgConnection, PgPoolOptions},
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};
use tokio::time::{sleep, timeout};

const SQLITE_READERS: u32 = 4;
const SQLITE_PATIENCE: Duration = Duration::from_secs(10);
/// An event with its evidence takes nearly half of a page of the default size.
const SQLITE_PAGE_BYTES: u32 = 8192;
const SQLITE_BUSY: &str = "5";

const POSTGRES_CONNECTIONS: u32 = 16;
const POSTGRES_PATIENCE: Duration = Duration::from_secs(3);
const PING_PATIENCE: Duration = Duration::from_secs(1);
/// A replica that vanishes in the middle of a change must not hold its locks against the others.
const SESSION_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '20s'";

/// SQLite has one writer at a time, so writes wait in line for one connection instead of polling for the lock.
pub(crate) async fn sqlite(options: SqliteConnectOptions) -> sqlx::Result<(DatabaseConnection, DatabaseConnection)> {
    let options = options.busy_timeout(SQLITE_PATIENCE).disable_statement_logging();
    let pool = |size| {
        SqlitePoolOptions::new().max_connections(size).acquire_timeout(SQLITE_PATIENCE).test_before_acquire(false)
    };
    let durable = options
        .clone()
        .create_if_missing(true)
        .page_size(SQLITE_PAGE_BYTES)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full);
    // Turning a new file to WAL does not wait for another process that is doing the same.
    let mut attempts = 1..50;
    let writer = loop {
        match pool(1).connect_with(durable.clone()).await {
            Err(sqlx::Error::Database(error))
                if error.code().as_deref() == Some(SQLITE_BUSY) && attempts.next().is_some() =>
            {
                sleep(Duration::from_millis(100)).await;
            }
            outcome => break outcome?,
        }
    };
    let readers = pool(SQLITE_READERS).connect_lazy_with(options.read_only(true));
    Ok((SqlxSqliteConnector::from_sqlx_sqlite_pool(writer), SqlxSqliteConnector::from_sqlx_sqlite_pool(readers)))
}

/// One pool serves both purposes.
pub(crate) async fn postgres(options: PgConnectOptions) -> sqlx::Result<(DatabaseConnection, DatabaseConnection)> {
    let options = options.application_name("jargate").disable_statement_logging();
    // A pool hides why it cannot connect behind its timeout, so the first attempt is made without one.
    let first = timeout(3 * POSTGRES_PATIENCE, options.connect()).await.map_err(|_| timed_out())?;
    first?.close().await?;

    let pool = PgPoolOptions::new()
        .max_connections(POSTGRES_CONNECTIONS)
        .acquire_timeout(POSTGRES_PATIENCE)
        .after_connect(|connection, _| Box::pin(async { connection.execute(SESSION_SETTINGS).await.map(drop) }))
        .test_before_acquire(false)
        .before_acquire(|connection, _| Box::pin(answers(connection)))
        .after_release(|connection, _| Box::pin(answers(connection)))
        .connect_lazy_with(options);
    let connection = SqlxPostgresConnector::from_sqlx_postgres_pool(pool);
    Ok((connection.clone(), connection))
}

/// The pool's own pings wait for ever, so connections that went silent would keep their places in it.
async fn answers(connection: &mut PgConnection) -> sqlx::Result<bool> {
    timeout(PING_PATIENCE, connection.ping()).await.map_err(|_| timed_out())?.map(|()| true)
}

fn timed_out() -> sqlx::Error {
    sqlx::Error::Io(std::io::ErrorKind::TimedOut.into())
}
