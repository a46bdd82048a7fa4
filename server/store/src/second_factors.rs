//! Administrators' authenticator apps and recovery codes.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, PaginatorTrait, QueryFilter, QuerySelect, sea_query::Expr};
use uuid::Uuid;

use crate::{
    Queries, StoreError, Transaction, column,
    entities::{
        recovery_codes,
        second_factors::{Column, Entity, Model},
    },
    error::Result,
};

/// An authenticator app (RFC 6238).
#[derive(Clone, Debug)]
pub struct SecondFactor {
    pub administrator_id: Uuid,
    /// Encrypted with the master key.
    pub sealed_secret: String,
    /// The time step of the latest code that was accepted.
    pub last_step: i64,
    pub created_at: Timestamp,
}

impl Queries<'_> {
    /// An administrator's second factor.
    pub async fn second_factor(&self, administrator_id: Uuid) -> Result<Option<SecondFactor>> {
        column::one(Entity::find_by_id(administrator_id).one(&self.db).await?)
    }

    /// All second factors.
    pub async fn second_factors(&self) -> Result<Vec<SecondFactor>> {
        column::all(Entity::find().all(&self.db).await?)
    }

    /// How many unused recovery codes an administrator has.
    pub async fn count_recovery_codes(&self, administrator_id: Uuid) -> Result<u64> {
        use recovery_codes::{Column, Entity};
        Ok(Entity::find().filter(Column::AdministratorId.eq(administrator_id)).count(&self.db).await?)
    }
}

impl Transaction {
    /// An administrator's second factor. Anyone else who locks it waits until the commit.
    pub async fn lock_second_factor(&self, administrator_id: Uuid) -> Result<Option<SecondFactor>> {
        column::one(Entity::find_by_id(administrator_id).lock_exclusive().one(&self.db).await?)
    }

    /// Adds or replaces a second factor. The recovery codes stay.
    pub async fn put_second_factor(&self, factor: SecondFactor) -> Result<()> {
        let SecondFactor { administrator_id, sealed_secret, last_step, created_at } = factor;
        let created_at = created_at.as_millisecond();
        self.put(Entity, Model { administrator_id, sealed_secret, last_step, created_at }).await
    }

    /// Deletes a second factor with its recovery codes, and returns whether there was one.
    pub async fn delete_second_factor(&self, administrator_id: Uuid) -> Result<bool> {
        Ok(Entity::delete_by_id(administrator_id).exec(&self.db).await?.rows_affected == 1)
    }

    /// Uses up the codes of `step` and of every earlier one. In a race, exactly one caller gets `true`.
    pub async fn use_time_step(&self, administrator_id: Uuid, step: i64) -> Result<bool> {
        let theirs = Entity::update_many().filter(Column::AdministratorId.eq(administrator_id));
        let update = theirs.filter(Column::LastStep.lt(step)).col_expr(Column::LastStep, Expr::value(step));
        Ok(update.exec(&self.db).await?.rows_affected == 1)
    }

    /// Replaces an administrator's recovery codes.
    pub async fn put_recovery_codes(&self, administrator_id: Uuid, hashes: Vec<String>) -> Result<()> {
        use recovery_codes::{Column, Entity, Model};
        Entity::delete_many().filter(Column::AdministratorId.eq(administrator_id)).exec(&self.db).await?;
        for code_hash in hashes {
            self.insert_new(Entity, Model { administrator_id, code_hash }).await?;
        }
        Ok(())
    }

    /// Uses up a recovery code. In a race, exactly one caller gets `true`.
    pub async fn use_recovery_code(&self, administrator_id: Uuid, hash: String) -> Result<bool> {
        Ok(recovery_codes::Entity::delete_by_id((administrator_id, hash)).exec(&self.db).await?.rows_affected == 1)
    }
}

impl TryFrom<Model> for SecondFactor {
    type Error = StoreError;

    fn try_from(Model { administrator_id, sealed_secret, last_step, created_at }: Model) -> Result<Self> {
        Ok(Self { administrator_id, sealed_secret, last_step, created_at: column::time(created_at)? })
    }
}
