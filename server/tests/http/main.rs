//! The whole server, called in process. Each test has its own database and clock: SQLite, or one on the PostgreSQL
//! server that `JARGATE_TEST_POSTGRES` names.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test should stop where its own set-up fails")]

mod accounts;
mod api;
mod authentication;
mod authorization;
mod client_secrets;
mod config_file;
mod console;
mod credential_inspection;
mod dpop;
mod edge;
mod events;
mod evidence;
mod grant_retention;
mod inspector;
mod jarm;
mod jwks;
mod keys;
mod logout;
mod master_key;
mod native_apps;
mod openid;
mod operations;
mod overview;
mod par;
mod par_evidence;
mod par_limits;
mod providers;
mod refresh;
mod second_factor;
mod setup;
mod support;
mod tickets;
mod token_refusals;
mod token_requirements;
mod token_use;
mod tokens;
mod unicode;
mod upgrade;
mod users;
