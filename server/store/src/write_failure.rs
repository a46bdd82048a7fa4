//! Whether a write that failed is worth repeating.

use std::io::ErrorKind;

use sea_orm::{DbErr, RuntimeErr};
use sqlx::{error::DatabaseError, sqlite::SqliteError};

use crate::StoreError;

/// Why a write failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteFailure {
    /// The database is unreachable, busy or read-only. The same write can succeed later.
    Unavailable,
    /// The same write can succeed once there is space.
    DiskFull,
    /// The database does not take this write.
    Rejected,
}

impl WriteFailure {
    /// The kind of failure that a write's error stands for.
    pub fn of(error: &StoreError) -> Self {
        match error {
            StoreError::Database(error) => Self::of_driver(error),
            StoreError::Silent(_) => Self::Unavailable,
            StoreError::Io(error) if error.kind() == ErrorKind::ResourceBusy => Self::Unavailable,
            _ => Self::Rejected,
        }
    }

    fn of_driver(error: &DbErr) -> Self {
        match error {
            DbErr::ConnectionAcquire(_) | DbErr::Conn(_) => Self::Unavailable,
            DbErr::Exec(RuntimeErr::SqlxError(error)) | DbErr::Query(RuntimeErr::SqlxError(error)) => match &**error {
                sqlx::Error::Database(error) => Self::of_response(&**error),
                sqlx::Error::Encode(_) => Self::Rejected,
                _ => Self::Unavailable,
            },
            _ => Self::Rejected,
        }
    }

    fn of_response(error: &dyn DatabaseError) -> Self {
        let code = error.code().unwrap_or_default();
        match error.try_downcast_ref::<SqliteError>() {
            Some(_) => Self::of_sqlite_code(code.parse().unwrap_or(0)),
            None => Self::of_sqlstate(&code),
        }
    }

    /// <https://www.sqlite.org/rescode.html>. The low byte of an extended code is its primary code.
    fn of_sqlite_code(code: u32) -> Self {
        match (code & 0xff, code) {
            // FULL, and IOERR_WRITE, which a quota or a file size limit gives.
            (13, _) | (_, 778) => Self::DiskFull,
            // BUSY, LOCKED, NOMEM, READONLY, INTERRUPT, IOERR, CANTOPEN, PROTOCOL.
            (5..=10 | 14 | 15, _) => Self::Unavailable,
            _ => Self::Rejected,
        }
    }

    /// <https://www.postgresql.org/docs/current/errcodes-appendix.html>. The first two characters are the class.
    fn of_sqlstate(code: &str) -> Self {
        match code.split_at_checked(2) {
            Some(("53", "100")) => Self::DiskFull,
            // Connection, transaction state, rollback, resources, locks, operator intervention, system.
            Some(("08" | "25" | "40" | "53" | "55" | "57" | "58", _)) => Self::Unavailable,
            _ => Self::Rejected,
        }
    }
}
