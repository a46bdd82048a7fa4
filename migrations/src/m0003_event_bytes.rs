//! The size of each type's events, beside their number.

use sea_orm_migration::{prelude::*, schema::*};

/// Puts the size of the events that are already stored into a shard of its own, which nothing changes afterwards.
const COUNT_STORED_EVENTS: &str = "
    INSERT INTO event_totals (event_type, shard, count, bytes)
    SELECT event_type, -1, 0, SUM(256
        + COALESCE(octet_length(client_id), 0) + COALESCE(octet_length(client_ip), 0)
        + COALESCE(octet_length(user_agent), 0) + COALESCE(octet_length(agent), 0)
        + COALESCE(octet_length(reason), 0) + COALESCE(octet_length(request_object), 0)
        + COALESCE(octet_length(details), 0)
    )
    FROM events GROUP BY event_type";

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        manager
            .alter_table(Table::alter().table("event_totals").add_column(big_integer("bytes").default(0)).take())
            .await?;
        manager.get_connection().execute_unprepared(COUNT_STORED_EVENTS).await.map(drop)
    }
}
