//! The caps on request events and grant events. No administrative event is ever deleted.

use std::{collections::BTreeMap, sync::Arc};

use bytesize::ByteSize;
use jargate_store::{EventType, EventUsage, Queries, Store, StoreError, Transaction};
use jiff::{SignedDuration, Timestamp};

use crate::{Clock, Result};

/// A transaction deletes no more, so that other writers get their turn.
const EVENTS_PER_TRANSACTION: u64 = 5000;
const GRANT_EVENTS: [EventType; 2] = [EventType::AuthzRequestGrantCreated, EventType::GrantRevoked];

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

/// Deletes the events that are past their caps.
pub(crate) struct Pruner {
    store: Store,
    clock: Arc<dyn Clock>,
    pub(crate) retention: Retention,
    pub(crate) max_size: ByteSize,
    pub(crate) grant_days: Option<u16>,
}

impl Pruner {
    pub(super) fn new(
        store: Store,
        clock: Arc<dyn Clock>,
        retention: Retention,
        max_size: ByteSize,
        grant_days: Option<u16>,
    ) -> Self {
        Self { store, clock, retention, max_size, grant_days }
    }

    pub(crate) async fn prune_old_events(&self) -> Result<()> {
        for kind in EventType::ALL {
            let Some(days) = self.days_kept(*kind) else { continue };
            let oldest_kept = self.clock.now() - SignedDuration::from_hours(24 * i64::from(days));
            while self.delete_events(*kind, oldest_kept, EVENTS_PER_TRANSACTION).await? == EVENTS_PER_TRANSACTION {}
        }
        Ok(())
    }

    fn days_kept(&self, kind: EventType) -> Option<u16> {
        if kind.is_request_event() {
            Some(self.retention.days)
        } else {
            self.grant_days.filter(|_| GRANT_EVENTS.contains(&kind))
        }
    }

    /// Enforces the caps on size and number. Each takes from the type that uses the most of it, so that a flood
    /// pushes out its own kind.
    pub(crate) async fn prune_events_over_limit(&self) -> Result<()> {
        while let Some((kind, count)) = self.excess().await? {
            if self.delete_events(kind, Timestamp::MAX, count).await? == 0 {
                break;
            }
        }
        Ok(())
    }

    /// The type and the number of the events to delete next.
    async fn excess(&self) -> Result<Option<(EventType, u64)>> {
        let usage = Usage::read(&self.store.read()).await?;
        let bytes = usage.total(|usage| usage.bytes).saturating_sub(self.max_size.as_u64());
        if bytes > 0 {
            return Ok(usage.oldest_of_largest(&self.store.read(), bytes).await?);
        }
        let count = usage.total(|usage| usage.count).saturating_sub(self.retention.events);
        let kind = usage.largest(|usage| usage.count).filter(|_| count > 0);
        Ok(kind.map(|kind| (kind, count.min(EVENTS_PER_TRANSACTION))))
    }

    async fn delete_events(&self, kind: EventType, before: Timestamp, limit: u64) -> Result<u64> {
        let transaction = self.store.begin().await?;
        let deleted = transaction.delete_oldest_events(kind, before, limit).await?;
        transaction.commit().await?;
        Ok(deleted)
    }
}

/// Deletes request events until new ones of this size fit without growing the database. It shares their transaction,
/// so a write that fails deletes nothing.
pub(super) async fn make_room(transaction: &Transaction, bytes: u64) -> Result<(), StoreError> {
    let queries = transaction.read();
    while let Some(shortfall @ 1..) = queries.disk().await?.map(|disk| disk.shortfall(bytes))
        && let Some((kind, count)) = Usage::read(&queries).await?.oldest_of_largest(&queries, shortfall).await?
        && transaction.delete_oldest_events(kind, Timestamp::MAX, count).await? > 0
    {}
    Ok(())
}

/// The types of request event that the log has.
struct Usage(BTreeMap<EventType, EventUsage>);

impl Usage {
    async fn read(queries: &Queries<'_>) -> Result<Self, StoreError> {
        let mut usage = queries.event_usage().await?;
        usage.retain(|kind, usage| kind.is_request_event() && usage.count > 0);
        Ok(Self(usage))
    }

    fn total(&self, measure: fn(&EventUsage) -> u64) -> u64 {
        self.0.values().map(measure).sum()
    }

    fn largest(&self, measure: fn(&EventUsage) -> u64) -> Option<EventType> {
        self.0.iter().max_by_key(|(_, usage)| measure(usage)).map(|(kind, _)| *kind)
    }

    /// The type with the most bytes, and how many of its events to delete towards freeing `bytes`.
    async fn oldest_of_largest(
        &self,
        queries: &Queries<'_>,
        bytes: u64,
    ) -> Result<Option<(EventType, u64)>, StoreError> {
        let Some(kind) = self.largest(|usage| usage.bytes) else { return Ok(None) };
        Ok(Some((kind, queries.count_oldest_events(kind, bytes, EVENTS_PER_TRANSACTION).await?)))
    }
}
