//! The form that an administrator posted without a session, kept with the session that they then started.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut session = ForeignKey::create();
        session.from_col("token_hash").to("console_sessions", "token_hash").on_delete(ForeignKeyAction::Cascade);
        let mut table = Table::create();
        table.table("unsaved_forms").col(text("token_hash").primary_key()).col(text("form"));
        manager.create_table(table.foreign_key(&mut session).take()).await
    }
}
