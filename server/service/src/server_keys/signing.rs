//! Rotating the keys that sign tokens.

use jargate_jose::Algorithm;

use jargate_store::{EventType, KeyPurpose, KeyState, Settings, StoredKey};
use serde_json::json;
use tracing::instrument;

use super::retire::retire_current_keys;
use crate::{
    Admin, Edit, Error, Result, Service,
    change::{Change, change_details},
    key_store::put_all,
};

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
        let fresh = self.key_store().new_signing_keys(edit.new, &[KeyState::Current, KeyState::Next]).await?;
        let change = self.begin_change(admin).await?;
        let before = change.settings.signing_algorithm;
        let algorithm = edit.apply(&before).map_err(|message| Error::conflict("algorithm", message))?;
        if before == algorithm {
            return Ok(());
        }
        retire_current_keys(&change, KeyPurpose::Signing, self.now()).await?;
        change.delete_server_key(&next_key(&change).await?.kid).await?;
        put_all(&change, fresh).await?;
        change.put_settings(&Settings { signing_algorithm: algorithm, ..change.settings.clone() }).await?;
        let details =
            change_details("Signing Keys", &json!({ "algorithm": before }), &json!({ "algorithm": algorithm }), &[]);
        change.commit(EventType::AdminSettingsUpdated, details).await
    }
}
