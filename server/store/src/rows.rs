//! Statements that take many rows at once. They are written out, as the query builder would copy every value twice more.

use std::{borrow::Borrow, fmt::Write};

use sea_orm::{ConnectionTrait, DbBackend, EntityTrait, IdenStatic, Iterable, ModelTrait, Statement, Value};

use crate::{Transaction, error::Result};

const MAX_ROWS: usize = 256;

/// A statement in which a `VALUES` list stands between two fixed parts.
pub(crate) struct WithValues {
    head: String,
    tail: &'static str,
    width: usize,
    values: Vec<Value>,
}

impl WithValues {
    pub(crate) fn new<const WIDTH: usize>(
        head: &str,
        rows: impl IntoIterator<Item = [Value; WIDTH]>,
        tail: &'static str,
    ) -> Self {
        Self { head: head.to_owned(), tail, width: WIDTH, values: rows.into_iter().flatten().collect() }
    }

    pub(crate) fn insert<E: EntityTrait>(table: E, rows: impl IntoIterator<Item: Borrow<E::Model>>) -> Self {
        let columns: Vec<&str> = E::Column::iter().map(|column| column.as_str()).collect();
        let mut values = Vec::new();
        for row in rows {
            values.extend(E::Column::iter().map(|column| row.borrow().get(column)));
        }
        let head = format!("INSERT INTO {} ({})", table.table_name(), columns.join(", "));
        Self { head, tail: "", width: columns.len(), values }
    }

    /// Makes an insert skip the rows whose key is taken.
    pub(crate) fn unless_taken(self) -> Self {
        Self { tail: "ON CONFLICT DO NOTHING", ..self }
    }

    /// Each length of list is a statement to prepare and keep, so the lengths are powers of two.
    fn statements(self, backend: DbBackend) -> impl Iterator<Item = Statement> {
        let Self { head, tail, width, values } = self;
        let mut values = values.into_iter();
        std::iter::from_fn(move || {
            let count = width << (values.len() / width).min(MAX_ROWS).checked_ilog2()?;
            let mut sql = format!("{head} VALUES (");
            for index in 0..count {
                if index > 0 {
                    sql.push_str(if index % width == 0 { "), (" } else { ", " });
                }
                if backend == DbBackend::Postgres {
                    let _ = write!(sql, "${}", index + 1);
                } else {
                    sql.push('?');
                }
            }
            Some(Statement::from_sql_and_values(backend, sql + ") " + tail, values.by_ref().take(count)))
        })
    }
}

impl Transaction {
    /// Returns whether each row of the list changed a row of the table. An empty list costs no statement.
    pub(crate) async fn execute(&self, statement: WithValues) -> Result<bool> {
        let (rows, mut changed) = (statement.values.len() / statement.width, 0);
        for statement in statement.statements(self.db.get_database_backend()) {
            changed += self.db.execute_raw(statement).await?.rows_affected();
        }
        Ok(changed == rows as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sql(backend: DbBackend, rows: i32) -> Vec<String> {
        let statement = WithValues::new("HEAD", (0..rows).map(|row| [row.into(), row.into()]), "TAIL");
        statement.statements(backend).map(|statement| statement.sql).collect()
    }

    #[test]
    fn three_rows_are_two_statements() {
        assert_eq!(sql(DbBackend::Postgres, 3), ["HEAD VALUES ($1, $2), ($3, $4) TAIL", "HEAD VALUES ($1, $2) TAIL"]);
    }

    #[test]
    fn no_row_is_no_statement() {
        assert!(sql(DbBackend::Sqlite, 0).is_empty());
    }
}
