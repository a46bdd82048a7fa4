//! What the use cases of the activity log share.

use jargate_store::Store;

use crate::{Clock, event_log::EventLog};

/// Searches of the log, a client's refusals, and the course of one sign-in.
pub struct Activity<'a> {
    pub(super) store: &'a Store,
    pub(super) clock: &'a dyn Clock,
    pub(super) event_log: &'a EventLog,
}
