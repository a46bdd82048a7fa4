//! Token Encryption: the settings and keys for encrypted request objects.

use jargate_jose::JsonObject;
use jargate_oauth::{EncryptionSettings, merge_patch, text};
use jargate_store::{EventType, KeyPurpose, Queries, Settings};
use serde_json::json;
use tracing::instrument;

use super::retire::retire_current_keys;
use crate::{Actor, Admin, Error, Result, Service, change::change_details, key_store::put_all};

const CLIENTS_NAMED: usize = 5;

async fn has_keys(queries: Queries<'_>) -> Result<bool> {
    Ok(queries.server_keys().await?.iter().any(|key| key.purpose == KeyPurpose::Encryption))
}

/// Nothing may require encryption while it is off, as no request could then pass.
async fn check(settings: EncryptionSettings, queries: Queries<'_>) -> Result<()> {
    if settings.enabled {
        return Ok(());
    }
    if settings.required {
        return Err(Error::invalid("required", "Encryption cannot be required while it is off"));
    }
    let clients = queries.clients_requiring_encryption().await?;
    if clients.is_empty() {
        return Ok(());
    }
    let named = text::list(clients.iter().take(CLIENTS_NAMED));
    Err(Error::invalid(
        "enabled",
        format!("Turning this off would lock out the clients that require it, such as {named}"),
    ))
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
        let needs_keys =
            merge_patch(&EncryptionSettings::default(), patch.clone())?.enabled && !has_keys(self.read()).await?;
        let fresh = if needs_keys { self.key_store().new_encryption_keys().await? } else { Vec::new() };

        let change = self.begin_change(admin).await?;
        let before = change.settings.encryption;
        let after = merge_patch(&before, patch)?;
        check(after, change.read()).await?;
        if !has_keys(change.read()).await? {
            put_all(&change, fresh).await?;
        }
        change.put_settings(&Settings { encryption: after, ..change.settings.clone() }).await?;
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
