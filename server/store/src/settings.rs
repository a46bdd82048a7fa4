//! The one row of system settings, whose revision tells every process that the configuration changed.

use jargate_jose::Algorithm;
use jargate_oauth::EncryptionSettings;
use sea_orm::{EntityTrait, ExprTrait, sea_query::Expr};
use uuid::Uuid;

use crate::{
    Queries, StoreError, Transaction, column,
    entities::settings::{Column, Entity, Model},
    error::Result,
    schema,
};

const ONLY_ROW: i32 = 1;

/// What holds for the whole server.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Grows with each administrative change.
    pub revision: i64,
    /// A value that only the right master key reproduces.
    pub master_key_check: String,
    pub signing_algorithm: Algorithm,
    pub encryption: EncryptionSettings,
}

/// Identifies the state of the configuration. A database that is put back to an earlier state repeats its revisions,
/// but not these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConfigurationVersion {
    revision: i64,
    change_id: Option<Uuid>,
}

impl Queries<'_> {
    /// The settings, unless the database has never been used.
    pub async fn settings(&self) -> Result<Option<Settings>> {
        column::one(self.settings_row().await?)
    }

    /// The configuration's version, unless the database has never been used.
    pub async fn configuration_version(&self) -> Result<Option<ConfigurationVersion>> {
        let row = self.settings_row().await?;
        Ok(row.map(|Model { revision, change_id, .. }| ConfigurationVersion { revision, change_id }))
    }

    async fn settings_row(&self) -> Result<Option<Model>> {
        schema::check_current(&self.db).await?;
        Ok(Entity::find_by_id(ONLY_ROW).one(&self.db).await?)
    }
}

impl Transaction {
    /// Stores the first settings. Of several processes that start together, one gets `true`.
    pub async fn initialise(&self, settings: &Settings) -> Result<bool> {
        self.insert_new(Entity, settings.into()).await
    }

    /// Raises the revision. The row stays locked until the commit, so changes are made one after the other, and
    /// what a change reads after this call stays true.
    pub async fn next_revision(&self) -> Result<Settings> {
        let raise = Entity::update_many().col_expr(Column::Revision, Expr::col(Column::Revision).add(1));
        raise.col_expr(Column::ChangeId, Expr::value(Uuid::new_v4())).exec(&self.db).await?;
        // A migration takes the same lock, so the schema that this read checks stays until the commit.
        self.read().settings().await?.ok_or_else(|| StoreError::corrupt("the settings are missing"))
    }

    /// Stores settings that [`Transaction::next_revision`] gave.
    pub async fn put_settings(&self, settings: &Settings) -> Result<()> {
        self.put(Entity, settings.into()).await
    }
}

impl From<&Settings> for Model {
    fn from(settings: &Settings) -> Self {
        Self {
            id: ONLY_ROW,
            revision: settings.revision,
            master_key_check: settings.master_key_check.clone(),
            signing_algorithm: settings.signing_algorithm.to_string(),
            encryption_enabled: settings.encryption.enabled,
            encryption_required: settings.encryption.required,
            change_id: Some(Uuid::new_v4()),
        }
    }
}

impl TryFrom<Model> for Settings {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self {
            revision: row.revision,
            master_key_check: row.master_key_check,
            signing_algorithm: column::parse(&row.signing_algorithm)?,
            encryption: EncryptionSettings { enabled: row.encryption_enabled, required: row.encryption_required },
        })
    }
}
