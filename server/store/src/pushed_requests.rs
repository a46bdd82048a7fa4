//! Pushed authorization requests that have not given a code yet.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, PaginatorTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait};

use crate::{
    Queries, Transaction, column,
    entities::pushed_requests::{Column, Entity, Model},
    error::Result,
};

/// More than racing pushes can add beyond a client's limit.
const MAX_REMOVED_AT_ONCE: u64 = 100;

/// A request that waits for a browser.
#[derive(Clone, Debug)]
pub struct PushedRequest {
    /// The hash of its `request_uri`.
    pub id_hash: String,
    pub client_id: String,
    /// Who pushed it, among those who can push for the client.
    pub source: String,
    pub expires_at: Timestamp,
    /// The request, encrypted with the master key.
    pub sealed: String,
}

impl Queries<'_> {
    /// A pushed request, also one that has expired and has not been swept.
    pub async fn pushed_request(&self, id_hash: &str) -> Result<Option<PushedRequest>> {
        let Some(row) = column::unique(Entity::find_by_id(id_hash).all(&self.db).await?) else { return Ok(None) };
        let Model { id_hash, client_id, source, expires_at, sealed } = row;
        Ok(Some(PushedRequest { id_hash, client_id, source, expires_at: column::time(expires_at)?, sealed }))
    }

    /// How many of a client's pushed requests from `source` have not expired.
    pub async fn count_pushed_requests(&self, client_id: &str, source: &str, now: Timestamp) -> Result<u64> {
        let rows = Entity::find().filter(Column::ClientId.eq(client_id)).filter(Column::Source.eq(source));
        Ok(rows.filter(Column::ExpiresAt.gt(now.as_millisecond())).count(&self.db).await?)
    }
}

impl Transaction {
    /// Adds a pushed request. If its client already has `limit`, the oldest is removed.
    pub async fn insert_pushed_request(&self, request: PushedRequest, limit: u64) -> Result<()> {
        let PushedRequest { id_hash, client_id, source, expires_at, sealed } = request;
        let newest_first = Entity::find().filter(Column::ClientId.eq(&client_id)).order_by_desc(Column::ExpiresAt);
        let oldest = newest_first.offset(limit.saturating_sub(1)).limit(MAX_REMOVED_AT_ONCE);
        let oldest = oldest.select_only().column(Column::IdHash).into_query();
        Entity::delete_many().filter(Column::IdHash.in_subquery(oldest)).exec(&self.db).await?;

        let row = Model { id_hash, client_id, source, expires_at: expires_at.as_millisecond(), sealed };
        self.insert_new(Entity, row).await.map(drop)
    }

    /// Removes a pushed request, if it is still there.
    pub async fn delete_pushed_request(&self, id_hash: &str) -> Result<()> {
        Entity::delete_by_id(id_hash).exec(&self.db).await?;
        Ok(())
    }
}
