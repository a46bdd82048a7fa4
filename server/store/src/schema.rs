//! Whether this version can work with a database.

use std::sync::{Mutex, PoisonError};

use sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, Statement};

use crate::error::{Result, StoreError};

/// `SQL_ASCII` converts nothing, so it keeps the UTF-8 that it is given.
const UTF8_ENCODINGS: [&str; 2] = ["UTF8", "SQL_ASCII"];

/// What a running process last saw of the schema, which another process can change at any time.
#[derive(Default)]
pub(crate) struct SchemaStatus(Mutex<Option<Mismatch>>);

#[derive(Clone)]
enum Mismatch {
    Newer(String),
    Older(String),
}

impl SchemaStatus {
    pub(crate) async fn check(&self, db: &impl ConnectionTrait) -> Result<()> {
        let mismatch = match check_current(db).await {
            Ok(()) => None,
            Err(StoreError::NewerSchema(migration)) => Some(Mismatch::Newer(migration)),
            Err(StoreError::OlderSchema(migration)) => Some(Mismatch::Older(migration)),
            Err(other) => return Err(other),
        };
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = mismatch;
        self.last_check()
    }

    pub(crate) fn last_check(&self) -> Result<()> {
        match self.0.lock().unwrap_or_else(PoisonError::into_inner).clone() {
            None => Ok(()),
            Some(Mismatch::Newer(migration)) => Err(StoreError::NewerSchema(migration)),
            Some(Mismatch::Older(migration)) => Err(StoreError::OlderSchema(migration)),
        }
    }
}

/// Refuses a database that cannot store every character.
pub(crate) async fn check_encoding(db: &DatabaseTransaction) -> Result<()> {
    if db.get_database_backend() != DbBackend::Postgres {
        return Ok(());
    }
    let query = Statement::from_string(DbBackend::Postgres, "SELECT current_setting('server_encoding')");
    let encoding: Option<String> = db.query_one_raw(query).await?.map(|row| row.try_get_by_index(0)).transpose()?;
    match encoding {
        Some(encoding) if !UTF8_ENCODINGS.contains(&encoding.as_str()) => Err(StoreError::Encoding(encoding)),
        _ => Ok(()),
    }
}

/// The migrations that a database has had, oldest first, unless a newer version applied one of them.
pub(crate) async fn migrations(db: &DatabaseTransaction) -> Result<Vec<String>> {
    known(jargate_migrations::applied(db).await?)
}

/// Refuses a database that no longer has this version's schema.
pub(crate) async fn check_current(db: &impl ConnectionTrait) -> Result<()> {
    let applied = known(jargate_migrations::recorded(db).await?)?;
    match jargate_migrations::names().into_iter().find(|name| !applied.contains(name)) {
        Some(missing) => Err(StoreError::OlderSchema(missing)),
        None => Ok(()),
    }
}

fn known(applied: Vec<String>) -> Result<Vec<String>> {
    let names = jargate_migrations::names();
    match applied.iter().find(|name| !names.contains(name)) {
        Some(unknown) => Err(StoreError::NewerSchema(unknown.clone())),
        None => Ok(names.into_iter().filter(|name| applied.contains(name)).collect()),
    }
}
