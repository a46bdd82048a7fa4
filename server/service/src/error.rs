//! How use cases fail.

use std::{path::PathBuf, time::Duration};

use jargate_oauth::{ErrorCode, FieldErrors};
use jargate_store::StoreError;

/// The result of a use case.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a use case did nothing. The message can be shown to the caller; the source is for the log.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The input breaks a rule.
    #[error(transparent)]
    Invalid(#[from] FieldErrors),
    /// The input clashes with what is stored.
    #[error(transparent)]
    Conflict(FieldErrors),
    #[error("There is no such {0}")]
    NotFound(&'static str),
    #[error("The credentials are wrong or no longer valid")]
    Unauthorized,
    #[error("An Operator can read everything and change nothing")]
    Forbidden,
    #[error("Too many failed sign-ins; try again in {retry_after_seconds} seconds")]
    Throttled { retry_after_seconds: u64 },
    #[error("The server is too busy; try again in a moment")]
    Busy,
    #[error("{}", .0.summary())]
    Unavailable(#[from] StoreError),
    #[error("The server failed; its log has the cause")]
    Internal(#[source] Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    pub(crate) fn invalid(field: &str, message: impl std::fmt::Display) -> Self {
        Self::Invalid(FieldErrors::of(field, message))
    }

    pub(crate) fn conflict(field: &str, message: impl std::fmt::Display) -> Self {
        Self::Conflict(FieldErrors::of(field, message))
    }

    pub(crate) fn internal(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Internal(cause.into())
    }

    /// Writes the cause to the log, if the server is at fault.
    pub fn log(&self) {
        match self {
            Self::Unavailable(cause) => tracing::error!(%cause, "cannot use the database"),
            Self::Internal(cause) => tracing::error!(%cause, "a request failed"),
            _ => {}
        }
    }
}

/// Gives up on a database that neither answers nor fails, as when packets are dropped.
pub(crate) async fn with_timeout<T, E: Into<Error>>(
    limit: Duration,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T> {
    let outcome = tokio::time::timeout(limit, work).await.map_err(|_| StoreError::Silent(limit))?;
    outcome.map_err(Into::into)
}

/// Why the token endpoint, or one like it, gave nothing.
#[derive(Debug, thiserror::Error)]
pub enum ProtocolError {
    /// The caller is at fault.
    #[error("{description}")]
    Refused { error: ErrorCode, description: String },
    #[error(transparent)]
    Failed(#[from] Error),
}

impl ProtocolError {
    /// A refusal.
    pub fn new(error: ErrorCode, description: impl ToString) -> Self {
        Self::Refused { error, description: description.to_string() }
    }
}

impl From<StoreError> for ProtocolError {
    fn from(error: StoreError) -> Self {
        Self::Failed(error.into())
    }
}

/// Why the service cannot start, or cannot take a new master key.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("cannot read or create the master key file {path}: {cause}")]
    MasterKeyFile { path: PathBuf, cause: std::io::Error },
    #[error("{0} is no master key file: expected 32 bytes in base64, as `openssl rand -base64 32` writes")]
    MalformedMasterKey(PathBuf),
    #[error("this database has a master key, but there is none at {0}; copy it there or give --master-key-file")]
    MissingMasterKey(PathBuf),
    #[error(
        "the master key in {0} is not the one that this database was created with or last rotated to; \
         give the right --master-key-file"
    )]
    WrongMasterKey(PathBuf),
    #[error(
        "the key in {0} is or has been this database's master key; name a file that does not exist to get a new one"
    )]
    UsedMasterKey(PathBuf),
    #[error("the JWKS CA file {path} cannot be used: {cause}")]
    CaFile { path: PathBuf, cause: String },
    #[error("{0}")]
    Failed(#[from] Error),
}
