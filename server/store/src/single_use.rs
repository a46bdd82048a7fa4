//! Identifiers that can be used only once, such as a `jti`.

use jiff::Timestamp;
use sea_orm::EntityTrait;

use crate::{
    Queries, Transaction, column,
    entities::spent_ids::{Entity, Model},
    error::Result,
    rows::WithValues,
};

impl Queries<'_> {
    /// Whether the identifier with this hash has been used.
    pub async fn is_spent(&self, id_hash: &str) -> Result<bool> {
        Ok(column::unique(Entity::find_by_id(id_hash).all(&self.db).await?).is_some())
    }
}

impl Transaction {
    /// Marks an identifier as used until `expires_at`. In a race, exactly one caller gets `true`.
    pub async fn spend(&self, id_hash: String, expires_at: Timestamp) -> Result<bool> {
        self.spend_all(&[&(id_hash, expires_at)]).await
    }

    /// Returns whether all were unused, and none is named twice.
    pub(crate) async fn spend_all(&self, ids: &[&(String, Timestamp)]) -> Result<bool> {
        let rows: Vec<_> =
            ids.iter().map(|(id, until)| Model { id_hash: id.clone(), expires_at: until.as_millisecond() }).collect();
        self.execute(WithValues::insert(Entity, rows).unless_taken()).await
    }
}
