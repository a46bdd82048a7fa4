//! Opening a database, and the handles for reading and writing it.

use std::path::PathBuf;

use jargate_migrations::Schema;
use sea_orm::{
    AccessMode, DatabaseConnection, DatabaseExecutor, DatabaseTransaction, DbBackend, EntityTrait, IntoActiveModel,
    IsolationLevel, Iterable, PrimaryKeyToColumn, SqliteTransactionMode, TransactionOptions, TransactionTrait,
    sea_query::OnConflict, sqlx::sqlite::SqliteConnectOptions,
};

use crate::{
    error::{Result, StoreError},
    pool,
};

/// Where the data is. It has no `Debug`, as a URL can hold a password.
#[derive(Clone)]
pub enum Database {
    /// A SQLite file, which is made if it is missing.
    File(PathBuf),
    /// A `postgres://` or `sqlite:` URL.
    Url(String),
}

/// A migrated database. Clones share their connections.
#[derive(Clone)]
pub struct Store {
    writer: DatabaseConnection,
    readers: DatabaseConnection,
}

/// The queries, on the database or inside a transaction.
pub struct Queries<'a> {
    pub(crate) db: DatabaseExecutor<'a>,
}

/// Writes that take effect together, durably, on [`Transaction::commit`]. Dropping it undoes them.
#[must_use]
pub struct Transaction {
    pub(crate) db: DatabaseTransaction,
}

impl Store {
    /// Connects and migrates. A database from a newer version is refused as it is.
    pub async fn open(database: &Database) -> Result<Self> {
        let (writer, readers) = match database {
            Database::File(path) => pool::sqlite(SqliteConnectOptions::new().filename(path)).await,
            Database::Url(url) => match url.split_once(':').map(|(scheme, _)| scheme) {
                Some("sqlite") => pool::sqlite(url.parse().map_err(|_| StoreError::Url)?).await,
                Some("postgres" | "postgresql") => pool::postgres(url.parse().map_err(|_| StoreError::Url)?).await,
                _ => return Err(StoreError::Url),
            },
        }
        .map_err(StoreError::Connect)?;
        let store = Self { writer, readers };
        let transaction = store.begin().await?;
        match jargate_migrations::migrate(&transaction.db).await? {
            Schema::Current => transaction.commit().await.map(|()| store),
            Schema::Newer(migration) => Err(StoreError::NewerSchema(migration)),
        }
    }

    /// The queries on what has been committed.
    pub fn read(&self) -> Queries<'_> {
        Queries { db: (&self.readers).into() }
    }

    /// Starts writing.
    pub async fn begin(&self) -> Result<Transaction> {
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        Ok(Transaction { db: self.writer.begin_with_options(options).await? })
    }

    /// A view of one moment, which holds up no writer.
    pub(crate) async fn snapshot(&self) -> Result<DatabaseTransaction> {
        Ok(match self.readers.get_database_backend() {
            DbBackend::Postgres => {
                self.readers.begin_with_config(Some(IsolationLevel::RepeatableRead), Some(AccessMode::ReadOnly)).await?
            }
            _ => self.readers.begin().await?,
        })
    }

    /// Closes the connections, which lets SQLite fold its log into the main file.
    pub async fn close(&self) -> Result<()> {
        self.readers.close_by_ref().await?;
        Ok(self.writer.close_by_ref().await?)
    }
}

impl Transaction {
    /// The queries, which see this transaction's writes.
    pub fn read(&self) -> Queries<'_> {
        Queries { db: (&self.db).into() }
    }

    /// Makes the writes durable.
    pub async fn commit(self) -> Result<()> {
        Ok(self.db.commit().await?)
    }

    /// Inserts `row`, or does what `on_conflict` says if its key is taken. Returns whether a row was written.
    pub(crate) async fn upsert<E>(
        &self,
        _: E,
        row: E::Model,
        on_conflict: impl FnOnce(&mut OnConflict) -> &mut OnConflict,
    ) -> Result<bool>
    where
        E: EntityTrait<Model: IntoActiveModel<E::ActiveModel>>,
    {
        let mut clause = OnConflict::columns(E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column));
        on_conflict(&mut clause);
        let insert = E::insert(row.into_active_model()).on_conflict(clause);
        Ok(insert.exec_without_returning(&self.db).await? == 1)
    }

    /// Inserts `row`, or replaces the one with its key.
    pub(crate) async fn put<E>(&self, table: E, row: E::Model) -> Result<()>
    where
        E: EntityTrait<Model: IntoActiveModel<E::ActiveModel>>,
    {
        self.upsert(table, row, |clause| clause.update_columns(E::Column::iter())).await.map(drop)
    }

    /// Inserts `row` unless its key is taken, and returns whether it did.
    pub(crate) async fn insert_new<E>(&self, table: E, row: E::Model) -> Result<bool>
    where
        E: EntityTrait<Model: IntoActiveModel<E::ActiveModel>>,
    {
        self.upsert(table, row, OnConflict::do_nothing).await
    }
}
