//! A random id for the latest administrative change. A database that is put back to an earlier state reaches the same
//! revisions again, by other changes.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        manager.alter_table(Table::alter().table("settings").add_column(uuid_null("change_id")).take()).await
    }
}
