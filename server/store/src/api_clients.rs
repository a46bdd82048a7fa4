//! Callers of the JSON API.

use jiff::Timestamp;
use sea_orm::{EntityTrait, QueryOrder};

use crate::{
    Queries, Role, StoreError, Transaction, column,
    entities::api_clients::{Column, Entity, Model},
    error::Result,
};

/// A program that can call the JSON API.
#[derive(Clone, Debug)]
pub struct ApiClient {
    pub client_id: String,
    pub name: String,
    pub role: Role,
    pub secret_hash: String,
    pub created_at: Timestamp,
}

impl Queries<'_> {
    /// The API client with this id.
    pub async fn api_client(&self, client_id: &str) -> Result<Option<ApiClient>> {
        column::one(self.look_up::<Model>(column::without_nul(client_id)).await?)
    }

    /// All API clients, by name.
    pub async fn api_clients(&self) -> Result<Vec<ApiClient>> {
        column::all(Entity::find().order_by_asc(Column::Name).order_by_asc(Column::CreatedAt).all(&self.db).await?)
    }
}

impl Transaction {
    /// Adds an API client, or replaces the one with its id.
    pub async fn put_api_client(&self, client: &ApiClient) -> Result<()> {
        let ApiClient { client_id, name, role, secret_hash, created_at } = client.clone();
        let row =
            Model { client_id, name, role: role.to_string(), secret_hash, created_at: created_at.as_millisecond() };
        self.put(Entity, row).await
    }

    /// Deletes an API client.
    pub async fn delete_api_client(&self, client_id: &str) -> Result<()> {
        Entity::delete_by_id(client_id).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for ApiClient {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let Model { client_id, name, secret_hash, .. } = row;
        Ok(Self {
            client_id,
            name,
            role: column::parse(&row.role)?,
            secret_hash,
            created_at: column::time(row.created_at)?,
        })
    }
}
