//! A table as the database describes it. The entities know only the newest schema, and a backup can have any.

use sea_orm::{
    ConnectionTrait, DatabaseTransaction, DbBackend, ExprTrait, Order, QueryResult, Statement,
    sea_query::{self, Expr, Query},
};

use super::{column::Column, file::Row};
use crate::{
    entities::TABLES,
    error::{Result, StoreError},
};

const SQLITE_COLUMNS: &str = "SELECT name, lower(type), nullif(pk, 0) FROM pragma_table_info(?) ORDER BY cid";
const POSTGRES_COLUMNS: &str = "SELECT attname::text, typname::text, array_position(indkey::int2[], attnum) \
    FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid \
    LEFT JOIN pg_index ON indrelid = attrelid AND indisprimary \
    WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped ORDER BY attnum";

pub(super) struct Table<'a> {
    db: &'a DatabaseTransaction,
    pub(super) name: String,
    columns: Vec<Column>,
}

impl<'a> Table<'a> {
    /// The table with this name, if the database has it.
    pub(super) async fn find(db: &'a DatabaseTransaction, name: &str) -> Result<Option<Self>> {
        let backend = db.get_database_backend();
        let sql = if backend == DbBackend::Postgres { POSTGRES_COLUMNS } else { SQLITE_COLUMNS };
        let rows = db.query_all_raw(Statement::from_sql_and_values(backend, sql, [name.into()])).await?;
        let columns = rows.iter().map(Column::from_catalog).collect::<Result<Vec<_>>>()?;
        Ok((!columns.is_empty()).then(|| Self { db, name: name.to_owned(), columns }))
    }

    /// Jargate's tables that the database has, each after those that it refers to.
    pub(super) async fn all(db: &'a DatabaseTransaction) -> Result<Vec<(&'static str, Self)>> {
        let mut tables = Vec::new();
        for name in TABLES {
            tables.extend(Self::find(db, name).await?.map(|table| (*name, table)));
        }
        Ok(tables)
    }

    pub(super) async fn is_empty(&self) -> Result<bool> {
        let any_row = Query::select().expr(Expr::cust("1")).from(self.name.clone()).limit(1).take();
        Ok(self.db.query_one(&any_row).await?.is_none())
    }

    /// Up to `limit` rows in the order of their keys, starting after the row `after`.
    pub(super) async fn rows(&self, after: Option<&Row>, limit: usize) -> Result<Vec<Row>> {
        let mut key: Vec<&Column> = self.columns.iter().filter(|column| column.key_position.is_some()).collect();
        key.sort_by_key(|column| column.key_position);
        let mut query = Query::select();
        query.columns(self.column_names()).from(self.name.clone()).limit(limit as u64);
        query.order_by_columns(key.iter().map(|column| (column.name.clone(), Order::Asc)));
        if let Some(after) = after {
            let values = key.iter().filter_map(|column| column.to_sql(after.get(&column.name)?.clone()));
            let key = Expr::tuple(key.iter().map(|column| Expr::col(column.name.clone())));
            query.and_where(key.gt(Expr::tuple(values.map(Expr::value))));
        }
        self.db.query_all(&query).await?.iter().map(|row| self.to_json(row)).collect()
    }

    pub(super) async fn insert(&self, rows: Vec<Row>) -> Result<()> {
        let damaged = || StoreError::BadBackup(format!("a row of {} is damaged", self.name));
        let mut insert = Query::insert();
        insert.into_table(self.name.clone()).columns(self.column_names());
        for row in rows {
            insert.values(self.to_sql(row).ok_or_else(damaged)?).map_err(|_| damaged())?;
        }
        match self.db.execute(&insert).await {
            Err(error) if error.sql_err().is_some() => Err(damaged()),
            outcome => Ok(outcome.map(drop)?),
        }
    }

    pub(super) async fn drop(self) -> Result<()> {
        self.db.execute(&sea_query::Table::drop().table(self.name).take()).await?;
        Ok(())
    }

    fn column_names(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.name.clone()).collect()
    }

    fn to_json(&self, row: &QueryResult) -> Result<Row> {
        self.columns.iter().map(|column| Ok((column.name.clone(), column.to_json(row)?))).collect()
    }

    /// `None` unless `row` has exactly this table's columns.
    fn to_sql(&self, mut row: Row) -> Option<Vec<Expr>> {
        let values = self.columns.iter().map(|column| column.to_sql(row.remove(&column.name)?).map(Expr::value));
        values.collect::<Option<_>>().filter(|_| row.is_empty())
    }
}
