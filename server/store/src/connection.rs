//! Opening a database, and the handles for reading and writing it.

use std::{io, path::PathBuf, sync::Arc};

use jargate_migrations::Schema;
use sea_orm::{
    AccessMode, DatabaseConnection, DatabaseExecutor, DatabaseTransaction, DbBackend, EntityTrait, IntoActiveModel,
    IsolationLevel, Iterable, PrimaryKeyToColumn, SqliteTransactionMode, TransactionOptions, TransactionTrait,
    sea_query::OnConflict,
    sqlx::{postgres::PgConnectOptions, sqlite::SqliteConnectOptions},
};

use crate::{
    error::{Result, StoreError},
    pool,
    schema::{self, SchemaStatus},
    shared_reads::{Lookup, SharedReads, find_alone},
};

/// Where the data is. It has no `Debug`, as a URL can hold a password.
#[derive(Clone)]
pub enum Database {
    /// A SQLite file, which is made if it is missing.
    File(PathBuf),
    /// A `postgres://` or `sqlite:` URL.
    Url(String),
}

enum ConnectOptions {
    Sqlite(SqliteConnectOptions),
    Postgres(PgConnectOptions),
}

/// A migrated database. Clones share their connections.
#[derive(Clone)]
pub struct Store {
    pub(crate) writer: DatabaseConnection,
    readers: DatabaseConnection,
    schema: Arc<SchemaStatus>,
    shared_reads: Arc<SharedReads>,
}

/// The queries, on the database or inside a transaction.
pub struct Queries<'a> {
    pub(crate) db: DatabaseExecutor<'a>,
    /// Absent inside a transaction.
    store: Option<&'a Store>,
}

/// Writes that take effect together, durably, on [`Transaction::commit`]. Dropping it undoes them.
#[must_use]
pub struct Transaction {
    pub(crate) db: DatabaseTransaction,
}

impl Database {
    /// The file's absolute path, or the server and the database's name. It holds no secret.
    pub fn location(&self) -> Result<String> {
        Ok(match self.options()? {
            ConnectOptions::Sqlite(options) => std::path::absolute(options.get_filename())?.display().to_string(),
            ConnectOptions::Postgres(options) => {
                let name = options.get_database().unwrap_or(options.get_username());
                format!("the PostgreSQL database {name} at {}:{}", options.get_host(), options.get_port())
            }
        })
    }

    /// Whether this is a SQLite file that connecting would create, or write the first bytes of.
    pub(crate) fn is_missing_file(&self) -> Result<bool> {
        let ConnectOptions::Sqlite(options) = self.options()? else { return Ok(false) };
        match options.get_filename().metadata() {
            Ok(file) => Ok(file.len() == 0),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(true),
            Err(error) => {
                Err(io::Error::new(error.kind(), format!("cannot read {}: {error}", self.location()?)).into())
            }
        }
    }

    fn options(&self) -> Result<ConnectOptions> {
        match self {
            Self::File(path) => Ok(ConnectOptions::Sqlite(SqliteConnectOptions::new().filename(path))),
            Self::Url(url) => match url.split_once(':').map(|(scheme, _)| scheme) {
                Some("sqlite") => url.parse().ok().map(ConnectOptions::Sqlite),
                Some("postgres" | "postgresql") => pool::postgres_options(url).map(ConnectOptions::Postgres),
                _ => None,
            }
            .ok_or(StoreError::Url),
        }
    }
}

impl Store {
    /// Connects and migrates. A database from a newer version is refused as it is.
    pub async fn open(database: &Database) -> Result<Self> {
        let store = Self::connect(database).await?;
        let transaction = store.begin().await?;
        schema::check_encoding(&transaction.db).await?;
        match jargate_migrations::migrate(&transaction.db).await.map_err(StoreError::Migration)? {
            Schema::Current => transaction.commit().await.map(|()| store),
            Schema::Newer(migration) => Err(StoreError::NewerSchema(migration)),
        }
    }

    /// Connects to a database of any schema.
    pub(crate) async fn connect(database: &Database) -> Result<Self> {
        let (writer, readers) = match database.options()? {
            ConnectOptions::Sqlite(options) => pool::sqlite(options).await,
            ConnectOptions::Postgres(options) => pool::postgres(options).await,
        }
        .map_err(StoreError::Connect)?;
        Ok(Self { writer, readers, schema: Arc::default(), shared_reads: Arc::default() })
    }

    /// Checks that the database still has this version's schema. While it has not, [`Store::begin`] fails.
    pub async fn check_schema(&self) -> Result<()> {
        self.schema.check(&self.readers).await
    }

    /// Fails if the last [`Store::check_schema`] found another schema. It makes no query.
    pub fn last_schema_check(&self) -> Result<()> {
        self.schema.last_check()
    }

    /// The queries on what has been committed.
    pub fn read(&self) -> Queries<'_> {
        Queries { db: (&self.readers).into(), store: Some(self) }
    }

    /// Starts writing.
    pub async fn begin(&self) -> Result<Transaction> {
        self.last_schema_check()?;
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        Ok(Transaction { db: self.writer.begin_with_options(options).await? })
    }

    /// A view of one moment, which blocks no writer and has no time limit.
    pub(crate) async fn snapshot(&self) -> Result<DatabaseTransaction> {
        let snapshot = if self.readers.get_database_backend() == DbBackend::Postgres {
            self.readers.begin_with_config(Some(IsolationLevel::RepeatableRead), Some(AccessMode::ReadOnly)).await?
        } else {
            self.readers.begin().await?
        };
        pool::lift_timeouts(&snapshot).await?;
        Ok(snapshot)
    }

    /// Closes the connections, which lets SQLite checkpoint its write-ahead log.
    pub async fn close(&self) -> Result<()> {
        self.readers.close_by_ref().await?;
        Ok(self.writer.close_by_ref().await?)
    }
}

impl Queries<'_> {
    /// The row with this key, in a query that concurrent requests share.
    pub(crate) async fn look_up<L: Lookup>(&self, key: L::Key) -> Result<Option<L>> {
        match self.store {
            Some(store) => L::queue(&store.shared_reads).find(&store.readers, key).await,
            None => Box::pin(find_alone(&self.db, key)).await,
        }
    }
}

impl Transaction {
    /// The queries, which see this transaction's writes.
    pub fn read(&self) -> Queries<'_> {
        Queries { db: (&self.db).into(), store: None }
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
