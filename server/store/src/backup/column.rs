//! A column as the database describes it, and its values as JSON.

use sea_orm::{QueryResult, Value as SqlValue};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::error::{Result, StoreError};

pub(super) struct Column {
    pub(super) name: String,
    /// Its position in the primary key.
    pub(super) key_position: Option<i32>,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Text,
    Boolean,
    Int32,
    Int64,
    Uuid,
}

impl Column {
    /// From a name, a type in either database's words, and a position in the key.
    pub(super) fn from_catalog(row: &QueryResult) -> Result<Self> {
        let (name, sql_type, key_position): (String, String, _) = row.try_get_many_by_index()?;
        let kind = match sql_type.as_str() {
            "text" | "varchar" => Kind::Text,
            "bool" | "boolean" => Kind::Boolean,
            "int4" => Kind::Int32,
            "int8" | "integer" | "bigint" => Kind::Int64,
            "uuid" | "uuid_text" => Kind::Uuid,
            other => return Err(StoreError::Corrupt(format!("the column {name} has the type {other}"))),
        };
        Ok(Self { name, key_position, kind })
    }

    pub(super) fn to_json(&self, row: &QueryResult) -> Result<Value> {
        let name = self.name.as_str();
        Ok(match self.kind {
            Kind::Text => json!(row.try_get_by::<Option<String>, _>(name)?),
            Kind::Boolean => json!(row.try_get_by::<Option<bool>, _>(name)?),
            Kind::Int32 => json!(row.try_get_by::<Option<i32>, _>(name)?),
            Kind::Int64 => json!(row.try_get_by::<Option<i64>, _>(name)?),
            Kind::Uuid => json!(row.try_get_by::<Option<Uuid>, _>(name)?),
        })
    }

    /// `None` if `value` is of another type.
    pub(super) fn to_sql(&self, value: Value) -> Option<SqlValue> {
        fn read<T: DeserializeOwned + Into<SqlValue>>(value: Value) -> Option<SqlValue> {
            serde_json::from_value::<T>(value).ok().map(Into::into)
        }
        match self.kind {
            Kind::Text => read::<Option<String>>(value),
            Kind::Boolean => read::<Option<bool>>(value),
            Kind::Int32 => read::<Option<i32>>(value),
            Kind::Int64 => read::<Option<i64>>(value),
            Kind::Uuid => read::<Option<Uuid>>(value),
        }
    }
}
