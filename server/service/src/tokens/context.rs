//! What the token, userinfo, introspection and revocation endpoints work with.

use std::sync::Arc;

use jargate_oauth::Issuer;
use jargate_store::Store;

use crate::{
    Clock, configuration::ConfigurationCache, event_log::EventLog, jwks::JwksCache, metrics::Metrics, vault::Vault,
};

/// The other files of this folder add its methods.
pub(super) struct Tokens<'a> {
    pub(super) store: &'a Store,
    pub(super) issuer: &'a Issuer,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) configuration: &'a ConfigurationCache,
    pub(super) jwks: &'a Arc<JwksCache>,
    pub(super) event_log: &'a EventLog,
    pub(super) metrics: &'a Metrics,
}
