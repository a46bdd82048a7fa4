//! Server-wide settings that are on or off. One that is on has a row.

use sea_orm::EntityTrait;
use strum::Display;

use crate::{
    Queries, Transaction,
    entities::flags::{Entity, Model},
    error::Result,
};

/// A setting that is off by default.
#[derive(Clone, Copy, Debug, Display)]
#[strum(serialize_all = "snake_case")]
pub enum Flag {
    /// The scope `groups` is older than the built-in one, and releases no claim.
    CustomGroupsScope,
    /// Every local administrator must have a second factor.
    SecondFactorRequired,
}

impl Queries<'_> {
    /// Whether `flag` is on.
    pub async fn flag(&self, flag: Flag) -> Result<bool> {
        Ok(Entity::find_by_id(flag.to_string()).one(&self.db).await?.is_some())
    }
}

impl Transaction {
    /// Turns `flag` on or off.
    pub async fn set_flag(&self, flag: Flag, on: bool) -> Result<()> {
        if on {
            self.insert_new(Entity, Model { name: flag.to_string() }).await?;
        } else {
            Entity::delete_by_id(flag.to_string()).exec(&self.db).await?;
        }
        Ok(())
    }
}
