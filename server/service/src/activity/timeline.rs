//! The events of one sign-in.

use jargate_store::Event;
use tracing::instrument;
use uuid::Uuid;

use super::context::Activity;
use crate::{Actor, Error, Result};

/// Each use of a refresh token adds an event, so a transaction can have thousands.
const MAX_EVENTS: usize = 50;

/// The start of a transaction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timeline {
    pub transaction_id: Uuid,
    /// Oldest first, and at least one.
    pub events: Vec<Event>,
    /// Whether the log has later events of the transaction.
    pub has_more: bool,
}

impl Activity<'_> {
    /// The first events that have this transaction id.
    #[instrument(level = "debug", skip_all)]
    pub async fn timeline(&self, _: &Actor, transaction_id: &str) -> Result<Timeline> {
        let not_found = || Error::NotFound("transaction");
        let transaction_id = transaction_id.trim().parse().map_err(|_| not_found())?;
        self.event_log.flush().await;
        let mut events = self.store.read().events_of_transaction(transaction_id, MAX_EVENTS as u64 + 1).await?;
        let has_more = events.len() > MAX_EVENTS;
        events.truncate(MAX_EVENTS);
        if events.is_empty() { Err(not_found()) } else { Ok(Timeline { transaction_id, events, has_more }) }
    }
}
