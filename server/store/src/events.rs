//! The activity log. Its key sorts by time, so every filter is a range of one index, and it keeps a running total
//! for each type, so that nothing has to count it.

use std::collections::BTreeMap;

use jiff::Timestamp;
use sea_orm::{
    ColumnTrait, ConnectionTrait, DbBackend, EntityName, EntityTrait, ExprTrait, IdenStatic, Iterable, ModelTrait,
    PaginatorTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Select, Statement, sea_query::Expr,
};
use serde::Serialize;
use uuid::Uuid;

use crate::{
    Event, EventType, Queries, StoreError, Transaction, column,
    entities::{
        event_totals,
        events::{Column, Entity, Model},
    },
    error::Result,
};

/// Each size of insert is a statement to prepare and keep, so there are only these.
const ROWS_PER_INSERT: [usize; 5] = [256, 64, 16, 4, 1];
/// A total is spread over rows, so that concurrent grants do not wait for each other's commit.
const SHARDS: u128 = 16;

/// An event that is ready to be written.
#[derive(Clone, Debug)]
pub struct EventRow {
    event_type: EventType,
    row: Model,
}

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
        // A user or a transaction has few events, so the indexes of type and client are hidden from the planner then.
        let broad = |column: Column| match self.user_id.or(self.transaction_id) {
            Some(_) => Expr::cust(format!("{} || ''", column.as_str())),
            None => Expr::col(column),
        };
        Entity::find()
            .apply_if(self.event_type, |query, kind| query.filter(broad(Column::EventType).eq(kind.to_string())))
            .apply_if(self.client_id.as_deref(), |query, id| {
                query.filter(broad(Column::ClientId).eq(column::foreign(id)))
            })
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
    pub async fn append_events(&self, events: &[EventRow]) -> Result<()> {
        let Some(EventRow { row: first, .. }) = events.first() else { return Ok(()) };
        let mut rest = events;
        for size in ROWS_PER_INSERT {
            while let Some(run) = rest.split_off(..size) {
                self.db.execute_raw(insert(self.db.get_database_backend(), run)).await?;
            }
        }
        let mut added = BTreeMap::<EventType, i64>::new();
        events.iter().for_each(|event| *added.entry(event.event_type).or_default() += 1);
        for (kind, count) in added {
            self.add_to_total(kind, (first.id.as_u128() % SHARDS) as i32, count).await?;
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

/// Written out, because the query builder would copy every value twice more.
fn insert(backend: DbBackend, events: &[EventRow]) -> Statement {
    let columns: Vec<&str> = Column::iter().map(|column| column.as_str()).collect();
    let mut sql = format!("INSERT INTO {} ({}) VALUES ", Entity.table_name(), columns.join(", "));
    let mut values = Vec::with_capacity(events.len() * columns.len());
    for EventRow { row, .. } in events {
        let mut separator = if values.is_empty() { "(" } else { "), (" };
        for column in Column::iter() {
            values.push(row.get(column));
            sql.push_str(std::mem::replace(&mut separator, ", "));
            match backend {
                DbBackend::Postgres => sql.push_str(&format!("${}", values.len())),
                _ => sql.push('?'),
            }
        }
    }
    Statement::from_sql_and_values(backend, sql + ")", values)
}

impl EventRow {
    /// Replaces the details, without making a JSON tree of them first.
    pub fn with_details(mut self, details: &impl Serialize) -> Result<Self> {
        self.row.details = Some(column::to_json(details)?);
        Ok(self)
    }

    /// The client that the event is about, and when it occurred.
    pub fn client_and_time(&self) -> Option<(&str, Timestamp)> {
        self.row.client_id.as_deref().zip(column::time(self.row.occurred).ok())
    }
}

impl From<Event> for EventRow {
    fn from(event: Event) -> Self {
        let text = |text: Option<String>| text.map(column::foreign);
        let row = Model {
            id: event.event_identifier,
            event_type: event.event_type.to_string(),
            occurred: event.occurred.as_millisecond(),
            client_id: text(event.client_id),
            user_id: event.user_id,
            transaction_id: event.transaction_id,
            client_ip: text(event.client_ip),
            user_agent: text(event.user_agent),
            agent: text(event.event_agent_user),
            reason: text(event.reason),
            request_object: text(event.request_object),
            details: (event.details != serde_json::Value::Null).then(|| event.details.to_string()),
        };
        Self { event_type: event.event_type, row }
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
