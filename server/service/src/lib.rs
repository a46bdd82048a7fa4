//! Jargate's use cases. The console, the JSON API, the protocol endpoints and the command line all call the methods
//! of [`Service`], so each rule exists once.
//!
//! An administrative method takes a proof: an [`Actor`] to read, and an [`Admin`] to write.
//!
//! Imports point one way. Components (the event log, the caches, passwords, the key store, the vault) each hold what
//! they need. `service` puts them together. Above it, a module for each area adds its use cases to [`Service`].

mod accepted_secrets;
mod accounts;
mod activity;
mod actor;
mod api_client_cache;
mod authorization;
mod blocking_pool;
mod change;
mod client_index;
mod client_secrets;
mod clients;
mod clock;
mod concurrent_edit;
mod config_file;
mod configuration_cache;
mod console_expiry;
mod difference;
mod error;
mod event_log;
mod first_start;
mod id_token;
mod jwks;
mod key_health;
mod key_store;
mod maintenance;
mod master_key;
mod metadata;
mod metrics;
mod monitoring;
mod outbound;
mod overview;
mod passwords;
mod providers;
mod readiness;
mod relying_party;
mod schema_watch;
mod scopes;
mod second_factor;
mod secret;
mod server_keys;
mod service;
mod single_use;
mod tokens;
mod users;
mod vault;
mod write_probe;

pub use accounts::ApiCredentials;
pub use activity::{
    Activity, ActivityFilter, EventExport, EventFilter, Evidence, RecentRefusals, RefusalGroup, Timeline,
};
pub use actor::{Actor, Admin, BasicCredentials, Caller};
pub use authorization::{
    Browser, Decision, Inspection, Logout, Outcome, PasswordForm, PushResponse, Rejection, SignInMethods,
    SignInProblem, Step,
};
pub use bytesize::ByteSize;
pub use client_index::{ClientCounts, ClientFilter, ClientQuery, FirstSteps, Problem, Warning, WarningKind};
pub use client_secrets::{ClientSecrets, DEFAULT_OVERLAP_SECONDS, MAX_OVERLAP_SECONDS, Overlap, SecretStatus};
pub use clients::{
    Approval, CLIENTS_PER_PAGE, CLIENTS_PER_ROLL_OUT, CallCount, Checklist, ClientDetails, ClientDraft, ClientPage,
    ClientSummary, KeyStatus, LastRequest, PreviewedClient, RecentCalls, RollOut, RollOutPreview, Selection,
    TEST_KEY_LIFETIME,
};
pub use clock::{Clock, SystemClock};
pub use concurrent_edit::Edit;
pub use config_file::{
    ApplyOptions, ConfigAction, ConfigChange, ConfigDiff, ConfigDocument, ConfigError, ConfigExport, ConfigFiles,
    ConfigKind, DiffLine, MAX_UPLOADED_CONFIG_BYTES, Progress,
};
pub use difference::FieldChange;
pub use error::{Error, ProtocolError, Result, StartError};
pub use event_log::{MAX_UNVERIFIED_BYTES, Retention};
pub use jargate_store::{
    Administrator, ApiClient, ClientKind, Database, Event, EventOutcome, EventType, ExternalId, JwksFetch, KeyPurpose,
    KeyState, RefusalCause, RefusalCount, Role, Store, StoreError, StoredUser, TestKey, Traffic, User, UserFilter,
};
pub use key_health::KeyHealth;
pub use key_store::SIGNING_ALGORITHMS;
pub use outbound::{InvalidProxy, JwksSettings, OutboundProxy};
pub use overview::Overview;
pub use passwords::MIN_PASSWORD_LENGTH;
pub use providers::{ConnectionReport, IdentityProviders, ProviderDetails, ProviderDraft, StartedSession, TestedUser};
pub use readiness::{JarReadiness, Readiness, Verdict};
pub use relying_party::{CallbackState, ProviderChoice, SignInFailure, SignInPurpose};
pub use second_factor::{
    AfterPassword, ConsoleSignIn, Enrolled, Enrolment, Reauthentication, SecondFactorOverview, SecondFactorStatus,
    SecondFactors,
};
pub use secret::{new_client_id, new_secret};
pub use server_keys::{ServerKey, ServerKeys};
pub use service::{Config, Options, Service};
pub use tokens::{
    ClientCall, ClientEndpoint, ProofInspection, RecordedCredentials, TokenResponse, TokenScheme, UnreadableCall,
    UserinfoCall,
};
pub use users::{NewUser, USERS_PER_PAGE, UserDetails, UserDirectory, UserFields, UserPage, WithdrawableConsent};
