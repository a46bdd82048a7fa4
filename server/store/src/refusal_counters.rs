//! Counters of each client's refusals by cause. They stay true when a flood pushes the events out of the log.

use std::collections::BTreeMap;

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter, Value, sea_query::Expr};
use uuid::Uuid;

use crate::{
    EventRow, EventType, Queries, Tally, Traffic, Transaction, column,
    entities::client_refusals::{Column, Entity, Model},
    error::Result,
};

/// What the refusals that are counted together have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RefusalCause {
    pub event_type: EventType,
    /// The `reason` of their events.
    pub reason: String,
    /// The same, unless that is an OAuth error which has several causes, as for a token request.
    pub code: String,
}

/// The refusals of one cause in some period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RefusalCount {
    pub count: u64,
    pub first_at: Timestamp,
    pub last_at: Timestamp,
    pub last_event: Uuid,
}

impl RefusalCount {
    fn add_to<K: Ord>(self, counts: &mut BTreeMap<K, Self>, key: K) {
        let merge = |sum: &mut Self| {
            sum.count += self.count;
            sum.first_at = Ord::min(sum.first_at, self.first_at);
            sum.last_at = Ord::max(sum.last_at, self.last_at);
            sum.last_event = Ord::max(sum.last_event, self.last_event);
        };
        counts.entry(key).and_modify(merge).or_insert(self);
    }
}

impl Tally {
    /// Counts the refusal that `event` describes, under the [code](RefusalCause::code) of its cause.
    pub fn refusal(&mut self, event: &EventRow, code: &str) {
        let (Some((client_id, at)), Some(reason)) = (event.client_and_time(), &event.row.reason) else { return };
        let cause = RefusalCause { event_type: event.event_type, reason: reason.clone(), code: code.to_owned() };
        let one = RefusalCount { count: 1, first_at: at, last_at: at, last_event: event.row.id };
        one.add_to(&mut self.refusals, (client_id.to_owned(), Traffic::day_of(at), cause));
    }
}

impl Queries<'_> {
    /// A client's refusals from `first_day` on.
    pub async fn refusals(&self, client_id: &str, first_day: i64) -> Result<BTreeMap<RefusalCause, RefusalCount>> {
        let rows = Entity::find().filter(Column::ClientId.eq(client_id)).filter(Column::Day.gte(first_day));
        let mut counts = BTreeMap::new();
        for Model { event_type, reason, cause, count, first_at, last_at, last_event, .. } in rows.all(&self.db).await? {
            let (first_at, last_at) = (column::time(first_at)?, column::time(last_at)?);
            let cause = RefusalCause { event_type: column::parse(&event_type)?, reason, code: cause };
            RefusalCount { count: count.unsigned_abs(), first_at, last_at, last_event }.add_to(&mut counts, cause);
        }
        Ok(counts)
    }
}

impl Transaction {
    pub(crate) async fn add_refusals(
        &self,
        client_id: &str,
        day: i64,
        cause: &RefusalCause,
        added: RefusalCount,
    ) -> Result<()> {
        let row = Model {
            client_id: client_id.to_owned(),
            day,
            event_type: cause.event_type.to_string(),
            reason: cause.reason.clone(),
            cause: cause.code.clone(),
            count: added.count.cast_signed(),
            first_at: added.first_at.as_millisecond(),
            last_at: added.last_at.as_millisecond(),
            last_event: added.last_event,
        };
        // Replicas write their batches in any order.
        let changes = [
            (Column::Count, Column::Count.into_expr().add(row.count)),
            replace_if(Column::FirstAt, ColumnTrait::gt, row.first_at.into()),
            replace_if(Column::LastAt, ColumnTrait::lt, row.last_at.into()),
            replace_if(Column::LastEvent, ColumnTrait::lt, row.last_event.into()),
        ];
        self.upsert(Entity, row, |clause| clause.values(changes)).await.map(drop)
    }
}

/// Sets `column` to `value` if the two compare like this.
fn replace_if(column: Column, compare: fn(&Column, Value) -> Expr, value: Value) -> (Column, Expr) {
    (column, Expr::case(compare(&column, value.clone()), value).finally(column.into_expr()).into())
}
