//! The traffic counters of many clients, summed by the database.

use std::collections::HashMap;

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, sea_query::Expr};

use crate::{
    Queries, Traffic,
    entities::client_traffic::{Column, Entity},
    error::Result,
};

/// A client's counters over several days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TrafficSum {
    pub total: Traffic,
    pub refused_today: u64,
    pub refused_yesterday: u64,
    /// The last day with a request, as [`Traffic::day_of`] gives it.
    pub last_day: Option<i64>,
}

impl Queries<'_> {
    /// All clients' counters together by day, from `first_day` on. Quiet days are absent.
    pub async fn total_traffic(&self, first_day: i64) -> Result<HashMap<i64, Traffic>> {
        let days = Entity::find().select_only().column(Column::Day).filter(Column::Day.gte(first_day));
        let sums = days.exprs(["signed", "plain", "refused"].map(sum)).group_by(Column::Day);
        let rows: Vec<(i64, i64, i64, i64)> = sums.into_tuple().all(&self.db).await?;
        let read = |(day, signed, plain, refused)| (day, traffic(signed, plain, refused));
        Ok(rows.into_iter().map(read).collect())
    }

    /// The sums from `first_day` on, of up to some hundreds of clients or else of all. Quiet clients are absent.
    pub async fn traffic_sums(
        &self,
        client_ids: Option<&[&str]>,
        first_day: i64,
        today: i64,
    ) -> Result<HashMap<String, TrafficSum>> {
        type Row = (String, i64, i64, i64, i64, i64, i64);
        let refused_on = |day: i64| sum(&format!("CASE WHEN day = {day} THEN refused ELSE 0 END"));
        let rows: Vec<Row> = Entity::find()
            .select_only()
            .column(Column::ClientId)
            .exprs(["signed", "plain", "refused"].map(sum))
            .exprs([refused_on(today), refused_on(today - 1), Expr::cust("MAX(day)")])
            .filter(Column::Day.gte(first_day))
            .apply_if(client_ids, |rows, ids| rows.filter(Column::ClientId.is_in(ids.iter().copied())))
            .group_by(Column::ClientId)
            .into_tuple()
            .all(&self.db)
            .await?;
        let read = |(client_id, signed, plain, refused, today, yesterday, last_day): Row| {
            let (refused_today, refused_yesterday) = (today.unsigned_abs(), yesterday.unsigned_abs());
            let total = traffic(signed, plain, refused);
            (client_id, TrafficSum { total, refused_today, refused_yesterday, last_day: Some(last_day) })
        };
        Ok(rows.into_iter().map(read).collect())
    }
}

/// PostgreSQL would give a `numeric`.
fn sum(count: &str) -> Expr {
    Expr::cust(format!("CAST(SUM({count}) AS BIGINT)"))
}

fn traffic(signed: i64, plain: i64, refused: i64) -> Traffic {
    Traffic { signed: signed.unsigned_abs(), plain: plain.unsigned_abs(), refused: refused.unsigned_abs() }
}
