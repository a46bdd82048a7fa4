//! The caps on request events. No other event is ever deleted.

use std::sync::Arc;

use jargate_store::{EventType, Store};
use jiff::{SignedDuration, Timestamp};

use crate::{Clock, Result};

/// A transaction deletes no more, so that other writers get their turn.
const EVENTS_PER_TRANSACTION: u64 = 5000;

/// How many request events are kept, and for how long.
#[derive(Clone, Copy, Debug)]
pub struct Retention {
    pub days: u16,
    pub events: u64,
}

impl Retention {
    /// What holds unless it is configured.
    pub const DEFAULT: Self = Self { days: 30, events: 1_000_000 };
}

/// Deletes the request events that are past their caps.
pub(crate) struct Pruner {
    store: Store,
    clock: Arc<dyn Clock>,
    pub(crate) retention: Retention,
}

impl Pruner {
    pub(super) fn new(store: Store, clock: Arc<dyn Clock>, retention: Retention) -> Self {
        Self { store, clock, retention }
    }

    pub(crate) async fn prune_old_events(&self) -> Result<()> {
        let oldest_kept = self.clock.now() - SignedDuration::from_hours(24 * i64::from(self.retention.days));
        for kind in EventType::ALL.iter().filter(|kind| kind.is_request_event()) {
            while self.delete_events(*kind, oldest_kept, EVENTS_PER_TRANSACTION).await? == EVENTS_PER_TRANSACTION {}
        }
        Ok(())
    }

    /// Takes from the most numerous type, so that a flood pushes out its own kind.
    pub(crate) async fn prune_events_over_limit(&self) -> Result<()> {
        loop {
            let mut totals = self.store.read().event_totals().await?;
            totals.retain(|kind, _| kind.is_request_event());
            let excess = totals.values().sum::<u64>().saturating_sub(self.retention.events);
            let Some((kind, _)) = totals.into_iter().max_by_key(|(_, count)| *count).filter(|_| excess > 0) else {
                return Ok(());
            };
            if self.delete_events(kind, Timestamp::MAX, excess.min(EVENTS_PER_TRANSACTION)).await? == 0 {
                return Ok(());
            }
        }
    }

    async fn delete_events(&self, kind: EventType, before: Timestamp, limit: u64) -> Result<u64> {
        let transaction = self.store.begin().await?;
        let deleted = transaction.delete_oldest_events(kind, before, limit).await?;
        transaction.commit().await?;
        Ok(deleted)
    }
}
