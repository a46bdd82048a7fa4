//! Counters of what each client sends, so that readiness never reads the log.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter, sea_query::Expr};

use crate::{
    CallClass, Queries, RefusalCause, RefusalCount, Transaction, column,
    entities::{client_traffic, key_uses},
    error::Result,
};

/// A client's authorization requests in some period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// Accepted, with a request object.
    pub signed: u64,
    /// Accepted, without one.
    pub plain: u64,
    pub refused: u64,
}

impl Traffic {
    /// The number of the UTC day that `time` is in, which counters are kept by.
    pub fn day_of(time: Timestamp) -> i64 {
        time.as_second().div_euclid(86_400)
    }
}

/// What is to be added to the counters. It is ordered, so that replicas lock the rows in the same order.
#[derive(Debug, Default)]
pub struct Tally {
    traffic: BTreeMap<(String, i64), Traffic>,
    calls: BTreeMap<(String, i64, CallClass), u64>,
    pub(crate) refusals: BTreeMap<(String, i64, RefusalCause), RefusalCount>,
    key_uses: BTreeMap<(String, String), Timestamp>,
}

impl Tally {
    /// The counters of a client on the day of `time`.
    pub fn traffic(&mut self, client_id: &str, time: Timestamp) -> &mut Traffic {
        self.traffic.entry((client_id.to_owned(), Traffic::day_of(time))).or_default()
    }

    /// Counts a client's accepted call.
    pub fn call(&mut self, client_id: &str, time: Timestamp, class: CallClass) {
        *self.calls.entry((client_id.to_owned(), Traffic::day_of(time), class)).or_default() += 1;
    }

    /// Records that a client's key verified a signature.
    pub fn key_used(&mut self, client_id: &str, thumbprint: &str, time: Timestamp) {
        self.key_uses.insert((client_id.to_owned(), thumbprint.to_owned()), time);
    }
}

impl Queries<'_> {
    /// A client's counters by day, from `first_day` on. Quiet days are absent.
    pub async fn traffic(&self, client_id: &str, first_day: i64) -> Result<HashMap<i64, Traffic>> {
        use client_traffic::{Column, Entity, Model};
        let rows = Entity::find().filter(Column::ClientId.eq(client_id)).filter(Column::Day.gte(first_day));
        let read = |Model { day, signed, plain, refused, .. }| {
            let [signed, plain, refused] = [signed, plain, refused].map(i64::unsigned_abs);
            (day, Traffic { signed, plain, refused })
        };
        Ok(rows.all(&self.db).await?.into_iter().map(read).collect())
    }

    /// When each of a client's keys last verified a signature, by thumbprint.
    pub async fn key_uses(&self, client_id: &str) -> Result<HashMap<String, Timestamp>> {
        let rows = key_uses::Entity::find().filter(key_uses::Column::ClientId.eq(client_id)).all(&self.db).await?;
        rows.into_iter().map(|row| Ok((row.thumbprint, column::time(row.used_at)?))).collect()
    }
}

impl Transaction {
    /// Adds pending counts to the counters.
    pub async fn add_tally(&self, tally: &Tally) -> Result<()> {
        for ((client_id, day), traffic) in &tally.traffic {
            use client_traffic::{Column, Entity, Model};
            let [signed, plain, refused] = [traffic.signed, traffic.plain, traffic.refused].map(u64::cast_signed);
            let sums = [(Column::Signed, signed), (Column::Plain, plain), (Column::Refused, refused)]
                .map(|(column, added)| (column, column.into_expr().add(added)));
            let row = Model { client_id: client_id.clone(), day: *day, signed, plain, refused };
            self.upsert(Entity, row, |clause| clause.values(sums)).await?;
        }
        for ((client_id, day, class), count) in &tally.calls {
            self.add_calls(client_id, *day, *class, *count).await?;
        }
        for ((client_id, day, cause), count) in &tally.refusals {
            self.add_refusals(client_id, *day, cause, *count).await?;
        }
        for ((client_id, thumbprint), time) in &tally.key_uses {
            use key_uses::{Column, Entity, Model};
            let used_at = time.as_millisecond();
            let row = Model { client_id: client_id.clone(), thumbprint: thumbprint.clone(), used_at };
            let is_later = Column::UsedAt.lt(used_at);
            self.upsert(Entity, row, |clause| {
                clause.value(Column::UsedAt, Expr::value(used_at)).action_and_where(is_later)
            })
            .await?;
        }
        Ok(())
    }
}
