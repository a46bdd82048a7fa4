//! The first schema. Times are milliseconds since the epoch, and documents are JSON in text columns, so that both
//! databases store the same values.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in [system(), clients(), accounts(), grants(), activity()].concat() {
            manager.create_table(table).await?;
        }
        for index in indexes() {
            manager.create_index(index).await?;
        }
        Ok(())
    }
}

fn system() -> Vec<TableCreateStatement> {
    let settings = [
        integer("id"),
        big_integer("revision"),
        text("master_key_check"),
        text("signing_algorithm"),
        boolean("encryption_enabled"),
        boolean("encryption_required"),
    ];
    let server_keys = [
        text("kid"),
        text("purpose"),
        text("state"),
        text("sealed_private_key"),
        big_integer("created_at"),
        big_integer_null("retired_at"),
    ];
    vec![
        table("settings", &["id"], settings),
        table("server_keys", &["kid"], server_keys),
        table("scopes", &["scope_id"], [text("scope_id"), text("descriptions")]),
    ]
}

fn clients() -> Vec<TableCreateStatement> {
    let clients = [
        text("client_id"),
        text("name"),
        text("jar_state"),
        text("settings"),
        text_null("secret_hash"),
        big_integer("revision"),
        big_integer("created_at"),
        big_integer("updated_at"),
    ];
    let test_keys = [text("client_id"), text("thumbprint"), text("jwk"), big_integer("expires_at")];
    let jwks_fetches = [
        text("client_id"),
        text("uri"),
        big_integer("fetched_at"),
        text_null("error"),
        text_null("keys"),
        text("skipped"),
    ];
    vec![
        table("clients", &["client_id"], clients),
        table("client_scopes", &["client_id", "scope_id"], [text("client_id"), text("scope_id")])
            .foreign_key(&mut owned_by_client())
            .foreign_key(ForeignKey::create().from_col("scope_id").to("scopes", "scope_id"))
            .take(),
        table("test_keys", &["client_id", "thumbprint"], test_keys).foreign_key(&mut owned_by_client()).take(),
        table("jwks_fetches", &["client_id"], jwks_fetches).foreign_key(&mut owned_by_client()).take(),
    ]
}

fn accounts() -> Vec<TableCreateStatement> {
    let account =
        || [uuid("id"), text("name"), text_uniq("folded_name"), text("password_hash"), big_integer("created_at")];
    let session = || [text("token_hash"), uuid("account_id"), big_integer("started_at"), big_integer("expires_at")];
    let api_clients = [text("client_id"), text("name"), text("role"), text("secret_hash"), big_integer("created_at")];
    vec![
        table("users", &["id"], account()).col(text_null("email")).col(boolean("enabled")).take(),
        table("administrators", &["id"], account()).col(text("role")).take(),
        table("api_clients", &["client_id"], api_clients),
        table("user_sessions", &["token_hash"], session())
            .foreign_key(&mut owned_by("account_id", "users", "id"))
            .take(),
        table("console_sessions", &["token_hash"], session())
            .foreign_key(&mut owned_by("account_id", "administrators", "id"))
            .take(),
        table("setup_tokens", &["token_hash"], [text("token_hash"), big_integer("expires_at")]),
        table("sign_in_failures", &["key"], [text("key"), big_integer("count"), big_integer("expires_at")]),
    ]
}

fn grants() -> Vec<TableCreateStatement> {
    let consents = [uuid("user_id"), text("client_id"), text("scope"), big_integer("granted_at")];
    let grants = [
        uuid("id"),
        text("client_id"),
        uuid_null("user_id"),
        text("scope"),
        uuid_null("transaction_id"),
        big_integer_null("auth_time"),
        text_null("code_hash"),
        text_null("code_binding"),
        boolean("code_used"),
        big_integer("expires_at"),
    ];
    let tokens = [
        text("token_hash"),
        uuid("grant_id"),
        text("kind"),
        text("scope"),
        boolean("used"),
        big_integer("issued_at"),
        big_integer("expires_at"),
    ];
    let of_client_and_user = |mut table: TableCreateStatement| {
        table.foreign_key(&mut owned_by_client()).foreign_key(&mut owned_by("user_id", "users", "id")).take()
    };
    vec![
        of_client_and_user(table("consents", &["user_id", "client_id"], consents)),
        of_client_and_user(table("grants", &["id"], grants)),
        table("tokens", &["token_hash"], tokens).foreign_key(&mut owned_by("grant_id", "grants", "id")).take(),
        table("spent_ids", &["id_hash"], [text("id_hash"), big_integer("expires_at")]),
    ]
}

/// These have no foreign keys: events outlive what they are about, and counters are written after the fact.
fn activity() -> Vec<TableCreateStatement> {
    let events = [
        uuid("id"),
        text("event_type"),
        big_integer("occurred"),
        text_null("client_id"),
        uuid_null("user_id"),
        uuid_null("transaction_id"),
        text_null("client_ip"),
        text_null("user_agent"),
        text_null("agent"),
        text_null("reason"),
        text_null("request_object"),
        text_null("details"),
    ];
    let traffic =
        [text("client_id"), big_integer("day"), big_integer("signed"), big_integer("plain"), big_integer("refused")];
    vec![
        table("events", &["id"], events),
        table("event_totals", &["event_type", "shard"], [text("event_type"), integer("shard"), big_integer("count")]),
        table("client_traffic", &["client_id", "day"], traffic),
        table(
            "key_uses",
            &["client_id", "thumbprint"],
            [text("client_id"), text("thumbprint"), big_integer("used_at")],
        ),
    ]
}

fn indexes() -> Vec<IndexCreateStatement> {
    let where_present = |table, columns: &[&'static str; 2]| {
        index(table, columns).and_where(Expr::col(columns[0]).is_not_null()).to_owned()
    };
    vec![
        index("client_scopes", &["scope_id"]),
        index("user_sessions", &["account_id"]),
        index("user_sessions", &["expires_at"]),
        index("consents", &["client_id"]),
        index("grants", &["code_hash"]).unique().to_owned(),
        index("grants", &["client_id"]),
        index("grants", &["user_id"]),
        index("grants", &["expires_at"]),
        index("tokens", &["grant_id"]),
        index("tokens", &["expires_at"]),
        index("spent_ids", &["expires_at"]),
        index("events", &["event_type", "id"]),
        where_present("events", &["client_id", "id"]),
        index("events", &["client_id", "event_type", "id"]),
        where_present("events", &["user_id", "id"]),
        where_present("events", &["transaction_id", "id"]),
    ]
}

fn table(
    name: &'static str,
    key: &[&'static str],
    columns: impl IntoIterator<Item = ColumnDef>,
) -> TableCreateStatement {
    let mut table = Table::create();
    for column in columns {
        table.col(column);
    }
    table.table(name).primary_key(&mut columns_of_index(key)).take()
}

fn index(table: &'static str, columns: &[&'static str]) -> IndexCreateStatement {
    columns_of_index(columns).name(format!("{table}_by_{}", columns.join("_"))).table(table).to_owned()
}

fn columns_of_index(columns: &[&'static str]) -> IndexCreateStatement {
    let mut index = Index::create();
    for column in columns {
        index.col(*column);
    }
    index
}

fn owned_by(column: &'static str, owner: &'static str, key: &'static str) -> ForeignKeyCreateStatement {
    ForeignKey::create().from_col(column).to(owner, key).on_delete(ForeignKeyAction::Cascade).take()
}

fn owned_by_client() -> ForeignKeyCreateStatement {
    owned_by("client_id", "clients", "client_id")
}
