//! Counters of each client's refusals by cause, the indexes that find events by reason, and their order.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

/// Partial, so that an accepted request adds nothing to them.
const NEW_INDEXES: [(&str, &str); 2] =
    [("reason, event_type", "WHERE reason IS NOT NULL"), ("client_id, reason, event_type", "WHERE reason IS NOT NULL")];
const EARLIER_INDEXES: [(&str, &str); 3] =
    [("event_type", ""), ("client_id", "WHERE client_id IS NOT NULL"), ("client_id, event_type", "")];

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut table = Table::create();
        table.table("client_refusals").col(text("client_id")).col(big_integer("day"));
        table.col(text("event_type")).col(text("reason")).col(text("cause")).col(big_integer("count"));
        table.col(big_integer("first_at")).col(big_integer("last_at")).col(uuid("last_event"));
        table.primary_key(Index::create().col("client_id").col("day").col("event_type").col("reason").col("cause"));
        manager.create_table(table.take()).await?;

        let (db, backend) = (manager.get_connection(), manager.get_database_backend());
        db.execute_unprepared(&count_stored_refusals(backend)).await?;
        let rebuilt = if backend == DbBackend::Postgres { &EARLIER_INDEXES[..] } else { &[] };
        for (columns, condition) in NEW_INDEXES.iter().chain(rebuilt) {
            db.execute_unprepared(&replace_index(backend, columns, condition)).await?;
        }
        Ok(())
    }
}

fn count_stored_refusals(backend: DbBackend) -> String {
    // PostgreSQL refuses to read JSON that has a NUL anywhere, and has no MAX of UUIDs.
    let (cause, last_event) = if backend == DbBackend::Postgres {
        (r#"substring(details FROM '"cause":"([a-z_]+)"')"#, "CAST(MAX(CAST(id AS TEXT)) AS UUID)")
    } else {
        ("json_extract(details, '$.cause')", "MAX(id)")
    };
    format!(
        "INSERT INTO client_refusals (client_id, day, event_type, reason, cause, count, first_at, last_at, last_event)
        SELECT client_id, occurred / 86400000, event_type, reason, COALESCE({cause}, reason),
            COUNT(*), MIN(occurred), MAX(occurred), {last_event}
        FROM events
        WHERE event_type IN ('AUTHZ_REQUEST_INVALID', 'TOKEN_REQUEST_INVALID') AND reason IS NOT NULL
            AND client_id IN (SELECT client_id FROM clients)
        GROUP BY 1, 2, 3, 4, 5"
    )
}

/// `NULLS FIRST` is SQLite's only order. On PostgreSQL the primary key does not have it, so a query in that order has
/// to use one of these indexes.
fn replace_index(backend: DbBackend, columns: &str, condition: &str) -> String {
    let order = if backend == DbBackend::Postgres { "NULLS FIRST" } else { "" };
    let name = format!("events_by_{}_id", columns.replace(", ", "_"));
    format!("DROP INDEX IF EXISTS {name}; CREATE INDEX {name} ON events ({columns}, id {order}) {condition}")
}
