//! Rotating the keys that sign tokens.

use jargate_jose::Algorithm;
use jargate_oauth::{FieldErrors, text};
use jargate_store::{EventType, KeyPurpose, KeyState, Settings, StoredKey};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tracing::instrument;

use super::retire::retire_current_keys;
use crate::{
    Admin, Edit, Error, Result, Service,
    change::{Change, change_details},
    key_store::{put_all, signing_algorithms},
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
        if signing_algorithms().contains(&self.algorithm) {
            return Ok(self);
        }
        Err(FieldErrors::of("algorithm", format!("Choose one of {}", text::list(signing_algorithms()))))
    }

    pub(crate) async fn store(self, change: &mut Change<'_>) -> Result<()> {
        change.update_settings(|settings| settings.signing_algorithm = self.algorithm).await
    }
}

impl Service {
    /// Starts signing with the next key of each algorithm, which clients have already seen. The current keys stay
    /// published.
    #[instrument(level = "debug", skip_all)]
    pub async fn rotate_signing_keys(&self, admin: Admin<'_>) -> Result<()> {
        // Making an RSA key takes long enough that it should not hold up other writers.
        let fresh = self.key_store().new_signing_keys(&[KeyState::Next], &[]).await?;
        let change = self.begin_change(admin).await?;
        let retired = retire_current_keys(&change, KeyPurpose::Signing, self.now()).await?;
        let next = change.read().server_keys().await?.into_iter().filter(|key| key.state == KeyState::Next);
        let promoted: Vec<_> = next.map(|key| StoredKey { state: KeyState::Current, ..key }).collect();
        let current: Vec<_> = promoted.iter().map(|key| &key.kid).collect();
        let details = json!({ "purpose": KeyPurpose::Signing.to_string(), "current": current, "previous": retired });
        put_all(&change, [promoted, fresh].concat()).await?;
        change.commit(EventType::JwtKeysRotated, details).await
    }

    /// Signs with `algorithm` from now on, for the clients that have none of their own. Its key is already published.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_signing_algorithm(&self, admin: Admin<'_>, algorithm: Algorithm) -> Result<()> {
        self.edit_signing_algorithm(admin, Edit::overwrite(algorithm)).await
    }

    /// Like [`Service::set_signing_algorithm`], but a conflict with another change is reported under `algorithm`.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit_signing_algorithm(&self, admin: Admin<'_>, edit: Edit<Algorithm>) -> Result<()> {
        let settings = SigningKeySettings { algorithm: edit.new }.validate()?;
        let mut change = self.begin_change(admin).await?;
        let before = change.settings.signing_algorithm;
        let algorithm = edit.apply(&before).map_err(|message| Error::conflict("algorithm", message))?;
        if before == algorithm {
            return Ok(());
        }
        settings.store(&mut change).await?;
        let details =
            change_details("Signing Keys", &json!({ "algorithm": before }), &json!({ "algorithm": algorithm }), &[]);
        change.commit(EventType::AdminSettingsUpdated, details).await
    }
}
