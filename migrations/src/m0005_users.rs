//! Users' profiles and groups, and users of outside providers. `users` is altered in place, because SQLite would
//! delete the sessions, consents and grants with the table.

use sea_orm_migration::{prelude::*, schema::*};

const SEARCH_TEXT: &str = "UPDATE users SET search_text = folded_name || '\n' || lower(coalesce(email, ''))";

/// A scope that an administrator called `groups` keeps its meaning: its clients were never allowed to read groups.
const KEEP_CUSTOM_SCOPE: &str =
    "INSERT INTO flags (name) SELECT 'custom_groups_scope' FROM scopes WHERE scope_id = 'groups'";

const ADD_BUILT_IN_SCOPE: &str = r#"INSERT INTO scopes (scope_id, descriptions)
    SELECT 'groups', '{"en":"See which groups you are in","nl":"Zien in welke groepen u zit"}' FROM settings
    WHERE NOT EXISTS (SELECT 1 FROM scopes WHERE scope_id = 'groups')"#;

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for column in user_columns() {
            manager.alter_table(Table::alter().table("users").add_column(column).take()).await?;
        }
        manager.create_table(user_groups()).await?;
        manager.create_table(Table::create().table("flags").col(text("name").primary_key()).take()).await?;
        for index in indexes() {
            manager.create_index(index).await?;
        }
        for statement in [SEARCH_TEXT, KEEP_CUSTOM_SCOPE, ADD_BUILT_IN_SCOPE] {
            manager.get_connection().execute_unprepared(statement).await?;
        }
        Ok(())
    }
}

fn user_columns() -> [ColumnDef; 5] {
    [
        text("profile").default("{}").take(),
        text("search_text").default("").take(),
        text("identity_provider_id").default("local").take(),
        text_null("issuer"),
        text_null("subject"),
    ]
}

fn user_groups() -> TableCreateStatement {
    Table::create()
        .table("user_groups")
        .col(uuid("user_id"))
        .col(text("name"))
        .primary_key(Index::create().col("user_id").col("name"))
        .foreign_key(ForeignKey::create().from_col("user_id").to("users", "id").on_delete(ForeignKeyAction::Cascade))
        .take()
}

fn indexes() -> [IndexCreateStatement; 2] {
    [
        Index::create().name("users_by_issuer_subject").table("users").col("issuer").col("subject").unique().take(),
        Index::create().name("user_groups_by_name").table("user_groups").col("name").take(),
    ]
}
