//! Rotating the keys that sign tokens.

use jargate_jose::Algorithm;
use jargate_oauth::{FieldErrors, text};
use jargate_store::{EventType, KeyPurpose, KeyState, Settings, StoredKey};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tracing::instrument;

use super::retire::retire_current_keys;
use crate::{
    Admin, Edit, Error, Result, Service,
    change::{Change, change_details},
    key_store::{SIGNING_ALGORITHMS, put_all},
};

/// How tokens are signed.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct SigningKeySettings {
    algorithm: Algorithm,
}

impl Default for SigningKeySettings {
    fn default() -> Self {
        Self { algorithm: Algorithm::Rs256 }
    }
}

impl SigningKeySettings {
    pub(crate) fn of(settings: &Settings) -> Self {
        Self { algorithm: settings.signing_algorithm }
    }

    pub(crate) fn validate(self) -> Result<Self, FieldErrors> {
        if SIGNING_ALGORITHMS.contains(&self.algorithm) {
            return Ok(self);
        }
        Err(FieldErrors::of("algorithm", format!("Choose one of {}", text::list(SIGNING_ALGORITHMS))))
    }
}

/// The keys for another algorithm, generated before the transaction so that other writers do not wait.
pub(crate) struct PreparedSigningKeys {
    algorithm: Algorithm,
    keys: Vec<StoredKey>,
}

impl PreparedSigningKeys {
    pub(crate) async fn new(service: &Service, SigningKeySettings { algorithm }: SigningKeySettings) -> Result<Self> {
        let keys = service.key_store().new_signing_keys(algorithm, &[KeyState::Current, KeyState::Next]).await?;
        Ok(Self { algorithm, keys })
    }

    pub(crate) async fn store(self, change: &mut Change<'_>, now: Timestamp) -> Result<()> {
        retire_current_keys(change, KeyPurpose::Signing, now).await?;
        change.delete_server_key(&next_key(change).await?.kid).await?;
        put_all(change, self.keys).await?;
        change.update_settings(|settings| settings.signing_algorithm = self.algorithm).await
    }
}

async fn next_key(change: &Change<'_>) -> Result<StoredKey> {
    let next = change.read().server_keys().await?.into_iter().find(|key| key.state == KeyState::Next);
    next.ok_or_else(|| Error::internal("there is no next signing key"))
}

impl Service {
    /// Starts signing with the next key, which clients have already seen. The current one stays published.
    #[instrument(level = "debug", skip_all)]
    pub async fn rotate_signing_keys(&self, admin: Admin<'_>) -> Result<()> {
        // Making an RSA key takes long enough that it should not hold up other writers.
        let algorithm = self.settings().await?.signing_algorithm;
        let fresh = self.key_store().new_signing_keys(algorithm, &[KeyState::Next]).await?;
        let change = self.begin_change(admin).await?;
        if change.settings.signing_algorithm != algorithm {
            return Err(Error::conflict("algorithm", "Someone has just changed the algorithm, which rotated the keys"));
        }
        let retired = retire_current_keys(&change, KeyPurpose::Signing, self.now()).await?;
        let promoted = StoredKey { state: KeyState::Current, ..next_key(&change).await? };
        let details =
            json!({ "purpose": KeyPurpose::Signing.to_string(), "current": [promoted.kid], "previous": retired });
        change.put_server_key(promoted).await?;
        put_all(&change, fresh).await?;
        change.commit(EventType::JwtKeysRotated, details).await
    }

    /// Signs with `algorithm` from now on, under new keys. The current key stays published.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_signing_algorithm(&self, admin: Admin<'_>, algorithm: Algorithm) -> Result<()> {
        self.edit_signing_algorithm(admin, Edit::overwrite(algorithm)).await
    }

    /// Like [`Service::set_signing_algorithm`], but a conflict with another change is reported under `algorithm`.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit_signing_algorithm(&self, admin: Admin<'_>, edit: Edit<Algorithm>) -> Result<()> {
        let prepared = PreparedSigningKeys::new(self, SigningKeySettings { algorithm: edit.new }.validate()?).await?;
        let mut change = self.begin_change(admin).await?;
        let before = change.settings.signing_algorithm;
        let algorithm = edit.apply(&before).map_err(|message| Error::conflict("algorithm", message))?;
        if before == algorithm {
            return Ok(());
        }
        prepared.store(&mut change, self.now()).await?;
        let details =
            change_details("Signing Keys", &json!({ "algorithm": before }), &json!({ "algorithm": algorithm }), &[]);
        change.commit(EventType::AdminSettingsUpdated, details).await
    }
}
