//! The pool of a PostgreSQL database.

use std::{io, time::Duration};

use sea_orm::{ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbBackend, DbErr, SqlxPostgresConnector};
use sqlx::{
    AssertSqlSafe, ConnectOptions, Connection, Executor, Row,
    postgres::{PgConnectOptions, PgConnection, PgPoolOptions},
};

use super::{pgbouncer, postgres_url};

const MAX_CONNECTIONS: u32 = 16;
const FIRST_CONNECT_TIMEOUT: Duration = Duration::from_secs(9);
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(3);
const PING_TIMEOUT: Duration = Duration::from_secs(1);
/// As long as a whole HTTP request may take, so it cancels nothing that a caller still waits for.
const STATEMENT_TIMEOUT: Duration = Duration::from_secs(30);

const SESSION_TIMEOUTS: [(&str, Duration); 3] = [
    ("lock_timeout", Duration::from_secs(5)),
    ("statement_timeout", STATEMENT_TIMEOUT),
    // A replica that vanishes in the middle of a change must not hold its locks against the others.
    ("idle_in_transaction_session_timeout", Duration::from_secs(20)),
];

/// One pool serves both purposes.
pub(crate) async fn postgres(options: PgConnectOptions) -> sqlx::Result<(DatabaseConnection, DatabaseConnection)> {
    // PgBouncer refuses `extra_float_digits`, and no column holds a float.
    let options = options.application_name("jargate").extra_float_digits(None).disable_statement_logging();
    // A pool hides why it cannot connect behind its timeout, so the first connections are made without one.
    let first = with_timeout(FIRST_CONNECT_TIMEOUT, pgbouncer::require_session_mode(&options)).await;
    first.map_err(|error| postgres_url::redact(error, &options))?;

    let pool = PgPoolOptions::new()
        .max_connections(MAX_CONNECTIONS)
        .acquire_timeout(ACQUIRE_TIMEOUT)
        .after_connect(|connection, _| Box::pin(set_timeouts(connection)))
        .test_before_acquire(false)
        .before_acquire(|connection, _| Box::pin(with_timeout(PING_TIMEOUT, is_writable(connection))))
        .after_release(|connection, _| Box::pin(with_timeout(STATEMENT_TIMEOUT + PING_TIMEOUT, drain(connection))))
        .connect_lazy_with(options);
    let connection = SqlxPostgresConnector::from_sqlx_postgres_pool(pool);
    Ok((connection.clone(), connection))
}

/// Lets a transaction whose length depends on the amount of data, such as a backup, take as long as it needs.
pub(crate) async fn lift_timeouts(transaction: &DatabaseTransaction) -> Result<(), DbErr> {
    if transaction.get_database_backend() == DbBackend::Postgres {
        let statements = SESSION_TIMEOUTS.map(|(name, _)| format!("SET LOCAL {name} = 0;"));
        transaction.execute_unprepared(&statements.concat()).await?;
    }
    Ok(())
}

/// For a transaction that can be tried again in parts. It gives up long before PostgreSQL looks for a deadlock, so it
/// never has another one cancelled.
pub(crate) async fn shorten_lock_timeout(transaction: &DatabaseTransaction) -> Result<(), DbErr> {
    if transaction.get_database_backend() == DbBackend::Postgres {
        transaction.execute_unprepared("SET LOCAL lock_timeout = '50ms'").await?;
    }
    Ok(())
}

async fn set_timeouts(connection: &mut PgConnection) -> sqlx::Result<()> {
    let statements = SESSION_TIMEOUTS.map(|(name, limit)| format!("SET {name} = {};", limit.as_millis()));
    connection.execute(AssertSqlSafe(statements.concat())).await.map(drop)
}

/// A connection to a standby is not used again, so that the next one finds the primary after a failover.
async fn is_writable(connection: &mut PgConnection) -> sqlx::Result<bool> {
    Ok(connection.fetch_one("SHOW transaction_read_only").await?.try_get::<&str, _>(0)? == "off")
}

/// Waits for the end of a statement that its caller abandoned. PostgreSQL would continue it after the connection
/// closed, so closing it and opening another would exceed [`MAX_CONNECTIONS`].
async fn drain(connection: &mut PgConnection) -> sqlx::Result<bool> {
    loop {
        match connection.ping().await {
            Err(sqlx::Error::Database(_)) => {}
            outcome => return outcome.map(|()| true),
        }
    }
}

/// The driver waits for ever, so connections that went silent would keep their places in the pool.
async fn with_timeout<T>(limit: Duration, work: impl Future<Output = sqlx::Result<T>>) -> sqlx::Result<T> {
    tokio::time::timeout(limit, work).await.map_err(io::Error::from)?
}
