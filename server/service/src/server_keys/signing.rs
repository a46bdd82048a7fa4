//! Rotating the keys that sign tokens.

use jargate_jose::{Algorithm, ServerKeyType};
use jargate_oauth::text;
use jargate_store::{EventType, KeyPurpose, KeyState, Settings, StoredKey};
use serde_json::json;

use super::put_all;
use crate::{
    Admin, Error, Result, Service,
    change::{Change, describe},
};

/// What the server can sign tokens with.
pub const SIGNING_ALGORITHMS: [Algorithm; 2] = [Algorithm::Rs256, Algorithm::Es256];

async fn next_key(change: &Change<'_>) -> Result<StoredKey> {
    let next = change.read().server_keys().await?.into_iter().find(|key| key.state == KeyState::Next);
    next.ok_or_else(|| Error::internal("there is no next signing key"))
}

impl Service {
    pub(crate) async fn new_signing_keys(&self, algorithm: Algorithm, states: &[KeyState]) -> Result<Vec<StoredKey>> {
        let kind = match algorithm {
            Algorithm::Rs256 => ServerKeyType::Rsa,
            Algorithm::Es256 => ServerKeyType::Ec,
            _ => return Err(Error::invalid("algorithm", format!("Choose one of {}", text::list(SIGNING_ALGORITHMS)))),
        };
        let mut keys = Vec::new();
        for state in states {
            keys.push(self.new_key(KeyPurpose::Signing, kind, *state).await?);
        }
        Ok(keys)
    }

    /// Starts signing with the next key, which clients have already seen. The current one stays published.
    pub async fn rotate_signing_keys(&self, admin: Admin<'_>) -> Result<()> {
        // Making an RSA key takes long enough that it should not hold up other writers.
        let algorithm = self.settings().await?.signing_algorithm;
        let fresh = self.new_signing_keys(algorithm, &[KeyState::Next]).await?;
        let change = self.begin_change(admin).await?;
        if change.settings.signing_algorithm != algorithm {
            return Err(Error::conflict("algorithm", "Someone has just changed the algorithm, which rotated the keys"));
        }
        let retired = self.retire_current_keys(&change, KeyPurpose::Signing).await?;
        let promoted = StoredKey { state: KeyState::Current, ..next_key(&change).await? };
        let details =
            json!({ "purpose": KeyPurpose::Signing.to_string(), "current": [promoted.kid], "previous": retired });
        change.put_server_key(promoted).await?;
        put_all(&change, fresh).await?;
        change.commit(EventType::JwtKeysRotated, details).await
    }

    /// Signs with `algorithm` from now on, under new keys. The current key stays published.
    pub async fn set_signing_algorithm(&self, admin: Admin<'_>, algorithm: Algorithm) -> Result<()> {
        let fresh = self.new_signing_keys(algorithm, &[KeyState::Current, KeyState::Next]).await?;
        let change = self.begin_change(admin).await?;
        let before = change.settings.signing_algorithm;
        if before == algorithm {
            return Ok(());
        }
        self.retire_current_keys(&change, KeyPurpose::Signing).await?;
        change.delete_server_key(&next_key(&change).await?.kid).await?;
        put_all(&change, fresh).await?;
        change.put_settings(&Settings { signing_algorithm: algorithm, ..change.settings.clone() }).await?;
        let details =
            describe("Signing Keys", &json!({ "algorithm": before }), &json!({ "algorithm": algorithm }), &[]);
        change.commit(EventType::AdminSettingsUpdated, details).await
    }
}
