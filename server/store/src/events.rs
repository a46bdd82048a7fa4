//! The activity log. Its key sorts by time, so every filter is a range of one index, and it keeps a running total
//! for each type, so that nothing has to count it.

use std::collections::BTreeMap;

use jiff::Timestamp;
use sea_orm::{
    ColumnTrait, EntityTrait, ExprTrait, IntoActiveModel, PaginatorTrait, QueryFilter, QueryOrder, QuerySelect,
    QueryTrait, Select,
};
use uuid::Uuid;

use crate::{
    Event, EventType, Queries, StoreError, Transaction, column,
    entities::{
        event_totals,
        events::{Column, Entity, Model},
    },
    error::Result,
};

/// Full runs share one prepared statement.
const ROWS_PER_INSERT: usize = 64;
/// A total is spread over rows, so that concurrent grants do not wait for each other's commit.
const SHARDS: u128 = 16;

/// Which events are wanted. All conditions must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventQuery {
    pub event_type: Option<EventType>,
    pub client_id: Option<String>,
    pub user_id: Option<Uuid>,
    pub transaction_id: Option<Uuid>,
    /// The earliest time, inclusive.
    pub start: Option<Timestamp>,
    /// The latest time, inclusive.
    pub end: Option<Timestamp>,
    /// Only events older than this one.
    pub before: Option<Uuid>,
}

impl EventQuery {
    fn select(&self) -> Select<Entity> {
        Entity::find()
            .apply_if(self.event_type, |query, kind| query.filter(Column::EventType.eq(kind.to_string())))
            .apply_if(self.client_id.as_deref(), |query, id| query.filter(Column::ClientId.eq(column::foreign(id))))
            .apply_if(self.user_id, |query, id| query.filter(Column::UserId.eq(id)))
            .apply_if(self.transaction_id, |query, id| query.filter(Column::TransactionId.eq(id)))
            .apply_if(self.start, |query, start| query.filter(Column::Id.gte(first_id_at(start.as_millisecond()))))
            .apply_if(self.end, |query, end| query.filter(Column::Id.lt(first_id_at(end.as_millisecond() + 1))))
            .apply_if(self.before, |query, id| query.filter(Column::Id.lt(id)))
    }
}

/// The lowest version 7 UUID of a millisecond: its first 48 bits are the time.
fn first_id_at(millisecond: i64) -> Uuid {
    Uuid::from_u128(u128::try_from(millisecond).unwrap_or(0) << 80)
}

impl Queries<'_> {
    /// The event with this identifier.
    pub async fn event(&self, id: Uuid) -> Result<Option<Event>> {
        column::one(Entity::find_by_id(id).one(&self.db).await?)
    }

    /// A run of the events that match, newest first.
    pub async fn events(&self, query: &EventQuery, offset: u64, limit: u64) -> Result<Vec<Event>> {
        column::all(query.select().order_by_desc(Column::Id).offset(offset).limit(limit).all(&self.db).await?)
    }

    /// How many events match.
    pub async fn count_events(&self, query: &EventQuery) -> Result<u64> {
        if *query != (EventQuery { event_type: query.event_type, ..EventQuery::default() }) {
            return Ok(query.select().count(&self.db).await?);
        }
        let totals = self.event_totals().await?.into_iter();
        Ok(totals
            .filter(|(kind, _)| query.event_type.is_none_or(|wanted| wanted == *kind))
            .map(|(_, count)| count)
            .sum())
    }

    /// How many events there are of each type.
    pub async fn event_totals(&self) -> Result<BTreeMap<EventType, u64>> {
        let mut totals = BTreeMap::<EventType, i64>::new();
        for shard in event_totals::Entity::find().all(&self.db).await? {
            *totals.entry(column::parse(&shard.event_type)?).or_default() += shard.count;
        }
        Ok(totals.into_iter().map(|(kind, count)| (kind, u64::try_from(count).unwrap_or(0))).collect())
    }
}

impl Transaction {
    /// Adds events to the log.
    pub async fn append_events(&self, events: &[Event]) -> Result<()> {
        let Some(first) = events.first() else { return Ok(()) };
        for run in events.chunks(ROWS_PER_INSERT) {
            let rows = run.iter().map(|event| Model::from(event).into_active_model());
            Entity::insert_many(rows).exec_without_returning(&self.db).await?;
        }
        let mut added = BTreeMap::<EventType, i64>::new();
        events.iter().for_each(|event| *added.entry(event.event_type).or_default() += 1);
        let shard = (first.event_identifier.as_u128() % SHARDS) as i32;
        for (kind, count) in added {
            self.add_to_total(kind, shard, count).await?;
        }
        Ok(())
    }

    /// Deletes up to `limit` of the oldest events of a type that occurred before `before`, and returns how many.
    pub async fn delete_oldest_events(&self, kind: EventType, before: Timestamp, limit: u64) -> Result<u64> {
        let query = EventQuery {
            event_type: Some(kind),
            before: Some(first_id_at(before.as_millisecond())),
            ..EventQuery::default()
        };
        let oldest = query.select().select_only().column(Column::Id).order_by_asc(Column::Id).limit(limit).into_query();
        let deleted = Entity::delete_many().filter(Column::Id.in_subquery(oldest)).exec(&self.db).await?.rows_affected;
        if deleted > 0 {
            self.add_to_total(kind, 0, -deleted.cast_signed()).await?;
        }
        Ok(deleted)
    }

    async fn add_to_total(&self, kind: EventType, shard: i32, count: i64) -> Result<()> {
        use event_totals::{Column, Entity, Model};
        let row = Model { event_type: kind.to_string(), shard, count };
        self.upsert(Entity, row, |clause| clause.value(Column::Count, Column::Count.into_expr().add(count)))
            .await
            .map(drop)
    }
}

impl From<&Event> for Model {
    fn from(event: &Event) -> Self {
        let text = |text: &Option<String>| text.as_ref().map(column::foreign);
        Self {
            id: event.event_identifier,
            event_type: event.event_type.to_string(),
            occurred: event.occurred.as_millisecond(),
            client_id: text(&event.client_id),
            user_id: event.user_id,
            transaction_id: event.transaction_id,
            client_ip: text(&event.client_ip),
            user_agent: text(&event.user_agent),
            agent: text(&event.event_agent_user),
            reason: text(&event.reason),
            request_object: text(&event.request_object),
            details: (event.details != serde_json::Value::Null).then(|| event.details.to_string()),
        }
    }
}

impl TryFrom<Model> for Event {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self {
            event_identifier: row.id,
            event_type: column::parse(&row.event_type)?,
            occurred: column::time(row.occurred)?,
            client_id: row.client_id,
            user_id: row.user_id,
            transaction_id: row.transaction_id,
            client_ip: row.client_ip,
            user_agent: row.user_agent,
            event_agent_user: row.agent,
            reason: row.reason,
            request_object: row.request_object,
            details: row.details.as_deref().map(column::from_json).transpose()?.unwrap_or_default(),
        })
    }
}
