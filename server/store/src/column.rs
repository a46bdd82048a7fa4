//! Conversions between values and columns.

use std::str::FromStr;

use jiff::Timestamp;
use serde::{Serialize, de::DeserializeOwned};

use crate::error::{Result, StoreError};

pub(crate) fn time(milliseconds: i64) -> Result<Timestamp> {
    Timestamp::from_millisecond(milliseconds).map_err(StoreError::corrupt)
}

pub(crate) fn parse<T: FromStr>(text: &str) -> Result<T> {
    let kind = || std::any::type_name::<T>().rsplit("::").next().unwrap_or_default();
    text.parse().map_err(|_| StoreError::Corrupt(format!("{text:?} is an unknown {}", kind())))
}

pub(crate) fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(StoreError::corrupt)
}

pub(crate) fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(StoreError::corrupt)
}

/// Text from outside, without the NUL character that PostgreSQL refuses even in a comparison.
pub(crate) fn without_nul(text: impl Into<String>) -> String {
    let text = text.into();
    if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { text }
}

/// The form in which account names are compared.
pub(crate) fn folded(name: &str) -> String {
    without_nul(name.trim().to_lowercase())
}

/// Converts each row.
pub(crate) fn all<Row, T: TryFrom<Row, Error = StoreError>>(rows: Vec<Row>) -> Result<Vec<T>> {
    rows.into_iter().map(T::try_from).collect()
}

/// The row that a query by a unique key found. sea-orm's `one` adds `LIMIT ?`, for which SQLite compiles the statement
/// again at every call, so the queries of protocol requests use `all` and this.
pub(crate) fn unique<Row>(mut rows: Vec<Row>) -> Option<Row> {
    rows.pop()
}

/// Converts the row, if there is one.
pub(crate) fn one<Row, T: TryFrom<Row, Error = StoreError>>(row: Option<Row>) -> Result<Option<T>> {
    row.map(T::try_from).transpose()
}
