//! Pushed authorization requests that wait for a browser.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut client = ForeignKey::create();
        client.from_col("client_id").to("clients", "client_id").on_delete(ForeignKeyAction::Cascade);
        let mut table = Table::create();
        table.table("pushed_requests").col(text("id_hash").primary_key()).col(text("client_id")).col(text("source"));
        table.col(big_integer("expires_at")).col(text("sealed"));
        manager.create_table(table.foreign_key(&mut client).take()).await?;

        for columns in [&["expires_at"][..], &["client_id", "expires_at"], &["client_id", "source", "expires_at"]] {
            let mut index = Index::create();
            index.name(format!("pushed_requests_by_{}", columns.join("_"))).table("pushed_requests");
            for column in columns {
                index.col(*column);
            }
            manager.create_index(index).await?;
        }
        Ok(())
    }
}
