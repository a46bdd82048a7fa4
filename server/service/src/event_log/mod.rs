//! Writing the activity log. A change or a grant is written in the same transaction as its event. Request events,
//! which anyone can cause, go through a queue and are capped by [`Retention`].

mod batch;
mod recorder;
mod retention;
mod secret_uses;

use std::sync::Arc;

pub(crate) use batch::TrafficCount;
use bytesize::ByteSize;
use jargate_oauth::text::clip;
use jargate_store::{Event, EventRow, EventType, Store};
use recorder::Recorder;
use retention::Pruner;
pub use retention::Retention;
pub(crate) use secret_uses::SecretUses;
use serde_json::Value;

use crate::{Caller, Clock, metrics::Metrics};

/// A request object that did not verify is cut to this many bytes.
pub const MAX_UNVERIFIED_BYTES: usize = 8 * 1024;

/// Any other text from a caller is cut to this many bytes.
const MAX_LABEL_BYTES: usize = 256;

/// A caller's text as the log keeps it.
pub(crate) fn label(text: &str) -> String {
    clip(text, MAX_LABEL_BYTES).to_owned()
}

/// Where events are made and request events are queued.
pub(crate) struct EventLog {
    clock: Arc<dyn Clock>,
    recorder: Recorder,
    pub(crate) pruner: Pruner,
    pub(crate) secret_uses: SecretUses,
}

impl EventLog {
    pub(crate) fn start(
        store: Store,
        clock: Arc<dyn Clock>,
        metrics: Arc<Metrics>,
        retention: Retention,
        max_size: ByteSize,
        grant_days: Option<u16>,
    ) -> Self {
        let pruner = Pruner::new(store.clone(), clock.clone(), retention, max_size, grant_days);
        let secret_uses = SecretUses::new(store.clone());
        Self { clock, recorder: Recorder::start(store, metrics), pruner, secret_uses }
    }

    /// Queues a request event that also counts towards its client's traffic.
    pub(crate) fn record_traffic(&self, event: EventRow, count: TrafficCount) -> impl Future<Output = ()> {
        self.recorder.record(event, count)
    }

    /// Waits until the queued events are written, or until it is clear that they cannot be.
    pub(crate) async fn flush(&self) {
        self.recorder.flush().await;
    }

    /// Whether the queue stands still because the database's disk is full.
    pub(crate) fn waits_for_space(&self) -> bool {
        self.recorder.waits_for_space()
    }

    /// An event that says only what happened, when, and where the request came from.
    pub(crate) fn new_event(&self, event_type: EventType, caller: &Caller) -> Event {
        let (event_identifier, occurred) = self.recorder.stamp(self.clock.now());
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
        self.recorder.record(event.into(), TrafficCount::default()).await;
    }
}
