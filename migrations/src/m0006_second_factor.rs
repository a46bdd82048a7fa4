//! Administrators' authenticator apps and recovery codes.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let second_factors = Table::create()
            .table("second_factors")
            .col(uuid("administrator_id").primary_key())
            .col(text("sealed_secret"))
            .col(big_integer("last_step"))
            .col(big_integer("created_at"))
            .foreign_key(&mut owned_by("administrators", "id"))
            .take();
        let recovery_codes = Table::create()
            .table("recovery_codes")
            .col(uuid("administrator_id"))
            .col(text("code_hash"))
            .primary_key(Index::create().col("administrator_id").col("code_hash"))
            .foreign_key(&mut owned_by("second_factors", "administrator_id"))
            .take();
        manager.create_table(second_factors).await?;
        manager.create_table(recovery_codes).await
    }
}

fn owned_by(owner: &'static str, key: &'static str) -> ForeignKeyCreateStatement {
    ForeignKey::create().from_col("administrator_id").to(owner, key).on_delete(ForeignKeyAction::Cascade).take()
}
