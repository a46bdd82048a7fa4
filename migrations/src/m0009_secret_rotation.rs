//! What rotating a client secret or the master key leaves behind, and when each secret was last used.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut previous = Table::create();
        previous.table("previous_secrets").col(text("secret_hash").primary_key()).col(big_integer("expires_at"));
        for (column, owner) in [("web_client_id", "clients"), ("api_client_id", "api_clients")] {
            let mut client = ForeignKey::create();
            client.from_col(column).to(owner, "client_id").on_delete(ForeignKeyAction::Cascade);
            previous.col(text_null(column).unique_key().take()).foreign_key(&mut client);
        }
        manager.create_table(previous).await?;

        let mut uses = Table::create();
        uses.table("secret_uses").col(text("secret_hash").primary_key()).col(big_integer("used_at"));
        manager.create_table(uses).await?;

        let mut keys = Table::create();
        keys.table("retired_data_keys").col(integer("generation").primary_key()).col(text("sealed_keys"));
        manager.create_table(keys).await
    }
}
