//! Whether this version can work with a database.

use std::{
    io,
    sync::{Mutex, OnceLock, PoisonError},
};

use sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, Statement};

use crate::error::{Result, StoreError};

/// `SQL_ASCII` converts nothing, so it keeps the UTF-8 that it is given.
const UTF8_ENCODINGS: [&str; 2] = ["UTF8", "SQL_ASCII"];

/// What a running process last saw of the schema, which another process can change at any time.
#[derive(Default)]
pub(crate) struct SchemaStatus {
    mismatch: Mutex<Option<Mismatch>>,
    /// The SQLite file's path and inode at the first check.
    file: OnceLock<(String, Option<u64>)>,
}

#[derive(Clone)]
enum Mismatch {
    Newer(String),
    Older(String),
    Replaced,
}

impl SchemaStatus {
    pub(crate) async fn check(&self, db: &impl ConnectionTrait) -> Result<()> {
        let mismatch = match self.check_file_and_schema(db).await {
            Ok(()) => None,
            Err(StoreError::NewerSchema(migration)) => Some(Mismatch::Newer(migration)),
            Err(StoreError::OlderSchema(migration)) => Some(Mismatch::Older(migration)),
            Err(StoreError::Replaced) => Some(Mismatch::Replaced),
            Err(other) => return Err(other),
        };
        *self.mismatch.lock().unwrap_or_else(PoisonError::into_inner) = mismatch;
        self.last_check()
    }

    pub(crate) fn last_check(&self) -> Result<()> {
        match self.mismatch.lock().unwrap_or_else(PoisonError::into_inner).clone() {
            None => Ok(()),
            Some(Mismatch::Newer(migration)) => Err(StoreError::NewerSchema(migration)),
            Some(Mismatch::Older(migration)) => Err(StoreError::OlderSchema(migration)),
            Some(Mismatch::Replaced) => Err(StoreError::Replaced),
        }
    }

    /// SQLite keeps using a file that has been replaced, so what it writes from then on would be lost.
    async fn check_file_and_schema(&self, db: &impl ConnectionTrait) -> Result<()> {
        if let Some((path, opened)) = self.file.get() {
            if inode(path)? != *opened {
                return Err(StoreError::Replaced);
            }
        } else if db.get_database_backend() == DbBackend::Sqlite
            && let Some(path) = text(db, "SELECT file FROM pragma_database_list WHERE name = 'main'").await?
        {
            let opened = inode(&path)?;
            self.file.get_or_init(|| (path, opened));
        }
        check_current(db).await
    }
}

/// `None` for a missing file, and on Windows, where an open file cannot be replaced.
fn inode(path: &str) -> io::Result<Option<u64>> {
    match std::fs::metadata(path) {
        #[cfg(unix)]
        Ok(file) => Ok(Some(std::os::unix::fs::MetadataExt::ino(&file))),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok(None),
    }
}

async fn text(db: &impl ConnectionTrait, sql: &str) -> Result<Option<String>> {
    let row = db.query_one_raw(Statement::from_string(db.get_database_backend(), sql)).await?;
    Ok(row.map(|row| row.try_get_by_index(0)).transpose()?)
}

/// Refuses a database that cannot store every character.
pub(crate) async fn check_encoding(db: &DatabaseTransaction) -> Result<()> {
    if db.get_database_backend() != DbBackend::Postgres {
        return Ok(());
    }
    match text(db, "SELECT current_setting('server_encoding')").await? {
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
