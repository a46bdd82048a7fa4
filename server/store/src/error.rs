//! What can go wrong in the store.

use sea_orm::{DbErr, RuntimeErr};

pub(crate) type Result<T, E = StoreError> = std::result::Result<T, E>;

/// A failure of the database, or of what is in it.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the database failed: {0}")]
    Database(#[source] DbErr),
    #[error("cannot migrate the database: {0}")]
    Migration(#[source] DbErr),
    #[error("cannot open the database: {0}")]
    Connect(sqlx::Error),
    #[error("the database did not answer within {0:?}")]
    Silent(std::time::Duration),
    #[error("the database URL must start with postgres://, postgresql:// or sqlite:, and be well formed")]
    Url,
    #[error("a newer version of Jargate wrote this database (it has the migration {0}); upgrade, or restore a backup")]
    NewerSchema(String),
    #[error("the database has been put back to an older format (it lacks the migration {0}); restart to migrate it")]
    OlderSchema(String),
    #[error(
        "the database has the encoding {0}, which cannot store all text; move the data to one with ENCODING 'UTF8'"
    )]
    Encoding(String),
    #[error("the database file has been replaced or deleted while it was open; restart")]
    Replaced,
    #[error("the master key has been rotated since this process started; restart it with the new one")]
    MasterKeyChanged,
    #[error("there is no Jargate data in {0}; check --data-dir or --database-url")]
    NoData(String),
    #[error("the database holds data that this version of Jargate does not understand: {0}")]
    Corrupt(String),
    #[error("the database is not empty (the table {0} has rows); restore into a new one")]
    NotEmpty(&'static str),
    #[error("the backup cannot be read: {0}")]
    BadBackup(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl From<DbErr> for StoreError {
    fn from(error: DbErr) -> Self {
        match &error {
            DbErr::Type(_) | DbErr::TryIntoErr { .. } => Self::corrupt(error),
            DbErr::Query(RuntimeErr::SqlxError(cause)) if matches!(**cause, sqlx::Error::ColumnDecode { .. }) => {
                Self::corrupt(cause)
            }
            _ => Self::Database(error),
        }
    }
}

impl StoreError {
    /// What any caller may be told. It has none of the data.
    pub fn summary(&self) -> &'static str {
        match self {
            Self::NewerSchema(_) => "A newer version of Jargate has migrated the database; upgrade this server",
            Self::OlderSchema(_) => "The database has been put back to an older format; restart this server",
            Self::Replaced => "The database file has been replaced or deleted; restart this server",
            Self::MasterKeyChanged => "The master key has been rotated; restart this server with the new one",
            Self::Corrupt(_) => {
                "The database holds data that this version of Jargate does not understand; a newer version may have \
                 written it"
            }
            _ => "The database is unavailable; try again in a moment",
        }
    }

    /// The database has no space left.
    pub fn disk_full() -> Self {
        Self::Io(std::io::Error::new(std::io::ErrorKind::StorageFull, "the database's disk is full"))
    }

    pub(crate) fn corrupt(cause: impl ToString) -> Self {
        Self::Corrupt(cause.to_string())
    }
}
