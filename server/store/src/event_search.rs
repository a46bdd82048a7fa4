//! Finding events by outcome and reason. Such a search is one range of an index for each type that it can match.

use sea_orm::{
    ColumnTrait, ConnectionTrait, EntityTrait, ExprTrait, Order, PaginatorTrait, QueryFilter, QueryOrder, QueryResult,
    QuerySelect, QueryTrait, Select, Statement, TryGetable,
    sea_query::{Query, SelectStatement, UnionType},
};
use uuid::Uuid;

use crate::{
    Event, EventOutcome, EventQuery, EventType, Queries, column,
    entities::events::{Column, Entity},
    error::Result,
};

/// Steps from each reason to the next in the index, where `DISTINCT` would read all of it.
const REASONS: &str = "
    WITH RECURSIVE found (reason) AS (
        SELECT MIN(reason) FROM events WHERE reason IS NOT NULL
        UNION ALL
        SELECT (SELECT MIN(reason) FROM events WHERE reason > found.reason) FROM found WHERE reason IS NOT NULL
    )
    SELECT reason FROM found WHERE reason IS NOT NULL";

/// An [`EventQuery`] with more conditions. All must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventSearch {
    pub query: EventQuery,
    pub outcome: Option<EventOutcome>,
    pub reason: Option<String>,
}

impl EventSearch {
    fn is_only_a_query(&self) -> bool {
        self.outcome.is_none() && self.reason.is_none()
    }

    /// The query for each type that can match.
    fn by_type(&self) -> Vec<EventQuery> {
        let can_match = |kind: &&EventType| {
            self.query.event_type.is_none_or(|wanted| wanted == **kind)
                && self.outcome.is_none_or(|wanted| wanted == kind.outcome())
                && (self.reason.is_none() || kind.outcome().has_reasons())
        };
        let query = |kind: &EventType| EventQuery { event_type: Some(*kind), ..self.query.clone() };
        EventType::ALL.iter().filter(can_match).map(query).collect()
    }

    fn select(&self, of_type: &EventQuery) -> Select<Entity> {
        of_type.select().apply_if(self.reason.as_deref(), |select, reason| {
            select.filter(of_type.broad(Column::Reason).eq(column::without_nul(reason)))
        })
    }

    fn newest_ids(&self, of_type: &EventQuery, limit: u64) -> SelectStatement {
        let ids = of_type.sorted(self.select(of_type), Order::Desc).select_only().column(Column::Id).limit(limit);
        Query::select().column(Column::Id).from_subquery(ids.into_query(), "newest").take()
    }
}

impl Queries<'_> {
    /// A page of the events that match, newest first.
    pub async fn search_events(&self, search: &EventSearch, offset: u64, limit: u64) -> Result<Vec<Event>> {
        if search.is_only_a_query() {
            return self.events(&search.query, offset, limit).await;
        }
        let newest = search.by_type().into_iter().map(|query| search.newest_ids(&query, offset.saturating_add(limit)));
        let Some(mut ids) = newest.reduce(|mut all, more| all.union(UnionType::All, more).take()) else {
            return Ok(Vec::new());
        };
        ids.order_by(Column::Id, Order::Desc).offset(offset).limit(limit);
        let ids = first_column(&self.db.query_all(&ids).await?)?;
        self.events_with_ids(ids).await
    }

    /// How many events match.
    pub async fn count_search_results(&self, search: &EventSearch) -> Result<u64> {
        if search.is_only_a_query() {
            return self.count_events(&search.query).await;
        }
        let mut count = 0;
        for query in search.by_type() {
            count += match search.reason {
                Some(_) => search.select(&query).count(&self.db).await?,
                None => self.count_events(&query).await?,
            };
        }
        Ok(count)
    }

    /// Those of these events that the log still has, newest first.
    pub async fn events_with_ids(&self, ids: Vec<Uuid>) -> Result<Vec<Event>> {
        column::all(Entity::find().filter(Column::Id.is_in(ids)).order_by_desc(Column::Id).all(&self.db).await?)
    }

    /// The first events of a transaction, oldest first.
    pub async fn events_of_transaction(&self, id: Uuid, limit: u64) -> Result<Vec<Event>> {
        let events = Entity::find().filter(Column::TransactionId.eq(id));
        column::all(events.order_by_asc(Column::Id).limit(limit).all(&self.db).await?)
    }

    /// Each reason code that is in the log, in order.
    pub async fn event_reasons(&self) -> Result<Vec<String>> {
        first_column(&self.db.query_all_raw(Statement::from_string(self.db.get_database_backend(), REASONS)).await?)
    }
}

fn first_column<T: TryGetable>(rows: &[QueryResult]) -> Result<Vec<T>> {
    rows.iter().map(|row| Ok(row.try_get_by_index(0)?)).collect()
}
