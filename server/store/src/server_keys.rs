//! The server's own key pairs.

use jargate_jose::Algorithm;
use jiff::Timestamp;
use sea_orm::{EntityTrait, QueryOrder};
use strum::{Display, EnumString};

use crate::{
    Queries, StoreError, Transaction, column,
    entities::server_keys::{Column, Entity, Model},
    error::Result,
};

/// A key pair, with its private half encrypted under the master key.
#[derive(Clone, Debug)]
pub struct StoredKey {
    pub kid: String,
    pub purpose: KeyPurpose,
    pub state: KeyState,
    pub sealed_private_key: String,
    pub created_at: Timestamp,
    /// When it became a previous key.
    pub retired_at: Option<Timestamp>,
    /// What a signing key signs with. One that format 1 retired has none, and its type says RS256 or ES256.
    pub algorithm: Option<Algorithm>,
}

/// What a key pair is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum KeyPurpose {
    /// Signs tokens.
    Signing,
    /// Decrypts request objects.
    Encryption,
}

/// Where a key pair is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum KeyState {
    /// Published ahead of use, so that clients know it before they meet it.
    Next,
    Current,
    /// Kept for what was signed with it or encrypted to it.
    Previous,
}

impl Queries<'_> {
    /// All key pairs, newest first.
    pub async fn server_keys(&self) -> Result<Vec<StoredKey>> {
        column::all(Entity::find().order_by_desc(Column::CreatedAt).order_by_asc(Column::Kid).all(&self.db).await?)
    }
}

impl Transaction {
    /// Adds a key pair, or stores its new state.
    pub async fn put_server_key(&self, key: StoredKey) -> Result<()> {
        let row = Model {
            kid: key.kid,
            purpose: key.purpose.to_string(),
            state: key.state.to_string(),
            sealed_private_key: key.sealed_private_key,
            created_at: key.created_at.as_millisecond(),
            retired_at: key.retired_at.map(Timestamp::as_millisecond),
            algorithm: key.algorithm.map(|algorithm| algorithm.to_string()),
        };
        self.put(Entity, row).await
    }

    /// Destroys a key pair.
    pub async fn delete_server_key(&self, kid: &str) -> Result<()> {
        Entity::delete_by_id(kid).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for StoredKey {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self {
            kid: row.kid,
            purpose: column::parse(&row.purpose)?,
            state: column::parse(&row.state)?,
            sealed_private_key: row.sealed_private_key,
            created_at: column::time(row.created_at)?,
            retired_at: row.retired_at.map(column::time).transpose()?,
            algorithm: row.algorithm.as_deref().map(column::parse).transpose()?,
        })
    }
}
