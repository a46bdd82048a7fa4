//! Counters of each client's accepted calls, by the requirements that they do not meet.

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

impl Queries<'_> {
    /// A client's counters from `first_day` on: one for each day and class.
    pub async fn calls(&self, client_id: &str, first_day: i64) -> Result<Vec<(CallClass, u64)>> {
        let rows = Entity::find().filter(Column::ClientId.eq(client_id)).filter(Column::Day.gte(first_day));
        let read = |Model { kind, unmet, count, .. }| {
            let bits = u32::try_from(unmet).map_err(|_| StoreError::Corrupt(format!("the requirements {unmet}")))?;
            Ok((CallClass { kind: column::parse(&kind)?, unmet: Requirements::from_bits(bits) }, count.unsigned_abs()))
        };
        rows.all(&self.db).await?.into_iter().map(read).collect()
    }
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
