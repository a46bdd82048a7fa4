//! Detecting a connection pooler that shares PostgreSQL's sessions between its clients.

use std::collections::BTreeSet;

use sqlx::{
    ConnectOptions, Connection, Executor, Row,
    postgres::{PgConnectOptions, PgConnection},
};

const SAMPLES: usize = 4;
const NOT_SESSION_MODE: &str = "a connection pooler in transaction or statement mode is in front of PostgreSQL; \
    Jargate's prepared statements and timeouts need a session of their own, so set pool_mode = session for this \
    database in PgBouncer, or connect directly";

/// In session mode, each of two connections keeps a server process to itself. In the other modes they get the same
/// one, as it is idle, or one of them gets several.
pub(super) async fn require_session_mode(options: &PgConnectOptions) -> sqlx::Result<()> {
    let (mut first, mut second) = (options.connect().await?, options.connect().await?);
    let (of_first, of_second) = (backend_pids(&mut first).await?, backend_pids(&mut second).await?);
    first.close().await?;
    second.close().await?;
    if of_first.len() > 1 || of_second.len() > 1 || of_first == of_second {
        return Err(sqlx::Error::Configuration(NOT_SESSION_MODE.into()));
    }
    Ok(())
}

/// Prepares no statement, so nothing stays behind in a shared session.
async fn backend_pids(connection: &mut PgConnection) -> sqlx::Result<BTreeSet<i32>> {
    let mut pids = BTreeSet::new();
    for _ in 0..SAMPLES {
        for row in connection.fetch_all("SELECT pg_backend_pid()").await? {
            pids.insert(row.try_get(0)?);
        }
    }
    Ok(pids)
}
