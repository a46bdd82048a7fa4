//! The providers' settings, which are one JSON document each.

use jargate_oauth::{IdentityProvider, ValidProvider};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};

use crate::{
    Queries, StoreError, Transaction, column,
    documents::{ProviderDocument, Stored},
    entities::{
        client_identity_providers,
        identity_providers::{Entity, Model},
    },
    error::Result,
};

/// An identity provider as it was saved.
#[derive(Clone, Debug)]
pub struct StoredProvider {
    pub settings: IdentityProvider,
    /// The client secret, encrypted with the master key.
    pub sealed_secret: Option<String>,
    /// The configuration's revision at the last save. A form that was made from another one is stale.
    pub revision: i64,
}

impl Queries<'_> {
    /// All identity providers, by id.
    pub async fn identity_providers(&self) -> Result<Vec<StoredProvider>> {
        let mut providers: Vec<StoredProvider> = column::all(Entity::find().all(&self.db).await?)?;
        providers.sort_by(|a, b| a.settings.id.cmp(&b.settings.id));
        Ok(providers)
    }

    /// The ids of all identity providers, in order.
    pub async fn identity_provider_ids(&self) -> Result<Vec<String>> {
        Ok(self.identity_providers().await?.into_iter().map(|stored| stored.settings.id).collect())
    }

    /// The identity provider with this id.
    pub async fn identity_provider(&self, id: &str) -> Result<Option<StoredProvider>> {
        column::one(Entity::find_by_id(column::without_nul(id)).one(&self.db).await?)
    }

    /// The ids of up to `limit` clients that list a provider.
    pub async fn clients_with_identity_provider(&self, id: &str, limit: u64) -> Result<Vec<String>> {
        use client_identity_providers::{Column, Entity};
        let uses = Entity::find().filter(Column::ProviderId.eq(id)).order_by_asc(Column::ClientId);
        Ok(uses.limit(limit).all(&self.db).await?.into_iter().map(|row| row.client_id).collect())
    }
}

impl Transaction {
    /// Adds a provider, or replaces the one with its id.
    pub async fn put_identity_provider(
        &self,
        provider: &ValidProvider,
        sealed_secret: Option<String>,
        revision: i64,
    ) -> Result<()> {
        let settings = column::to_json(&ProviderDocument::store(IdentityProvider::clone(provider)))?;
        self.put(Entity, Model { id: provider.id.clone(), settings, sealed_secret, revision }).await
    }

    /// A provider's settings, which stay as they are until the commit.
    pub async fn hold_identity_provider(&self, id: &str) -> Result<Option<StoredProvider>> {
        column::one(column::unique(Entity::find_by_id(id).lock_shared().all(&self.db).await?))
    }

    /// Deletes a provider that no client lists, and ends what came through it. Its users stay.
    pub async fn delete_identity_provider(&self, id: &str) -> Result<()> {
        // Waits for the sign-ins that hold it, so that their sessions are ended too.
        Entity::find_by_id(id).lock_exclusive().one(&self.db).await?;
        self.end_provider_sign_ins(id).await?;
        Entity::delete_by_id(id).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for StoredProvider {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let settings = column::from_json::<ProviderDocument>(&row.settings)?.load();
        Ok(Self { settings, sealed_secret: row.sealed_secret, revision: row.revision })
    }
}
