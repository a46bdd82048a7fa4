//! What users have allowed clients.

use jargate_oauth::Scopes;
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder};
use uuid::Uuid;

use crate::{Queries, StoreError, Transaction, column, entities::consents, error::Result};

/// The scopes that a user has allowed a client.
#[derive(Clone, Debug)]
pub struct Consent {
    pub client_id: String,
    pub scopes: Scopes,
    pub granted_at: Timestamp,
}

impl Queries<'_> {
    /// What a user has allowed a client.
    pub async fn consent(&self, user_id: Uuid, client_id: &str) -> Result<Option<Consent>> {
        column::one(self.look_up::<consents::Model>((user_id, column::without_nul(client_id))).await?)
    }

    /// All that a user has allowed, latest first.
    pub async fn consents(&self, user_id: Uuid) -> Result<Vec<Consent>> {
        let theirs = consents::Entity::find().filter(consents::Column::UserId.eq(user_id));
        column::all(theirs.order_by_desc(consents::Column::GrantedAt).all(&self.db).await?)
    }
}

impl Transaction {
    /// Stores what a user allows a client, in place of what they allowed before.
    pub async fn put_consent(&self, user_id: Uuid, consent: &Consent) -> Result<()> {
        let row = consents::Model {
            user_id,
            client_id: consent.client_id.clone(),
            scope: consent.scopes.to_string(),
            granted_at: consent.granted_at.as_millisecond(),
        };
        self.put(consents::Entity, row).await
    }

    /// Adds to what a user has allowed a client.
    pub(crate) async fn extend_consent(&self, user_id: Uuid, consent: &Consent) -> Result<()> {
        let earlier = self.read().consent(user_id, &consent.client_id).await?.map(|it| it.scopes).unwrap_or_default();
        let scopes = earlier.iter().chain(consent.scopes.iter()).collect();
        self.put_consent(user_id, &Consent { scopes, ..consent.clone() }).await
    }

    /// Forgets what a user allowed a client.
    pub async fn delete_consent(&self, user_id: Uuid, client_id: &str) -> Result<()> {
        consents::Entity::delete_by_id((user_id, client_id.to_owned())).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<consents::Model> for Consent {
    type Error = StoreError;

    fn try_from(row: consents::Model) -> Result<Self> {
        Ok(Self {
            client_id: row.client_id,
            scopes: Scopes::parse(&row.scope),
            granted_at: column::time(row.granted_at)?,
        })
    }
}
