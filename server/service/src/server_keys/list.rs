//! Showing the server's keys.

use jargate_jose::{Algorithm, PublicKey};
use jargate_oauth::EncryptionSettings;
use jargate_store::{KeyPurpose, KeyState, StoredKey};
use jiff::Timestamp;
use tracing::instrument;

use super::retire::deleted_at;
use crate::{Actor, Result, Service};

/// The key settings, and the public half of each key.
#[derive(Clone, Debug)]
pub struct ServerKeys {
    pub signing_algorithm: Algorithm,
    pub encryption: EncryptionSettings,
    /// Next, current, then previous, each with the server's algorithm first.
    pub keys: Vec<ServerKey>,
}

/// One of the server's key pairs.
#[derive(Clone, Debug)]
pub struct ServerKey {
    pub kid: String,
    pub purpose: KeyPurpose,
    pub state: KeyState,
    pub public: PublicKey,
    pub created_at: Timestamp,
    /// When a previous key will be destroyed.
    pub deleted_at: Option<Timestamp>,
}

impl Service {
    /// The key settings and the keys.
    #[instrument(level = "debug", skip_all)]
    pub async fn server_keys(&self, _: &Actor) -> Result<ServerKeys> {
        let settings = self.settings().await?;
        let mut keys = Vec::new();
        for key in self.read().server_keys().await? {
            let (public, deleted_at) = (self.key_store().public_key(&key)?, deleted_at(&key));
            let StoredKey { kid, purpose, state, created_at, .. } = key;
            keys.push(ServerKey { kid, purpose, state, public, created_at, deleted_at });
        }
        keys.sort_by_key(|key| (key.state, !key.public.fits(settings.signing_algorithm)));
        Ok(ServerKeys { signing_algorithm: settings.signing_algorithm, encryption: settings.encryption, keys })
    }
}
