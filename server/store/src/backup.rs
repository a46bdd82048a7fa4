//! Backups that either database can write and read: JSON Lines, with a header, every row, and a trailer.

use std::{
    io::{BufRead, Write},
    pin::Pin,
};

use sea_orm::{
    DatabaseTransaction, EntityTrait, ExprTrait, IntoActiveModel, Iterable, ModelTrait, PrimaryKeyToColumn,
    QueryFilter, QueryOrder, QuerySelect, QueryTrait, sea_query::Expr,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{Store, StoreError, entities::TABLES, error::Result};

const ROWS_AT_ONCE: usize = 500;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Line {
    /// The migrations that the rows have been through.
    JargateBackup {
        migrations: Vec<String>,
    },
    Row {
        table: String,
        columns: Value,
    },
    /// Shows that the file is whole.
    End {
        rows: u64,
    },
}

type Task<'a, T> = Pin<Box<dyn Future<Output = Result<T>> + Send + 'a>>;

/// A table, whichever its columns.
pub(crate) trait Table: Sync {
    fn name(&self) -> &'static str;
    fn is_empty<'a>(&self, db: &'a DatabaseTransaction) -> Task<'a, bool>;
    fn dump<'a>(&'a self, db: &'a DatabaseTransaction, out: &'a mut (dyn Write + Send)) -> Task<'a, u64>;
    fn load<'a>(&self, db: &'a DatabaseTransaction, rows: Vec<Value>) -> Task<'a, ()>;
}

impl Store {
    /// Writes everything as it was at one moment, and returns the number of rows.
    pub async fn backup(&self, out: &mut (dyn Write + Send)) -> Result<u64> {
        let snapshot = self.snapshot().await?;
        write_line(out, &Line::JargateBackup { migrations: jargate_migrations::names() })?;
        let mut rows = 0;
        for table in TABLES {
            rows += table.dump(&snapshot, out).await?;
        }
        write_line(out, &Line::End { rows })?;
        Ok(rows)
    }

    /// Fills an empty database from a backup, wholly or not at all, and returns the number of rows.
    pub async fn restore(&self, input: impl BufRead) -> Result<u64> {
        let mut lines = input.lines().zip(1..).map(|(line, number)| read_line(line, number));
        check_header(lines.next())?;
        let transaction = self.begin().await?;
        for table in TABLES {
            if !table.is_empty(&transaction.db).await? {
                return Err(StoreError::NotEmpty(table.name()));
            }
        }

        let (mut next, mut restored) = (lines.next().transpose()?, 0);
        for table in TABLES {
            let mut run = Vec::new();
            while let Some(Line::Row { columns, .. }) = next.take_if(|line| line.belongs_to(*table)) {
                run.push(columns);
                restored += 1;
                next = lines.next().transpose()?;
                if run.len() == ROWS_AT_ONCE || !next.as_ref().is_some_and(|line| line.belongs_to(*table)) {
                    table.load(&transaction.db, std::mem::take(&mut run)).await?;
                }
            }
        }
        match next {
            Some(Line::End { rows }) if rows == restored => transaction.commit().await.map(|()| rows),
            _ => Err(StoreError::BadBackup(format!("it is cut short or damaged after {restored} rows"))),
        }
    }
}

impl Line {
    fn belongs_to(&self, wanted: &dyn Table) -> bool {
        matches!(self, Self::Row { table, .. } if table == wanted.name())
    }
}

fn write_line(out: &mut dyn Write, line: &Line) -> Result<()> {
    serde_json::to_writer(&mut *out, line).map_err(std::io::Error::from)?;
    Ok(out.write_all(b"\n")?)
}

fn read_line(line: std::io::Result<String>, number: u64) -> Result<Line> {
    serde_json::from_str(&line?).map_err(|_| StoreError::BadBackup(format!("line {number} is damaged")))
}

fn check_header(first: Option<Result<Line>>) -> Result<()> {
    match first {
        Some(Ok(Line::JargateBackup { migrations })) if migrations == jargate_migrations::names() => Ok(()),
        Some(Ok(Line::JargateBackup { .. })) => {
            Err(StoreError::BadBackup("a newer version of Jargate wrote it".into()))
        }
        _ => Err(StoreError::BadBackup("it was not written by `jargate backup`".into())),
    }
}

impl<E> Table for E
where
    E: EntityTrait<Model: Serialize + DeserializeOwned + IntoActiveModel<E::ActiveModel>, ActiveModel: Send>,
{
    fn name(&self) -> &'static str {
        self.table_name()
    }

    fn is_empty<'a>(&self, db: &'a DatabaseTransaction) -> Task<'a, bool> {
        Box::pin(async { Ok(E::find().one(db).await?.is_none()) })
    }

    fn dump<'a>(&'a self, db: &'a DatabaseTransaction, out: &'a mut (dyn Write + Send)) -> Task<'a, u64> {
        let key = || E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column);
        Box::pin(async move {
            let (mut written, mut after) = (0, None);
            loop {
                let ordered = key().fold(E::find(), QueryOrder::order_by_asc).limit(ROWS_AT_ONCE as u64);
                let rest =
                    ordered.apply_if(after, |query, after| query.filter(Expr::tuple(key().map(Expr::col)).gt(after)));
                let rows = rest.all(db).await?;
                let Some(last) = rows.last() else { return Ok(written) };
                after = Some(Expr::tuple(key().map(|column| Expr::value(last.get(column)))));
                for row in &rows {
                    let columns = serde_json::to_value(row).map_err(StoreError::corrupt)?;
                    write_line(out, &Line::Row { table: self.name().to_owned(), columns })?;
                    written += 1;
                }
            }
        })
    }

    fn load<'a>(&self, db: &'a DatabaseTransaction, rows: Vec<Value>) -> Task<'a, ()> {
        let name = self.name();
        Box::pin(async move {
            let rows: Vec<E::Model> = serde_json::from_value(Value::Array(rows))
                .map_err(|_| StoreError::BadBackup(format!("a row of {name} is damaged")))?;
            let insert = E::insert_many(rows.into_iter().map(IntoActiveModel::into_active_model));
            insert.exec_without_returning(db).await?;
            Ok(())
        })
    }
}
