//! The server's own key pairs: generating them, and decrypting the stored ones.

use std::sync::Arc;

use jargate_jose::{Algorithm, DecryptionKey, PublicKey, ServerKeyType, SigningKey, generate_private_key};
use jargate_oauth::{Encryption, EncryptionSettings, text};
use jargate_store::{KeyPurpose, KeyState, Store, StoredKey, Transaction};
use serde_json::Value;

use crate::{Clock, Error, Result, vault::Vault};

/// What the server can sign tokens with.
pub const SIGNING_ALGORITHMS: [Algorithm; 2] = [Algorithm::Rs256, Algorithm::Es256];

/// Generates and loads key pairs. Their private halves are stored encrypted with the master key.
pub(crate) struct KeyStore {
    store: Store,
    vault: Arc<Vault>,
    clock: Arc<dyn Clock>,
}

impl KeyStore {
    pub(crate) fn new(store: Store, vault: Arc<Vault>, clock: Arc<dyn Clock>) -> Self {
        Self { store, vault, clock }
    }

    pub(crate) fn public_key(&self, key: &StoredKey) -> Result<PublicKey> {
        public_half(key.purpose, &self.vault.unseal(&label(key.purpose, &key.kid), &key.sealed_private_key)?)
    }

    async fn new_key(&self, purpose: KeyPurpose, kind: ServerKeyType, state: KeyState) -> Result<StoredKey> {
        let generated = tokio::task::spawn_blocking(move || generate_private_key(kind)).await;
        let private_key = generated.map_err(Error::internal)?.map_err(Error::internal)?;
        let kid = public_half(purpose, &private_key)?.thumbprint().to_owned();
        let sealed_private_key = self.vault.seal(&label(purpose, &kid), &private_key)?;
        Ok(StoredKey {
            kid,
            purpose,
            state,
            sealed_private_key,
            created_at: self.clock.now(),
            retired_at: None,
            algorithm: None,
        })
    }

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

    pub(crate) async fn new_encryption_keys(&self) -> Result<Vec<StoredKey>> {
        let new = |kind| self.new_key(KeyPurpose::Encryption, kind, KeyState::Current);
        Ok(vec![new(ServerKeyType::Rsa).await?, new(ServerKeyType::Ec).await?])
    }

    pub(crate) async fn load_key_ring(&self, settings: EncryptionSettings) -> Result<KeyRing> {
        let (mut current, mut verifying, mut published) = (None, Vec::new(), Vec::new());
        let mut encryption = Encryption { settings, keys: Vec::new() };
        let mut stored_keys = self.store.read().server_keys().await?;
        // Some clients take the first key of a set, so the ones in use lead.
        stored_keys.sort_by_key(|key| (key.purpose != KeyPurpose::Signing, key.state != KeyState::Current));
        for stored in stored_keys {
            let private_key = self.vault.unseal(&label(stored.purpose, &stored.kid), &stored.sealed_private_key)?;
            let is_current = stored.state == KeyState::Current;
            match stored.purpose {
                KeyPurpose::Signing => {
                    let key = SigningKey::from_pkcs8(&private_key).map_err(Error::internal)?;
                    published.push(key.published_jwk());
                    verifying.push(key.public().clone());
                    current = current.or(is_current.then_some(key));
                }
                KeyPurpose::Encryption if settings.enabled => {
                    let key = DecryptionKey::from_pkcs8(&private_key).map_err(Error::internal)?;
                    published.extend(is_current.then(|| key.published_jwk()));
                    encryption.keys.push(key);
                }
                KeyPurpose::Encryption => {}
            }
        }
        let current = current.ok_or_else(|| Error::internal("there is no current signing key"))?;
        Ok(KeyRing { current, verifying, encryption, published })
    }
}

/// The server's keys, ready for use.
pub(crate) struct KeyRing {
    pub(crate) current: SigningKey,
    /// The public halves of the next, current and previous signing keys.
    pub(crate) verifying: Vec<PublicKey>,
    pub(crate) encryption: Encryption,
    pub(crate) published: Vec<Value>,
}

impl KeyRing {
    /// The algorithms of the signing keys.
    pub(crate) fn algorithms(&self) -> Vec<Algorithm> {
        SIGNING_ALGORITHMS
            .into_iter()
            .filter(|algorithm| self.verifying.iter().any(|key| key.fits(*algorithm)))
            .collect()
    }
}

fn label(purpose: KeyPurpose, kid: &str) -> String {
    format!("{purpose} {kid}")
}

fn public_half(purpose: KeyPurpose, private_key: &[u8]) -> Result<PublicKey> {
    let public = match purpose {
        KeyPurpose::Signing => SigningKey::from_pkcs8(private_key).map(|key| key.public().clone()),
        KeyPurpose::Encryption => DecryptionKey::from_pkcs8(private_key).map(|key| key.public().clone()),
    };
    public.map_err(Error::internal)
}

pub(crate) async fn put_all(transaction: &Transaction, keys: Vec<StoredKey>) -> Result<()> {
    for key in keys {
        transaction.put_server_key(key).await?;
    }
    Ok(())
}
