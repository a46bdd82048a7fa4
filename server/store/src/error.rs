//! What can go wrong in the store.

use sea_orm::DbErr;

pub(crate) type Result<T> = std::result::Result<T, StoreError>;

/// A failure of the database, or of what is in it.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the database failed: {0}")]
    Database(#[from] DbErr),
    #[error("cannot open the database: {0}")]
    Connect(sqlx::Error),
    #[error("the database did not answer within {0:?}")]
    Silent(std::time::Duration),
    #[error("the database URL must start with postgres://, postgresql:// or sqlite:, and be well formed")]
    Url,
    #[error("a newer version of Jargate wrote this database (it has the migration {0}); upgrade, or restore a backup")]
    NewerSchema(String),
    #[error("the database holds a value that cannot be read: {0}")]
    Corrupt(String),
    #[error("the database is not empty (the table {0} has rows); restore into a new one")]
    NotEmpty(&'static str),
    #[error("the backup cannot be read: {0}")]
    BadBackup(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl StoreError {
    pub(crate) fn corrupt(cause: impl ToString) -> Self {
        Self::Corrupt(cause.to_string())
    }
}
