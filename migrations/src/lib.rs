//! The schema, for SQLite and PostgreSQL. A released migration is never edited: add another.
//!
//! A migration also runs on the rows of an older backup when that is restored. It leaves an empty database empty, and
//! gives each table a primary key and only text, integer, boolean and UUID columns.

mod m0001_initial;
mod m0002_change_id;
mod m0003_event_bytes;
mod m0004_unsaved_forms;
mod m0005_users;
mod m0006_second_factor;
mod m0007_identity_providers;
mod m0008_fapi;
mod m0009_secret_rotation;
mod m0010_pushed_requests;
mod m0011_refusals;
mod m0012_grant_indexes;

use sea_orm_migration::{
    MigrationTrait, MigratorTrait, SchemaManager,
    sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, DbErr, EntityName, EntityTrait},
    seaql_migrations,
};

/// The PostgreSQL advisory lock under which one replica at a time migrates: "jargate" in ASCII.
const MIGRATION_LOCK: i64 = 0x6a_6172_6761_7465;

struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![
            Box::new(m0001_initial::Migration),
            Box::new(m0002_change_id::Migration),
            Box::new(m0003_event_bytes::Migration),
            Box::new(m0004_unsaved_forms::Migration),
            Box::new(m0005_users::Migration),
            Box::new(m0006_second_factor::Migration),
            Box::new(m0007_identity_providers::Migration),
            Box::new(m0008_fapi::Migration),
            Box::new(m0010_pushed_requests::Migration),
            Box::new(m0009_secret_rotation::Migration),
            Box::new(m0011_refusals::Migration),
            Box::new(m0012_grant_indexes::Migration),
        ]
    }
}

/// How [`migrate`] left the schema.
#[derive(Debug, PartialEq, Eq)]
pub enum Schema {
    /// It is this version's.
    Current,
    /// A later version applied this migration, so nothing was touched.
    Newer(String),
}

/// The names of the migrations, oldest first.
pub fn names() -> Vec<String> {
    Migrator::migrations().iter().map(|migration| migration.name().to_owned()).collect()
}

/// Applies the pending migrations. On SQLite, `transaction` must hold the write lock.
pub async fn migrate(transaction: &DatabaseTransaction) -> Result<Schema, DbErr> {
    lock(transaction).await?;
    let known = names();
    if let Some(unknown) = applied(transaction).await?.into_iter().find(|name| !known.contains(name)) {
        return Ok(Schema::Newer(unknown));
    }
    apply(transaction, &known).await?;
    Ok(Schema::Current)
}

/// Keeps other processes from migrating until `transaction` ends, which may take as long as it needs.
pub async fn lock(transaction: &DatabaseTransaction) -> Result<(), DbErr> {
    if transaction.get_database_backend() == DbBackend::Postgres {
        transaction.execute_unprepared("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0").await?;
        transaction.execute_unprepared(&format!("SELECT pg_advisory_xact_lock({MIGRATION_LOCK})")).await?;
    }
    Ok(())
}

/// Applies those of `wanted`, a prefix of [`names`], that are pending. With none pending, it needs no right to write.
pub async fn apply(transaction: &DatabaseTransaction, wanted: &[String]) -> Result<(), DbErr> {
    let applied = applied(transaction).await?;
    let pending = wanted.iter().filter(|name| !applied.contains(name)).count();
    if pending == 0 {
        return Ok(());
    }
    if !applied.is_empty() {
        // Waits for an administrative change that a running replica is making, and holds back the next.
        transaction.execute_unprepared("UPDATE settings SET revision = revision + 1").await?;
    }
    Migrator::up(transaction, u32::try_from(pending).ok()).await
}

/// The names of the migrations that a database has had, which is none if it is new.
pub async fn applied(transaction: &DatabaseTransaction) -> Result<Vec<String>, DbErr> {
    let is_new = !SchemaManager::new(transaction).has_table(seaql_migrations::Entity.table_name()).await?;
    if is_new { Ok(Vec::new()) } else { recorded(transaction).await }
}

/// Like [`applied`], in one query, for a database that is not new.
pub async fn recorded(db: &impl ConnectionTrait) -> Result<Vec<String>, DbErr> {
    Ok(seaql_migrations::Entity::find().all(db).await?.into_iter().map(|row| row.version).collect())
}

/// Marks every migration as pending, in a database whose tables have been dropped.
pub async fn reset(transaction: &DatabaseTransaction) -> Result<(), DbErr> {
    seaql_migrations::Entity::delete_many().exec(transaction).await.map(drop)
}
