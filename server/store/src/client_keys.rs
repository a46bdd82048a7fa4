//! What is known about a client's keys besides its settings: test keys, and the last fetch of its JWKS URI.

use std::collections::HashMap;

use jargate_jose::{KeySet, PublicKey, SkippedKey, read_key_set, write_keys};
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};

use crate::{
    Queries, StoreError, Transaction, column,
    documents::{Stored, stored_struct},
    entities::{jwks_fetches, test_keys},
    error::Result,
};

/// A key that verifies a client's request objects for a short while.
#[derive(Clone, Debug)]
pub struct TestKey {
    pub key: PublicKey,
    pub expires_at: Timestamp,
}

/// How fetching a JWKS URI went.
#[derive(Clone, Debug)]
pub struct JwksFetch {
    pub uri: String,
    pub fetched_at: Timestamp,
    /// Why it failed.
    pub error: Option<String>,
    /// What was found or, after a failure, the earlier set that is still in use.
    pub set: KeySet,
}

stored_struct!(SkippedKeyDocument for SkippedKey {
    kid: Option<String>,
    reason: String,
});

impl Queries<'_> {
    /// A client's test keys, including any that have expired since the last sweep.
    pub async fn test_keys(&self, client_id: &str) -> Result<Vec<TestKey>> {
        column::all(test_keys::Entity::find().filter(test_keys::Column::ClientId.eq(client_id)).all(&self.db).await?)
    }

    /// The last fetch for each of these clients that has had one.
    pub async fn jwks_fetches(&self, client_ids: &[&str]) -> Result<HashMap<String, JwksFetch>> {
        let of_clients = jwks_fetches::Column::ClientId.is_in(client_ids.iter().copied());
        let rows = jwks_fetches::Entity::find().filter(of_clients).all(&self.db).await?;
        rows.into_iter().map(|row| Ok((row.client_id.clone(), row.try_into()?))).collect()
    }
}

impl Transaction {
    /// Adds a test key, or extends its life.
    pub async fn put_test_key(&self, client_id: &str, test_key: &TestKey) -> Result<()> {
        let row = test_keys::Model {
            client_id: client_id.to_owned(),
            thumbprint: test_key.key.thumbprint().to_owned(),
            jwk: write_keys(std::slice::from_ref(&test_key.key)),
            expires_at: test_key.expires_at.as_millisecond(),
        };
        self.put(test_keys::Entity, row).await
    }

    /// Deletes a test key, and returns whether there was one.
    pub async fn delete_test_key(&self, client_id: &str, thumbprint: &str) -> Result<bool> {
        let key = (column::without_nul(client_id), column::without_nul(thumbprint));
        Ok(test_keys::Entity::delete_by_id(key).exec(&self.db).await?.rows_affected == 1)
    }

    /// Records a fetch in place of the one before.
    pub async fn put_jwks_fetch(&self, client_id: &str, fetch: &JwksFetch) -> Result<()> {
        let row = jwks_fetches::Model {
            client_id: client_id.to_owned(),
            uri: fetch.uri.clone(),
            fetched_at: fetch.fetched_at.as_millisecond(),
            error: fetch.error.as_ref().map(column::without_nul),
            keys: (!fetch.set.keys.is_empty()).then(|| write_keys(&fetch.set.keys)),
            skipped: column::to_json(&Vec::<SkippedKeyDocument>::store(fetch.set.skipped.clone()))?,
        };
        self.put(jwks_fetches::Entity, row).await
    }
}

fn keys(jwk_set: &str) -> Result<Vec<PublicKey>> {
    Ok(read_key_set(jwk_set.as_bytes()).map_err(StoreError::corrupt)?.keys)
}

impl TryFrom<test_keys::Model> for TestKey {
    type Error = StoreError;

    fn try_from(row: test_keys::Model) -> Result<Self> {
        let key = keys(&row.jwk)?.pop().ok_or_else(|| StoreError::corrupt("a test key is unusable"))?;
        Ok(Self { key, expires_at: column::time(row.expires_at)? })
    }
}

impl TryFrom<jwks_fetches::Model> for JwksFetch {
    type Error = StoreError;

    fn try_from(row: jwks_fetches::Model) -> Result<Self> {
        let keys = row.keys.as_deref().map(keys).transpose()?.unwrap_or_default();
        let set = KeySet { keys, skipped: column::from_json::<Vec<SkippedKeyDocument>>(&row.skipped)?.load() };
        Ok(Self { uri: row.uri, fetched_at: column::time(row.fetched_at)?, error: row.error, set })
    }
}
