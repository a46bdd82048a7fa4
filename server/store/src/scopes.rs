//! Scope definitions.

use jargate_oauth::Scope;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};

use crate::{
    Queries, StoreError, Transaction, column,
    entities::{
        client_scopes,
        scopes::{Entity, Model},
    },
    error::Result,
};

impl Queries<'_> {
    /// All scopes, by id.
    pub async fn scopes(&self) -> Result<Vec<Scope>> {
        let mut scopes: Vec<Scope> = column::all(Entity::find().all(&self.db).await?)?;
        scopes.sort_by(|a, b| a.scope_id.cmp(&b.scope_id));
        Ok(scopes)
    }

    /// The ids of up to `limit` clients that may ask for a scope.
    pub async fn clients_with_scope(&self, scope_id: &str, limit: u64) -> Result<Vec<String>> {
        let uses = client_scopes::Entity::find().filter(client_scopes::Column::ScopeId.eq(scope_id));
        let rows = uses.order_by_asc(client_scopes::Column::ClientId).limit(limit).all(&self.db).await?;
        Ok(rows.into_iter().map(|row| row.client_id).collect())
    }
}

impl Transaction {
    /// Adds or replaces a scope.
    pub async fn put_scope(&self, scope: &Scope) -> Result<()> {
        self.put(
            Entity,
            Model { scope_id: scope.scope_id.clone(), descriptions: column::to_json(&scope.descriptions)? },
        )
        .await
    }

    /// Deletes a scope that no client has.
    pub async fn delete_scope(&self, scope_id: &str) -> Result<()> {
        Entity::delete_by_id(scope_id).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for Scope {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self { scope_id: row.scope_id, descriptions: column::from_json(&row.descriptions)? })
    }
}
