//! Console accounts, and the tokens that create the first one.

use jargate_oauth::text::unicode;
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use serde::Serialize;
use strum::{Display, EnumString};
use uuid::Uuid;

use crate::{
    Queries, StoreError, Transaction, column,
    entities::{
        administrators::{Column, Entity, Model},
        setup_tokens,
    },
    error::Result,
};

/// What an administrator or an API client may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Display, EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Role {
    /// Reads and changes everything.
    Admin,
    /// Reads everything and changes nothing.
    Operator,
}

/// Someone who can sign in to the console.
#[derive(Clone, Debug)]
pub struct Administrator {
    pub id: Uuid,
    pub name: String,
    pub role: Role,
    pub password_hash: String,
    pub created_at: Timestamp,
}

impl Queries<'_> {
    /// The administrator with this id.
    pub async fn administrator(&self, id: Uuid) -> Result<Option<Administrator>> {
        column::one(Entity::find_by_id(id).one(&self.db).await?)
    }

    /// The administrator with this name, in any letter case and Unicode form.
    pub async fn administrator_named(&self, name: &str) -> Result<Option<Administrator>> {
        for form in unicode::forms(&column::folded(name)) {
            if let Some(row) = Entity::find().filter(Column::FoldedName.eq(form)).one(&self.db).await? {
                return row.try_into().map(Some);
            }
        }
        Ok(None)
    }

    /// All administrators, by name.
    pub async fn administrators(&self) -> Result<Vec<Administrator>> {
        column::all(Entity::find().order_by_asc(Column::FoldedName).all(&self.db).await?)
    }

    /// Whether a setup token with this hash is live.
    pub async fn has_setup_token(&self, token_hash: &str, now: Timestamp) -> Result<bool> {
        let row = setup_tokens::Entity::find_by_id(token_hash).one(&self.db).await?;
        Ok(row.is_some_and(|row| row.expires_at > now.as_millisecond()))
    }
}

impl Transaction {
    /// Adds an administrator, or replaces the one with their id. No setup token outlives this.
    pub async fn put_administrator(&self, administrator: &Administrator) -> Result<()> {
        let row = Model {
            id: administrator.id,
            name: administrator.name.clone(),
            folded_name: column::folded(&administrator.name),
            password_hash: administrator.password_hash.clone(),
            created_at: administrator.created_at.as_millisecond(),
            role: administrator.role.to_string(),
        };
        setup_tokens::Entity::delete_many().exec(&self.db).await?;
        self.put(Entity, row).await
    }

    /// Whether the administrator still has the same password. If so, that stays true until the commit.
    pub async fn hold_administrator(&self, administrator: &Administrator) -> Result<bool> {
        let row = Entity::find_by_id(administrator.id).lock_shared().one(&self.db).await?;
        Ok(row.is_some_and(|row| row.password_hash == administrator.password_hash))
    }

    /// Deletes an administrator with their sessions.
    pub async fn delete_administrator(&self, id: Uuid) -> Result<()> {
        Entity::delete_by_id(id).exec(&self.db).await?;
        Ok(())
    }

    /// Adds a setup token.
    pub async fn put_setup_token(&self, token_hash: String, expires_at: Timestamp) -> Result<()> {
        self.put(setup_tokens::Entity, setup_tokens::Model { token_hash, expires_at: expires_at.as_millisecond() })
            .await
    }
}

impl TryFrom<Model> for Administrator {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let Model { id, name, password_hash, .. } = row;
        Ok(Self { id, name, role: column::parse(&row.role)?, password_hash, created_at: column::time(row.created_at)? })
    }
}
