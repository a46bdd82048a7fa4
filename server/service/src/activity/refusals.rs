//! A client's recent refusals, by cause.

use std::cmp::Reverse;

use jargate_store::{Event, RefusalCause, RefusalCount, Traffic};
use jiff::{SignedDuration, Timestamp};
use tracing::instrument;

use super::context::Activity;
use crate::{Actor, Error, Result};

/// A client's refused authorization, pushed and token requests. Each is counted, whether or not its event is kept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecentRefusals {
    /// The start of the first UTC day that is counted.
    pub since: Timestamp,
    /// The most frequent first.
    pub groups: Vec<RefusalGroup>,
}

/// The refusals of one cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RefusalGroup {
    pub cause: RefusalCause,
    pub count: RefusalCount,
    /// The last of them, unless the log's limits have removed it.
    pub example: Option<Event>,
}

impl RecentRefusals {
    /// How many UTC days are counted, today included.
    pub const DAYS: i64 = 7;

    /// The sum over all causes.
    pub fn total(&self) -> u64 {
        self.groups.iter().map(|group| group.count.count).sum()
    }
}

impl Activity<'_> {
    /// From counters, so it takes as long for a million refusals as for one.
    #[instrument(level = "debug", skip_all)]
    pub async fn refusals(&self, _: &Actor, client_id: &str) -> Result<RecentRefusals> {
        let queries = self.store.read();
        queries.client(client_id).await?.ok_or(Error::NotFound("client"))?;
        self.event_log.flush().await;
        let first_day = self.first_day();
        let counts = queries.refusals(client_id, first_day).await?;
        let examples = queries.events_with_ids(counts.values().map(|count| count.last_event).collect()).await?;
        let group = |(cause, count): (RefusalCause, RefusalCount)| {
            let example = examples.iter().find(|event| event.event_identifier == count.last_event).cloned();
            RefusalGroup { cause, count, example }
        };
        let mut groups: Vec<_> = counts.into_iter().map(group).collect();
        groups.sort_by_key(|group| Reverse((group.count.count, group.count.last_event)));
        Ok(RecentRefusals { since: Timestamp::UNIX_EPOCH + SignedDuration::from_hours(24 * first_day), groups })
    }

    /// The total of [`Activity::refusals`], without waiting for the events that are queued.
    #[instrument(level = "debug", skip_all)]
    pub async fn count_refusals(&self, _: &Actor, client_id: &str) -> Result<u64> {
        Ok(self.store.read().refusals(client_id, self.first_day()).await?.values().map(|it| it.count).sum())
    }

    fn first_day(&self) -> i64 {
        Traffic::day_of(self.clock.now()) - RecentRefusals::DAYS + 1
    }
}
