//! End users.

use jargate_oauth::text::unicode;
use jiff::Timestamp;
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect,
    sea_query::{Expr, Func, LikeExpr},
};
use uuid::Uuid;

use crate::{
    Queries, StoreError, Transaction, column,
    entities::users::{Column, Entity, Model},
    error::Result,
};

/// Someone who can sign in to clients.
#[derive(Clone, Debug)]
pub struct User {
    /// The `sub` of their tokens.
    pub id: Uuid,
    pub name: String,
    pub email: Option<String>,
    pub enabled: bool,
    pub password_hash: String,
    pub created_at: Timestamp,
}

impl Queries<'_> {
    /// The user with this id.
    pub async fn user(&self, id: Uuid) -> Result<Option<User>> {
        column::one(Entity::find_by_id(id).one(&self.db).await?)
    }

    /// The user with this name, in any letter case and Unicode form.
    pub async fn user_named(&self, name: &str) -> Result<Option<User>> {
        for form in unicode::forms(&column::folded(name)) {
            if let Some(row) = Entity::find().filter(Column::FoldedName.eq(form)).one(&self.db).await? {
                return row.try_into().map(Some);
            }
        }
        Ok(None)
    }

    /// A run of the users whose name or email address holds `search`, by name.
    pub async fn users(&self, search: &str, offset: u64, limit: u64) -> Result<Vec<User>> {
        let mut matches = Condition::any();
        for form in unicode::forms(&column::folded(search)) {
            let literal = form.replace('!', "!!").replace('%', "!%").replace('_', "!_");
            let pattern = LikeExpr::new(format!("%{literal}%")).escape('!');
            let in_email = Func::lower(Expr::col(Column::Email)).like(pattern.clone());
            matches = matches.add(Expr::col(Column::FoldedName).like(pattern)).add(in_email);
        }
        let found = Entity::find().filter(matches);
        column::all(found.order_by_asc(Column::FoldedName).offset(offset).limit(limit).all(&self.db).await?)
    }
}

impl Transaction {
    /// Adds a user, or replaces the one with their id.
    pub async fn put_user(&self, user: &User) -> Result<()> {
        let row = Model {
            id: user.id,
            name: user.name.clone(),
            folded_name: column::folded(&user.name),
            password_hash: user.password_hash.clone(),
            created_at: user.created_at.as_millisecond(),
            email: user.email.clone(),
            enabled: user.enabled,
        };
        self.put(Entity, row).await
    }

    /// Whether the user is still enabled and has the same password. If so, that stays true until the commit.
    pub async fn hold_user(&self, user: &User) -> Result<bool> {
        let row = Entity::find_by_id(user.id).lock_shared().one(&self.db).await?;
        Ok(row.is_some_and(|row| row.enabled && row.password_hash == user.password_hash))
    }

    /// Deletes a user with their sessions, consents and grants.
    pub async fn delete_user(&self, id: Uuid) -> Result<()> {
        Entity::delete_by_id(id).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for User {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let Model { id, name, email, enabled, password_hash, .. } = row;
        Ok(Self { id, name, email, enabled, password_hash, created_at: column::time(row.created_at)? })
    }
}
