//! Sign-ins whose user is away at a provider. Anyone can begin one, so their number is capped.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, QuerySelect};

use crate::{
    Queries, Transaction, column,
    entities::pending_sign_ins::{Column, Entity, Model},
    error::Result,
};

/// A flood from one address pushes out only that address's sign-ins.
const MAX_PER_SOURCE: u64 = 1000;
const MAX_IN_ALL: u64 = 20_000;

/// What a callback needs to continue the sign-in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PendingSignIn {
    /// The provider that the user was sent to.
    pub issuer: String,
    /// What the caller wants back, such as the ticket of an authorization request.
    pub payload: String,
}

impl Queries<'_> {
    /// The live sign-in whose key has this hash.
    pub async fn pending_sign_in(&self, key_hash: &str, now: Timestamp) -> Result<Option<PendingSignIn>> {
        let live = Entity::find_by_id(key_hash).filter(Column::ExpiresAt.gt(now.as_millisecond()));
        Ok(live.one(&self.db).await?.map(|Model { issuer, payload, .. }| PendingSignIn { issuer, payload }))
    }
}

impl Transaction {
    /// Adds a sign-in that the address `source` began, and drops the oldest ones over the caps.
    pub async fn add_pending_sign_in(
        &self,
        key_hash: String,
        source: &str,
        PendingSignIn { issuer, payload }: PendingSignIn,
        expires_at: Timestamp,
    ) -> Result<()> {
        self.make_room(Condition::all().add(Column::Source.eq(source)), MAX_PER_SOURCE).await?;
        self.make_room(Condition::all(), MAX_IN_ALL).await?;
        let (source, payload, expires_at) =
            (source.to_owned(), column::without_nul(payload), expires_at.as_millisecond());
        self.put(Entity, Model { key_hash, source, issuer, payload, expires_at }).await
    }

    /// Removes a sign-in. In a race, exactly one caller gets `true`.
    pub async fn take_pending_sign_in(&self, key_hash: &str) -> Result<bool> {
        Ok(Entity::delete_by_id(key_hash).exec(&self.db).await?.rows_affected == 1)
    }

    async fn make_room(&self, among: Condition, cap: u64) -> Result<()> {
        let newest_first = Entity::find().filter(among.clone()).order_by_desc(Column::ExpiresAt);
        let first_over = newest_first.select_only().column(Column::ExpiresAt).offset(cap - 1).into_tuple::<i64>();
        if let Some(expires_at) = first_over.one(&self.db).await? {
            Entity::delete_many().filter(among).filter(Column::ExpiresAt.lte(expires_at)).exec(&self.db).await?;
        }
        Ok(())
    }
}
