//! The schema, for SQLite and PostgreSQL. A released migration is never edited: add another.

mod m0001_initial;

use sea_orm_migration::{
    MigrationTrait, MigratorTrait,
    sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, DbErr},
};

/// The PostgreSQL advisory lock under which one replica at a time migrates: "jargate" in ASCII.
const MIGRATION_LOCK: i64 = 0x6a_6172_6761_7465;

struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(m0001_initial::Migration)]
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
    if transaction.get_database_backend() == DbBackend::Postgres {
        transaction.execute_unprepared(&format!("SELECT pg_advisory_xact_lock({MIGRATION_LOCK})")).await?;
    }
    let known = names();
    let applied = Migrator::get_migration_models(transaction).await?;
    if let Some(unknown) = applied.into_iter().find(|migration| !known.contains(&migration.version)) {
        return Ok(Schema::Newer(unknown.version));
    }
    Migrator::up(transaction, None).await?;
    Ok(Schema::Current)
}
