//! The store, on SQLite or on the PostgreSQL server that `JARGATE_TEST_POSTGRES` names.

#![allow(clippy::unwrap_used, reason = "a test should stop where its own set-up fails")]

mod backup;
mod event_search;
mod events;
mod fixtures;
mod group_commit;
mod opening;
mod providers;
mod pushed_requests;
mod shared_reads;
mod single_use;
mod sweeping;
mod users;
