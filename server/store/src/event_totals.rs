//! A running total of the number and size of each type's events, so that nothing has to count the log.

use std::collections::BTreeMap;

use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter};
use uuid::Uuid;

use crate::{
    EventType, Queries, Transaction, column,
    entities::event_totals::{Column, Entity, Model},
    error::Result,
};

/// A total is spread over rows, so that concurrent grants do not wait for each other's commit.
const SHARDS: u8 = 16;
/// Written once, by the migration that began to count sizes.
const UPGRADE_SHARD: i32 = -1;

/// How many events, and how large together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EventUsage {
    pub count: u64,
    pub bytes: u64,
}

/// The row of a total that a transaction changes.
#[derive(Clone, Copy)]
pub(crate) struct Shard(u8);

impl Shard {
    pub(crate) const DELETIONS: Self = Self(0);
    /// No event is counted here, so a probe waits for no other write.
    const PROBES: Self = Self(SHARDS);

    pub(crate) fn of(event_id: Uuid) -> Self {
        Self(event_id.as_bytes()[15] % SHARDS)
    }
}

impl Queries<'_> {
    /// How many events there are of each type.
    pub async fn event_totals(&self) -> Result<BTreeMap<EventType, u64>> {
        Ok(self.event_usage().await?.into_iter().map(|(kind, usage)| (kind, usage.count)).collect())
    }

    /// The number and size of each type's events.
    pub async fn event_usage(&self) -> Result<BTreeMap<EventType, EventUsage>> {
        let mut totals = BTreeMap::<EventType, (i64, i64)>::new();
        for shard in Entity::find().all(&self.db).await? {
            let (count, bytes) = totals.entry(column::parse(&shard.event_type)?).or_default();
            *count += shard.count;
            *bytes += shard.bytes;
        }
        let at_least_zero = |sum| u64::try_from(sum).unwrap_or(0);
        let usage = |(count, bytes)| EventUsage { count: at_least_zero(count), bytes: at_least_zero(bytes) };
        Ok(totals.into_iter().map(|(kind, total)| (kind, usage(total))).collect())
    }

    /// The size that the request events had when the database was upgraded from format 1, which did not cap it.
    pub async fn request_event_bytes_at_upgrade(&self) -> Result<u64> {
        let mut bytes = 0;
        for shard in Entity::find().filter(Column::Shard.eq(UPGRADE_SHARD)).all(&self.db).await? {
            if column::parse::<EventType>(&shard.event_type)?.is_request_event() {
                bytes += shard.bytes.unsigned_abs();
            }
        }
        Ok(bytes)
    }
}

impl Transaction {
    pub(crate) async fn add_to_total(&self, kind: EventType, shard: Shard, count: i64, bytes: i64) -> Result<()> {
        let row = Model { event_type: kind.to_string(), shard: shard.0.into(), count, bytes };
        let sums = [(Column::Count, count), (Column::Bytes, bytes)]
            .map(|(column, more)| (column, column.into_expr().add(more)));
        self.upsert(Entity, row, |clause| clause.values(sums)).await.map(drop)
    }

    /// Makes the database write, and leaves the totals as they are. SQLite would skip an update that changes nothing.
    pub(crate) async fn touch_totals(&self) -> Result<()> {
        for step in [1, -1] {
            self.add_to_total(EventType::AuthzRequestAccepted, Shard::PROBES, 0, step).await?;
        }
        Ok(())
    }
}
