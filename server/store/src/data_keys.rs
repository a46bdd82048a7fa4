//! The keys that were derived from earlier master keys, encrypted under the current one.

use sea_orm::{EntityTrait, QueryOrder};

use crate::{
    Queries, Transaction,
    entities::retired_data_keys::{Column, Entity, Model},
    error::Result,
};

impl Queries<'_> {
    /// An entry for each earlier master key, oldest first.
    pub async fn retired_data_keys(&self) -> Result<Vec<String>> {
        let rows = Entity::find().order_by_asc(Column::Generation).all(&self.db).await?;
        Ok(rows.into_iter().map(|row| row.sealed_keys).collect())
    }
}

impl Transaction {
    /// Replaces the entries with a longer list.
    pub async fn put_retired_data_keys(&self, sealed: Vec<String>) -> Result<()> {
        for (generation, sealed_keys) in (0..).zip(sealed) {
            self.put(Entity, Model { generation, sealed_keys }).await?;
        }
        Ok(())
    }
}
