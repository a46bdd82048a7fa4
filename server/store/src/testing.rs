//! A database of its own for each test.

use sea_orm::ConnectionTrait;
use tempfile::TempDir;
use uuid::Uuid;

use crate::{Database, error::Result};

/// Names a throw-away PostgreSQL server, as a URL without a database. Tests run on SQLite while it is unset.
pub const POSTGRES_VARIABLE: &str = "JARGATE_TEST_POSTGRES";

/// An empty database, and a directory that is removed with this value.
pub struct TestDatabase {
    pub url: String,
    pub directory: TempDir,
}

impl TestDatabase {
    /// On the server in [`POSTGRES_VARIABLE`], or else on SQLite.
    pub async fn new() -> Result<Self> {
        let Ok(server) = std::env::var(POSTGRES_VARIABLE) else { return Self::sqlite() };
        let name = format!("test_{}", Uuid::new_v4().simple());
        let connection = sea_orm::Database::connect(format!("{server}/postgres")).await?;
        connection.execute_unprepared(&format!("CREATE DATABASE {name}")).await?;
        connection.close().await?;
        Ok(Self { url: format!("{server}/{name}"), directory: TempDir::new()? })
    }

    /// On SQLite in any case.
    pub fn sqlite() -> Result<Self> {
        let directory = TempDir::new()?;
        Ok(Self { url: format!("sqlite://{}/test.db?mode=rwc", directory.path().display()), directory })
    }

    /// What [`crate::Store::open`] takes.
    pub fn database(&self) -> Database {
        Database::Url(self.url.clone())
    }

    /// Runs SQL behind the store's back.
    pub async fn execute(&self, sql: &str) -> Result<()> {
        let connection = sea_orm::Database::connect(&self.url).await?;
        connection.execute_unprepared(sql).await?;
        Ok(connection.close().await?)
    }
}
