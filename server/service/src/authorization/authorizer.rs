//! What the authorization and logout endpoints work with.

use std::sync::Arc;

use jargate_oauth::Issuer;
use jargate_store::{GroupCommit, Store};

use crate::{
    Clock, blocking_pool::Workers, configuration_cache::ConfigurationCache, event_log::EventLog, jwks::JwksCache,
    metrics::Metrics, passwords::Passwords, relying_party::RelyingParty, vault::Vault,
};

/// The other files of this folder add its methods.
pub(super) struct Authorizer<'a> {
    pub(super) store: &'a Store,
    pub(super) group_commit: &'a GroupCommit,
    pub(super) issuer: &'a Issuer,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) configuration: &'a ConfigurationCache,
    pub(super) jwks: &'a Arc<JwksCache>,
    pub(super) event_log: &'a EventLog,
    pub(super) metrics: &'a Metrics,
    pub(super) passwords: &'a Passwords,
    pub(super) relying_party: &'a RelyingParty,
    pub(super) decryption_workers: &'a Workers,
}
