//! Jargate's use cases. The console, the JSON API, the protocol endpoints and the command line all call the methods
//! of [`Service`], so each rule exists once.
//!
//! An administrative method takes a proof: an [`Actor`] to read, and an [`Admin`] to write.

mod accounts;
mod activity;
mod actor;
mod authorization;
mod change;
mod clients;
mod clock;
mod configuration;
mod error;
mod jwks;
mod maintenance;
mod metrics;
mod scopes;
mod secret;
mod server_keys;
mod service;
mod tokens;
mod vault;
mod workers;

pub use accounts::{
    ApiCredentials, MIN_PASSWORD_LENGTH, NewUser, USERS_PER_PAGE, UserDetails, UserPage, WithdrawableConsent,
};
pub use activity::{EventExport, EventFilter, Evidence, MAX_UNVERIFIED_BYTES, Retention};
pub use actor::{Actor, Admin, BasicCredentials, Caller};
pub use authorization::{Browser, Decision, Inspection, Logout, Outcome, Rejection, SignInProblem, Step};
pub use clients::{
    CLIENTS_PER_PAGE, ClientDetails, ClientDraft, ClientFilter, ClientPage, ClientSummary, KeyHealth, KeyStatus,
    Readiness, TEST_KEY_LIFETIME, Verdict,
};
pub use clock::{Clock, SystemClock};
pub use error::{Error, ProtocolError, Result, StartError};
pub use jargate_store::{
    Administrator, ApiClient, Database, Event, EventType, JwksFetch, KeyPurpose, KeyState, Role, Store, StoreError,
    TestKey, Traffic, User,
};
pub use jwks::JwksSettings;
pub use secret::{new_client_id, new_secret};
pub use server_keys::{SIGNING_ALGORITHMS, ServerKey, ServerKeys};
pub use service::{Config, Service};
pub use tokens::{ClientCall, TokenResponse};
