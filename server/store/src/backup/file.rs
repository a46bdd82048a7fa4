//! The format of a backup: JSON Lines, with a header, every row, and a trailer.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::error::{Result, StoreError};

/// A row's values, by column name.
pub(super) type Row = Map<String, Value>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Line {
    /// The migrations that the rows have been through.
    JargateBackup {
        migrations: Vec<String>,
    },
    Row {
        table: String,
        columns: Row,
    },
    /// Shows that the file is complete.
    End {
        rows: u64,
    },
}

impl Line {
    pub(super) fn write(&self, out: &mut dyn Write) -> Result<()> {
        serde_json::to_writer(&mut *out, self).map_err(io::Error::from)?;
        Ok(out.write_all(b"\n")?)
    }

    pub(super) fn parse(line: io::Result<Vec<u8>>, number: u64) -> Result<Self> {
        serde_json::from_slice(&line?).map_err(|_| StoreError::BadBackup(format!("line {number} is damaged")))
    }
}

/// The migrations that a backup's first line names, if this version has them.
pub(super) fn read_header(first: Option<Result<Line>>) -> Result<Vec<String>> {
    match first {
        Some(Ok(Line::JargateBackup { migrations })) if !migrations.is_empty() => {
            if jargate_migrations::names().starts_with(&migrations) {
                Ok(migrations)
            } else {
                Err(StoreError::BadBackup("a newer version of Jargate wrote it".into()))
            }
        }
        Some(Err(StoreError::Io(cause))) => Err(StoreError::BadBackup(cause.to_string())),
        _ => Err(StoreError::BadBackup("it was not written by `jargate backup`".into())),
    }
}
