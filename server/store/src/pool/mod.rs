//! The connection pools of each database: one for writing and one for reading.

mod pgbouncer;
mod postgres;
mod postgres_url;
mod sqlite;
mod temp_store;

pub(crate) use postgres::{lift_timeouts, postgres, shorten_lock_timeout};
pub(crate) use postgres_url::postgres_options;
pub(crate) use sqlite::{WAL_BYTES, sqlite};
pub(crate) use temp_store::with_journal_in_memory;
