//! Counters of each client's accepted calls, by the requirements that they do not meet.

use std::collections::HashMap;

use jargate_oauth::Requirements;
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter};
use strum::{Display, EnumString};

use crate::{
    Queries, StoreError, Transaction, column,
    entities::client_calls::{Column, Entity, Model},
    error::Result,
};

/// Where a call went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum CallKind {
    /// To the authorization endpoint, or pushed.
    AuthorizationRequest,
    /// To the token endpoint.
    TokenCall,
}

/// What the calls that are counted together have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallClass {
    pub kind: CallKind,
    pub unmet: Requirements,
}

/// A client's calls of one class on one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallCounter {
    /// As [`Traffic::day_of`](crate::Traffic::day_of) gives it.
    pub day: i64,
    pub class: CallClass,
    pub count: u64,
}

impl Queries<'_> {
    /// A client's counters from `first_day` on.
    pub async fn calls(&self, client_id: &str, first_day: i64) -> Result<Vec<CallCounter>> {
        let rows = Entity::find().filter(Column::ClientId.eq(client_id)).filter(Column::Day.gte(first_day));
        rows.all(&self.db).await?.iter().map(counter).collect()
    }

    /// Each client's counters from `first_day` on. Quiet clients are absent.
    pub async fn calls_by_client(&self, first_day: i64) -> Result<HashMap<String, Vec<CallCounter>>> {
        let mut counters = HashMap::<String, Vec<CallCounter>>::new();
        for row in Entity::find().filter(Column::Day.gte(first_day)).all(&self.db).await? {
            let counter = counter(&row)?;
            counters.entry(row.client_id).or_default().push(counter);
        }
        Ok(counters)
    }
}

fn counter(Model { day, kind, unmet, count, .. }: &Model) -> Result<CallCounter> {
    let bits = u32::try_from(*unmet).map_err(|_| StoreError::Corrupt(format!("the requirements {unmet}")))?;
    let class = CallClass { kind: column::parse(kind)?, unmet: Requirements::from_bits(bits) };
    Ok(CallCounter { day: *day, class, count: count.unsigned_abs() })
}

impl Transaction {
    pub(crate) async fn add_calls(&self, client_id: &str, day: i64, class: CallClass, count: u64) -> Result<()> {
        let (kind, unmet, count) = (class.kind.to_string(), class.unmet.bits().into(), count.cast_signed());
        let row = Model { client_id: client_id.to_owned(), day, kind, unmet, count };
        self.upsert(Entity, row, |clause| clause.value(Column::Count, Column::Count.into_expr().add(count)))
            .await
            .map(drop)
    }
}
