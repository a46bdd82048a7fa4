//! Backups that either database can write and read.
//!
//! A backup has the schema of the database that it was taken from. Restoring builds that schema, loads the rows and
//! applies the remaining migrations, so old rows are upgraded by the same code as an old database.

mod column;
mod file;
mod table;

use std::io::{BufRead, Write};

use file::Line;
use sea_orm::DatabaseTransaction;
use table::Table;

use crate::{
    connection::{Database, Store},
    error::{Result, StoreError},
    pool::lift_timeouts,
    schema,
};

const BATCH_ROWS: usize = 500;

impl Database {
    /// Whether Jargate has ever started on this database. It creates and migrates nothing.
    pub async fn has_data(&self) -> Result<bool> {
        if self.is_missing_file()? {
            return Ok(false);
        }
        let store = Store::connect(self).await?;
        let snapshot = store.snapshot().await?;
        schema::migrations(&snapshot).await?;
        let has_data = match Table::find(&snapshot, "settings").await? {
            Some(settings) => !settings.is_empty().await?,
            None => false,
        };
        snapshot.rollback().await?;
        store.close().await.map(|()| has_data)
    }

    /// Fails unless the database [has data](Self::has_data).
    pub async fn require_data(&self) -> Result<()> {
        if self.has_data().await? { Ok(()) } else { Err(StoreError::NoData(self.location()?)) }
    }

    /// [`Store::backup`], without migrating first.
    pub async fn backup(&self, out: &mut (dyn Write + Send)) -> Result<u64> {
        self.require_data().await?;
        let store = Store::connect(self).await?;
        let rows = store.backup(out).await?;
        store.close().await.map(|()| rows)
    }

    /// [`Store::restore`], without migrating first.
    pub async fn restore(&self, input: impl BufRead) -> Result<u64> {
        let store = Store::connect(self).await?;
        let outcome = store.restore(input).await;
        let closed = store.close().await;
        outcome.and_then(|rows| closed.map(|()| rows))
    }
}

impl Store {
    /// Writes everything as it was at one moment, and returns the number of rows.
    pub async fn backup(&self, out: &mut (dyn Write + Send)) -> Result<u64> {
        let snapshot = self.snapshot().await?;
        Line::JargateBackup { migrations: schema::migrations(&snapshot).await? }.write(out)?;
        let mut rows = 0;
        for (_, table) in Table::all(&snapshot).await? {
            rows += dump(&table, out).await?;
        }
        Line::End { rows }.write(out)?;
        Ok(rows)
    }

    /// Fills an empty database from a backup of this or an earlier version, completely or not at all, and returns the
    /// number of rows.
    pub async fn restore(&self, input: impl BufRead) -> Result<u64> {
        let mut lines = input.split(b'\n').zip(1..).map(|(line, number)| Line::parse(line, number));
        let migrations = file::read_header(lines.next())?;
        let transaction = self.begin().await?;
        let db = &transaction.db;
        schema::check_encoding(db).await?;
        lift_timeouts(db).await?;
        jargate_migrations::lock(db).await?;
        prepare(db, &migrations).await?;
        let rows = load(db, lines).await?;
        jargate_migrations::apply(db, &jargate_migrations::names()).await.map_err(StoreError::Migration)?;
        transaction.commit().await.map(|()| rows)
    }
}

async fn dump(table: &Table<'_>, out: &mut (dyn Write + Send)) -> Result<u64> {
    let (mut written, mut last) = (0, None);
    loop {
        let rows = table.rows(last.as_ref(), BATCH_ROWS).await?;
        last = rows.last().filter(|_| rows.len() == BATCH_ROWS).cloned();
        for columns in rows {
            Line::Row { table: table.name.clone(), columns }.write(out)?;
            written += 1;
        }
        if last.is_none() {
            return Ok(written);
        }
    }
}

/// Gives an empty database the schema of `migrations`. One that is already past it starts again.
async fn prepare(db: &DatabaseTransaction, migrations: &[String]) -> Result<()> {
    let applied = schema::migrations(db).await?;
    let tables = Table::all(db).await?;
    for (name, table) in &tables {
        if !table.is_empty().await? {
            return Err(StoreError::NotEmpty(name));
        }
    }
    if !migrations.starts_with(&applied) {
        for (_, table) in tables.into_iter().rev() {
            table.drop().await?;
        }
        jargate_migrations::reset(db).await?;
    }
    jargate_migrations::apply(db, migrations).await.map_err(StoreError::Migration)
}

async fn load(db: &DatabaseTransaction, lines: impl Iterator<Item = Result<Line>>) -> Result<u64> {
    let (mut lines, mut loaded) = (lines.peekable(), 0);
    while let Some(line) = lines.next() {
        let (name, mut batch) = match line? {
            Line::Row { table, columns } => (table, vec![columns]),
            Line::End { rows } if rows == loaded => return Ok(rows),
            Line::End { .. } | Line::JargateBackup { .. } => break,
        };
        let same_table = |line: &Result<Line>| matches!(line, Ok(Line::Row { table, .. }) if *table == name);
        while batch.len() < BATCH_ROWS
            && let Some(Ok(Line::Row { columns, .. })) = lines.next_if(same_table)
        {
            batch.push(columns);
        }
        let Some(table) = Table::find(db, &name).await? else { break };
        loaded += batch.len() as u64;
        table.insert(batch).await?;
    }
    Err(StoreError::BadBackup(format!("it is cut short or damaged after {loaded} rows")))
}
