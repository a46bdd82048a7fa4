//! Identity providers, the sign-ins that are waiting for one, and what came of those that ended well.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in [settings(), sign_ins()].concat() {
            manager.create_table(table).await?;
        }
        for (table, columns) in [
            ("client_identity_providers", &["provider_id"][..]),
            ("pending_sign_ins", &["expires_at"]),
            ("pending_sign_ins", &["source", "expires_at"]),
            ("provider_sessions", &["provider_id"]),
            ("provider_grants", &["provider_id"]),
        ] {
            let mut index = Index::create();
            for column in columns {
                index.col(*column);
            }
            manager.create_index(index.name(format!("{table}_by_{}", columns.join("_"))).table(table).take()).await?;
        }
        Ok(())
    }
}

fn settings() -> Vec<TableCreateStatement> {
    vec![
        table(
            "identity_providers",
            text("id"),
            [text("settings"), text_null("sealed_secret"), big_integer("revision")],
        ),
        Table::create()
            .table("client_identity_providers")
            .col(text("client_id"))
            .col(text("provider_id"))
            .primary_key(Index::create().col("client_id").col("provider_id"))
            .foreign_key(&mut owned_by("client_id", "clients", "client_id"))
            .foreign_key(&mut of_provider())
            .take(),
    ]
}

fn sign_ins() -> Vec<TableCreateStatement> {
    let pending = [text("source"), text("issuer"), text("payload"), big_integer("expires_at")];
    let through = || [text("provider_id"), text("authentication")];
    let console_session = [
        text("provider_id"),
        text("issuer"),
        text("subject"),
        text("username"),
        text("group_names"),
        text_null("unsaved_form"),
        big_integer("started_at"),
        big_integer("expires_at"),
    ];
    vec![
        table("pending_sign_ins", text("key_hash"), pending),
        table("provider_sessions", text("token_hash"), through())
            .foreign_key(&mut owned_by("token_hash", "user_sessions", "token_hash"))
            .foreign_key(&mut of_provider())
            .take(),
        table("provider_grants", uuid("grant_id"), through())
            .foreign_key(&mut owned_by("grant_id", "grants", "id"))
            .foreign_key(&mut of_provider())
            .take(),
        table("provider_console_sessions", text("token_hash"), console_session).foreign_key(&mut of_provider()).take(),
    ]
}

fn table(name: &'static str, mut key: ColumnDef, columns: impl IntoIterator<Item = ColumnDef>) -> TableCreateStatement {
    let mut table = Table::create();
    table.table(name).col(key.primary_key());
    for column in columns {
        table.col(column);
    }
    table
}

fn owned_by(column: &'static str, owner: &'static str, key: &'static str) -> ForeignKeyCreateStatement {
    ForeignKey::create().from_col(column).to(owner, key).on_delete(ForeignKeyAction::Cascade).take()
}

fn of_provider() -> ForeignKeyCreateStatement {
    ForeignKey::create().from_col("provider_id").to("identity_providers", "id").take()
}
