//! Jargate's storage, on SQLite or PostgreSQL.
//!
//! [`Store::read`] gives the queries, and a [`Transaction`] the writes. Whatever may happen only once is one
//! conditional statement here, so that it holds across processes. Protocol requests describe their writes as a
//! [`Write`], and share a transaction through [`GroupCommit`]. The entities stay private.

mod administrators;
mod api_clients;
mod backup;
mod call_counters;
mod client_activity;
mod client_keys;
mod clients;
mod column;
mod connection;
mod consents;
mod data_keys;
mod disk;
mod documents;
mod entities;
mod error;
mod event;
mod event_outcome;
mod event_row;
mod event_search;
mod event_totals;
mod events;
mod flags;
mod grants;
mod group_commit;
mod pool;
mod providers;
mod pushed_requests;
mod refusal_counters;
mod rows;
mod schema;
mod scopes;
mod second_factors;
mod secrets;
mod server_keys;
mod sessions;
mod settings;
mod shared_reads;
mod single_use;
mod sweep;
mod throttle;
mod tokens;
mod traffic;
mod traffic_sums;
mod users;
mod write_failure;

#[cfg(feature = "testing")]
pub mod testing;

pub use administrators::{Administrator, Role};
pub use api_clients::ApiClient;
pub use call_counters::{CallClass, CallCounter, CallKind};
pub use client_activity::{ClientVersion, LastCalls, SecretOverlap};
pub use client_keys::{JwksFetch, TestKey};
pub use clients::{ClientName, StoredClient};
pub use connection::{Database, Queries, Store, Transaction};
pub use consents::Consent;
pub use disk::Disk;
pub use error::StoreError;
pub use event::{Event, EventType};
pub use event_outcome::EventOutcome;
pub use event_row::EventRow;
pub use event_search::EventSearch;
pub use event_totals::EventUsage;
pub use events::EventQuery;
pub use flags::Flag;
pub use grants::{Code, CodeBinding, Grant};
pub use group_commit::{Conflict, GroupCommit, PushLimits, Write};
pub use providers::{PendingSignIn, ProviderConsoleSession, ProviderSignIn, StoredProvider};
pub use pushed_requests::PushedRequest;
pub use refusal_counters::{RefusalCause, RefusalCount};
pub use second_factors::SecondFactor;
pub use secrets::{ClientKind, PreviousSecret};
pub use server_keys::{KeyPurpose, KeyState, StoredKey};
pub use sessions::Session;
pub use settings::{ConfigurationVersion, Settings};
pub use throttle::Failures;
pub use tokens::{Token, TokenKind};
pub use traffic::{Tally, Traffic};
pub use traffic_sums::TrafficSum;
pub use users::{ExternalId, ExternalUser, LOCAL_PROVIDER, Profile, StoredUser, User, UserFilter};
pub use write_failure::WriteFailure;
