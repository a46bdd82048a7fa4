//! Counters of the requirements that each client's calls do not meet, the profile of a client, the DPoP key of a token,
//! and the algorithm of a signing key.

use sea_orm_migration::{prelude::*, schema::*};

/// The requests that were counted before: none was pushed (2) or asked for a signed response (8), and the plain ones
/// were not signed (1). What else they lacked is not known.
const COUNT_EARLIER_REQUESTS: &str = "INSERT INTO client_calls (client_id, day, kind, unmet, count)
    SELECT client_id, day, 'authorization_request', 10, signed FROM client_traffic WHERE signed > 0
    UNION ALL SELECT client_id, day, 'authorization_request', 11, plain FROM client_traffic WHERE plain > 0";

/// The keys in use were all for the server's one algorithm.
const NAME_ALGORITHMS: &str = "UPDATE server_keys SET algorithm = (SELECT signing_algorithm FROM settings)
    WHERE purpose = 'signing' AND state <> 'previous'";

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut table = Table::create();
        table.table("client_calls").col(text("client_id")).col(big_integer("day")).col(text("kind"));
        table.col(big_integer("unmet")).col(big_integer("count"));
        table.primary_key(Index::create().col("client_id").col("day").col("kind").col("unmet"));
        manager.create_table(table.take()).await?;
        manager.get_connection().execute_unprepared(COUNT_EARLIER_REQUESTS).await?;
        let mut profile = text("security_profile");
        manager.alter_table(Table::alter().table("clients").add_column(profile.default("NONE")).take()).await?;
        manager.alter_table(Table::alter().table("tokens").add_column(text_null("dpop_jkt")).take()).await?;
        manager.alter_table(Table::alter().table("server_keys").add_column(text_null("algorithm")).take()).await?;
        manager.get_connection().execute_unprepared(NAME_ALGORITHMS).await.map(drop)
    }
}
