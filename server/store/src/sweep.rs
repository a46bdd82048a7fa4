//! Removing what has expired. Queries check expiry themselves, so this only frees space.

use jiff::Timestamp;
use sea_orm::{
    ColumnTrait, EntityTrait, ExprTrait, Iterable, PrimaryKeyToColumn, QueryFilter, QuerySelect, QueryTrait,
    sea_query::Expr,
};

use crate::{Store, Traffic, entities::*, error::Result};

/// A transaction deletes no more, so that other writers get their turn.
const ROWS_PER_TRANSACTION: u64 = 1000;
const TRAFFIC_DAYS: i64 = 31;

impl Store {
    /// Deletes the rows that expired before `now`, and returns how many.
    pub async fn sweep(&self, now: Timestamp) -> Result<u64> {
        let secrets = self.sweep_secrets(now).await?;
        let (today, now) = (Traffic::day_of(now), now.as_millisecond());
        Ok(secrets
            + self.delete_below::<tokens::Entity>(tokens::Column::ExpiresAt, now).await?
            + self.delete_below::<grants::Entity>(grants::Column::ExpiresAt, now).await?
            + self.delete_below::<pushed_requests::Entity>(pushed_requests::Column::ExpiresAt, now).await?
            + self.delete_below::<spent_ids::Entity>(spent_ids::Column::ExpiresAt, now).await?
            + self.delete_below::<user_sessions::Entity>(user_sessions::Column::ExpiresAt, now).await?
            + self.delete_below::<console_sessions::Entity>(console_sessions::Column::ExpiresAt, now).await?
            + self
                .delete_below::<provider_console_sessions::Entity>(provider_console_sessions::Column::ExpiresAt, now)
                .await?
            + self.delete_below::<pending_sign_ins::Entity>(pending_sign_ins::Column::ExpiresAt, now).await?
            + self.delete_below::<setup_tokens::Entity>(setup_tokens::Column::ExpiresAt, now).await?
            + self.delete_below::<sign_in_failures::Entity>(sign_in_failures::Column::ExpiresAt, now).await?
            + self.delete_below::<test_keys::Entity>(test_keys::Column::ExpiresAt, now).await?
            + self.delete_below::<client_refusals::Entity>(client_refusals::Column::Day, today - TRAFFIC_DAYS).await?
            + self.delete_below::<client_calls::Entity>(client_calls::Column::Day, today - TRAFFIC_DAYS).await?
            + self.delete_below::<client_traffic::Entity>(client_traffic::Column::Day, today - TRAFFIC_DAYS).await?)
    }

    async fn sweep_secrets(&self, now: Timestamp) -> Result<u64> {
        let transaction = self.begin().await?;
        let deleted = transaction.delete_ended_secrets(now).await?;
        transaction.commit().await.map(|()| deleted)
    }

    async fn delete_below<E: EntityTrait>(&self, column: E::Column, bound: i64) -> Result<u64> {
        let key = || E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column);
        let mut total = 0;
        loop {
            let some = E::find().select_only().columns(key()).filter(column.lt(bound)).limit(ROWS_PER_TRANSACTION);
            let is_among_them = Expr::tuple(key().map(Expr::col)).in_subquery(some.into_query());
            let transaction = self.begin().await?;
            let deleted = E::delete_many().filter(is_among_them).exec(&transaction.db).await?.rows_affected;
            transaction.commit().await?;
            total += deleted;
            if deleted < ROWS_PER_TRANSACTION {
                return Ok(total);
            }
        }
    }
}
