//! A client's own grant has no code and no user, so it stays out of the indexes of those.

use sea_orm_migration::prelude::*;

const REPLACE_INDEXES: [&str; 4] = [
    "DROP INDEX grants_by_code_hash",
    "CREATE UNIQUE INDEX grants_by_code_hash ON grants (code_hash) WHERE code_hash IS NOT NULL",
    "DROP INDEX grants_by_user_id",
    "CREATE INDEX grants_by_user_id ON grants (user_id) WHERE user_id IS NOT NULL",
];

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for statement in REPLACE_INDEXES {
            manager.get_connection().execute_unprepared(statement).await?;
        }
        Ok(())
    }
}
