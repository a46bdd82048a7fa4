//! The activity log. Its key sorts by time, so every filter is a range of one index.

use std::collections::BTreeMap;

use jiff::Timestamp;
use sea_orm::{
    ColumnTrait, ConnectionTrait, EntityTrait, ExprTrait, IdenStatic, Order, PaginatorTrait, QueryFilter, QueryOrder,
    QuerySelect, QueryTrait, Select,
    sea_query::{Expr, NullOrdering, Query},
};
use uuid::Uuid;

use crate::{
    Event, EventRow, EventType, Queries, Transaction, column,
    entities::events::{Column, Entity},
    error::Result,
    event_row::size_in_sql,
    event_totals::Shard,
    rows::WithValues,
};

/// Which events to find. All conditions must hold.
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
    /// A user or a transaction has few events, so theirs is the index to use.
    fn is_narrow(&self) -> bool {
        self.user_id.or(self.transaction_id).is_some()
    }

    /// A column that many events share. Its indexes are hidden from the planner if there is a better one.
    pub(crate) fn broad(&self, column: Column) -> Expr {
        if self.is_narrow() { Expr::cust(format!("{} || ''", column.as_str())) } else { Expr::col(column) }
    }

    /// Sorts by time. Only the indexes of type, client and reason have this place for nulls. Without it, PostgreSQL
    /// looks for a common value by walking the primary key, however long ago that value last occurred.
    pub(crate) fn sorted(&self, select: Select<Entity>, order: Order) -> Select<Entity> {
        if self.is_narrow() || (self.event_type.is_none() && self.client_id.is_none()) {
            return select.order_by(Column::Id, order);
        }
        let nulls = if matches!(order, Order::Asc) { NullOrdering::First } else { NullOrdering::Last };
        select.order_by_with_nulls(Column::Id, order, nulls)
    }

    pub(crate) fn select(&self) -> Select<Entity> {
        Entity::find()
            .apply_if(self.event_type, |query, kind| query.filter(self.broad(Column::EventType).eq(kind.to_string())))
            .apply_if(self.client_id.as_deref(), |query, id| {
                query.filter(self.broad(Column::ClientId).eq(column::without_nul(id)))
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

/// Selects no column yet.
fn oldest(kind: EventType, before: Timestamp, limit: u64) -> Select<Entity> {
    let before = Some(first_id_at(before.as_millisecond()));
    let query = EventQuery { event_type: Some(kind), before, ..EventQuery::default() };
    query.sorted(query.select(), Order::Asc).select_only().limit(limit)
}

impl Queries<'_> {
    /// The event with this identifier.
    pub async fn event(&self, id: Uuid) -> Result<Option<Event>> {
        column::one(Entity::find_by_id(id).one(&self.db).await?)
    }

    /// A page of the events that match, newest first.
    pub async fn events(&self, query: &EventQuery, offset: u64, limit: u64) -> Result<Vec<Event>> {
        column::all(query.sorted(query.select(), Order::Desc).offset(offset).limit(limit).all(&self.db).await?)
    }

    /// How many events match.
    pub async fn count_events(&self, query: &EventQuery) -> Result<u64> {
        if *query != (EventQuery { event_type: query.event_type, ..EventQuery::default() }) {
            return Ok(query.select().count(&self.db).await?);
        }
        let totals = self.event_totals().await?.into_iter();
        Ok(totals
            .filter(|(kind, _)| query.event_type.is_none_or(|selected| selected == *kind))
            .map(|(_, count)| count)
            .sum())
    }

    /// How many of a type's oldest events it takes to make up `bytes`, up to `limit`.
    pub async fn count_oldest_events(&self, kind: EventType, bytes: u64, limit: u64) -> Result<u64> {
        let sizes: Vec<i64> =
            oldest(kind, Timestamp::MAX, limit).expr(size_in_sql()).into_tuple().all(&self.db).await?;
        let (mut count, mut missing) = (0, bytes);
        for size in sizes {
            count += u64::from(missing > 0);
            missing = missing.saturating_sub(size.unsigned_abs());
        }
        Ok(count)
    }
}

impl Transaction {
    /// Adds events to the log.
    pub async fn append_events(&self, events: &[EventRow]) -> Result<()> {
        let Some(EventRow { row: first, .. }) = events.first() else { return Ok(()) };
        let insert = WithValues::insert(Entity, events.iter().map(|event| &event.row));
        self.execute(insert).await?;
        let mut added = BTreeMap::<EventType, (i64, i64)>::new();
        for event in events {
            let (count, bytes) = added.entry(event.event_type).or_default();
            *count += 1;
            *bytes += event.size().cast_signed();
        }
        for (kind, (count, bytes)) in added {
            self.add_to_total(kind, Shard::of(first.id), count, bytes).await?;
        }
        Ok(())
    }

    /// Deletes up to `limit` of the oldest events of a type that occurred before `before`, and returns how many.
    pub async fn delete_oldest_events(&self, kind: EventType, before: Timestamp, limit: u64) -> Result<u64> {
        let ids = oldest(kind, before, limit).column(Column::Id).into_query();
        let mut delete = Entity::delete_many().filter(Column::Id.in_subquery(ids)).into_query();
        let rows = self.db.query_all(delete.returning(Query::returning().expr(size_in_sql()))).await?;
        let bytes = rows.iter().map(|row| Ok(row.try_get_by_index::<i64>(0)?)).sum::<Result<i64>>()?;
        let deleted = rows.len() as u64;
        if deleted > 0 {
            self.add_to_total(kind, Shard::DELETIONS, -deleted.cast_signed(), -bytes).await?;
        }
        Ok(deleted)
    }
}
