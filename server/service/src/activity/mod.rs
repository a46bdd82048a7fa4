//! The activity log. A change or a grant is written in the same transaction as its event. Request events, which
//! anyone can cause, go through the [`Recorder`] and are capped by [`Retention`].

mod evidence;
mod recorder;
mod retention;
mod search;

pub use evidence::Evidence;
pub(crate) use evidence::Recorded;
use jargate_oauth::text::clip;
use jargate_store::{Event, EventType};
pub(crate) use recorder::{Count, Recorder};
pub use retention::Retention;
pub use search::{EventExport, EventFilter};
use serde_json::Value;

use crate::{Caller, Service};

/// A request object that did not verify is cut to this many bytes.
pub const MAX_UNVERIFIED_BYTES: usize = 8 * 1024;

/// Any other text from a caller is cut to this many bytes.
const MAX_LABEL_BYTES: usize = 256;

/// A caller's text as the log keeps it.
pub(crate) fn label(text: &str) -> String {
    clip(text, MAX_LABEL_BYTES).to_owned()
}

impl Service {
    /// An event that says only what happened, when, and where the request came from.
    pub(crate) fn new_event(&self, event_type: EventType, caller: &Caller) -> Event {
        let (event_identifier, occurred) = self.0.recorder.stamp(self.now());
        Event {
            event_identifier,
            event_type,
            occurred,
            client_id: None,
            user_id: None,
            transaction_id: None,
            client_ip: caller.address.map(|address| address.to_string()),
            user_agent: caller.user_agent.as_deref().map(label),
            event_agent_user: None,
            reason: None,
            request_object: None,
            details: Value::Null,
        }
    }

    /// Queues a request event.
    pub(crate) async fn record(&self, event: Event) {
        self.0.recorder.record(event.into(), Count::default()).await;
    }

    /// Waits until the request events so far are written, or until it is clear that they cannot be.
    pub async fn flush_events(&self) {
        self.0.recorder.flush().await;
    }
}
