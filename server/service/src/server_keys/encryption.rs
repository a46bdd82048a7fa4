//! Token Encryption: the settings and keys for encrypted request objects.

use jargate_jose::JsonObject;
use jargate_oauth::{EncryptionSettings, FieldErrors, merge_patch, text};
use jargate_store::{EventType, KeyPurpose, Queries, StoredKey};
use serde_json::json;
use tracing::instrument;

use super::retire::retire_current_keys;
use crate::{
    Actor, Admin, Error, Result, Service,
    change::{Change, change_details},
    key_store::put_all,
};

const CLIENTS_NAMED: usize = 5;

async fn has_keys(queries: Queries<'_>) -> Result<bool> {
    Ok(queries.server_keys().await?.iter().any(|key| key.purpose == KeyPurpose::Encryption))
}

/// Nothing may require encryption while it is off, as no request could then pass.
pub(crate) fn check_encryption(
    settings: EncryptionSettings,
    requiring_clients: &[impl std::fmt::Display],
) -> Result<(), FieldErrors> {
    if settings.enabled {
        return Ok(());
    }
    if settings.required {
        return Err(FieldErrors::of("required", "Encryption cannot be required while it is off"));
    }
    if requiring_clients.is_empty() {
        return Ok(());
    }
    let named = text::list(requiring_clients.iter().take(CLIENTS_NAMED));
    Err(FieldErrors::of(
        "enabled",
        format!("Turning this off would lock out the clients that require it, such as {named}"),
    ))
}

/// The keys that enabling encryption needs, generated before the transaction so that other writers do not wait.
pub(crate) struct PreparedEncryption(Vec<StoredKey>);

impl PreparedEncryption {
    pub(crate) async fn new(service: &Service, enables: bool) -> Result<Self> {
        let needs_keys = enables && !has_keys(service.read()).await?;
        Ok(Self(if needs_keys { service.key_store().new_encryption_keys().await? } else { Vec::new() }))
    }

    pub(crate) async fn store(self, change: &mut Change<'_>, encryption: EncryptionSettings) -> Result<()> {
        if !has_keys(change.read()).await? {
            put_all(change, self.0).await?;
        }
        change.update_settings(|settings| settings.encryption = encryption).await
    }
}

impl Service {
    /// Whether encryption is enabled and required.
    #[instrument(level = "debug", skip_all)]
    pub async fn encryption_settings(&self, _: &Actor) -> Result<EncryptionSettings> {
        Ok(self.settings().await?.encryption)
    }

    /// Applies a JSON merge patch of `enabled` and `required`. The keys are made when they are first needed.
    #[instrument(level = "debug", skip_all)]
    pub async fn patch_encryption(&self, admin: Admin<'_>, patch: JsonObject) -> Result<()> {
        let enables = merge_patch(&EncryptionSettings::default(), patch.clone())?.enabled;
        let prepared = PreparedEncryption::new(self, enables).await?;

        let mut change = self.begin_change(admin).await?;
        let before = change.settings.encryption;
        let after = merge_patch(&before, patch)?;
        let requiring = if after.enabled { Vec::new() } else { change.read().clients_requiring_encryption().await? };
        check_encryption(after, &requiring)?;
        prepared.store(&mut change, after).await?;
        change
            .commit(
                EventType::AdminSettingsUpdated,
                change_details("Token Encryption", &json!(before), &json!(after), &[]),
            )
            .await
    }

    /// Publishes new encryption keys. The ones they replace still decrypt.
    #[instrument(level = "debug", skip_all)]
    pub async fn rotate_encryption_keys(&self, admin: Admin<'_>) -> Result<()> {
        let fresh = self.key_store().new_encryption_keys().await?;
        let change = self.begin_change(admin).await?;
        if !change.settings.encryption.enabled {
            return Err(Error::conflict("enabled", "Encryption is off, so there is nothing to rotate"));
        }
        let retired = retire_current_keys(&change, KeyPurpose::Encryption, self.now()).await?;
        let current: Vec<&str> = fresh.iter().map(|key| key.kid.as_str()).collect();
        let details = json!({ "purpose": KeyPurpose::Encryption.to_string(), "current": current, "previous": retired });
        put_all(&change, fresh).await?;
        change.commit(EventType::JwtKeysRotated, details).await
    }
}
