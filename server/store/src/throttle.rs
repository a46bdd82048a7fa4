//! Counts of failed sign-ins.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter};

use crate::{
    Queries, Transaction, column,
    entities::sign_in_failures::{Column, Entity, Model},
    error::Result,
};

/// The failures in a window that began with the first of them.
#[derive(Clone, Copy, Debug)]
pub struct Failures {
    pub count: i64,
    pub window_ends_at: Timestamp,
}

impl Queries<'_> {
    /// The failures under `key` in a window that is still open.
    pub async fn sign_in_failures(&self, key: &str, now: Timestamp) -> Result<Option<Failures>> {
        let row = Entity::find_by_id(key).filter(Column::ExpiresAt.gt(now.as_millisecond())).one(&self.db).await?;
        row.map(|row| Ok(Failures { count: row.count, window_ends_at: column::time(row.expires_at)? })).transpose()
    }
}

impl Transaction {
    /// Counts a failure. If no window is open, this opens one until `window_ends_at`.
    pub async fn count_sign_in_failure(&self, key: &str, now: Timestamp, window_ends_at: Timestamp) -> Result<()> {
        let closed =
            Entity::delete_many().filter(Column::Key.eq(key)).filter(Column::ExpiresAt.lte(now.as_millisecond()));
        closed.exec(&self.db).await?;
        let first = Model { key: key.to_owned(), count: 1, expires_at: window_ends_at.as_millisecond() };
        self.upsert(Entity, first, |clause| clause.value(Column::Count, Column::Count.into_expr().add(1)))
            .await
            .map(drop)
    }

    /// Forgets the failures under every key that starts with `prefix`, which has no `%` or `_`.
    pub async fn clear_sign_in_failures(&self, prefix: &str) -> Result<()> {
        Entity::delete_many().filter(Column::Key.starts_with(prefix)).exec(&self.db).await?;
        Ok(())
    }
}
