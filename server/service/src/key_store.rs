//! The server's own key pairs: generating them, and decrypting the stored ones.

use std::sync::Arc;

use jargate_jose::{Algorithm, DecryptionKey, PublicKey, ServerKeyType, SigningKey, generate_private_key};
use jargate_oauth::{Client, Encryption, SigningAlgorithm};
use jargate_store::{KeyPurpose, KeyState, Settings, Store, StoredKey, Transaction};
use serde_json::Value;
use strum::VariantArray;
use tokio::task::spawn_blocking;
use zeroize::Zeroizing;

use crate::{Clock, Error, Result, vault::Vault};

/// Two of the algorithms that the server can sign tokens with. [`SigningAlgorithm`] has all of them.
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

    fn private_key(&self, key: &StoredKey) -> Result<Zeroizing<Vec<u8>>> {
        self.vault.unseal(&label(key.purpose, &key.kid), &key.sealed_private_key)
    }

    pub(crate) fn public_key(&self, key: &StoredKey) -> Result<PublicKey> {
        public_half(key.purpose, key.algorithm, &self.private_key(key)?)
    }

    /// RSA keys take a while, so all are generated at the same time.
    async fn new_keys(
        &self,
        purpose: KeyPurpose,
        wanted: Vec<(ServerKeyType, Option<Algorithm>, KeyState)>,
    ) -> Result<Vec<StoredKey>> {
        let start = |&(kind, ..): &(ServerKeyType, _, _)| spawn_blocking(move || generate_private_key(kind));
        let (tasks, mut keys) = (wanted.iter().map(start).collect::<Vec<_>>(), Vec::new());
        for (task, (_, algorithm, state)) in tasks.into_iter().zip(wanted) {
            let private_key = task.await.map_err(Error::internal)?.map_err(Error::internal)?;
            let kid = public_half(purpose, algorithm, &private_key)?.thumbprint().to_owned();
            let sealed_private_key = self.vault.seal(&label(purpose, &kid), &private_key)?;
            keys.push(StoredKey {
                kid,
                purpose,
                state,
                sealed_private_key,
                created_at: self.clock.now(),
                retired_at: None,
                algorithm,
            });
        }
        Ok(keys)
    }

    /// A key in each of `states` for each algorithm, except where `existing` has one.
    pub(crate) async fn new_signing_keys(&self, states: &[KeyState], existing: &[StoredKey]) -> Result<Vec<StoredKey>> {
        let mut wanted = Vec::new();
        for algorithm in signing_algorithms() {
            let kind = if algorithm.curve().is_some() { ServerKeyType::Ec } else { ServerKeyType::Rsa };
            let missing = states.iter().filter(|state| !has_key(existing, Some(algorithm), **state));
            wanted.extend(missing.map(|state| (kind, Some(algorithm), *state)));
        }
        self.new_keys(KeyPurpose::Signing, wanted).await
    }

    pub(crate) async fn new_encryption_keys(&self) -> Result<Vec<StoredKey>> {
        let wanted = [ServerKeyType::Rsa, ServerKeyType::Ec].map(|kind| (kind, None, KeyState::Current));
        self.new_keys(KeyPurpose::Encryption, wanted.into()).await
    }

    pub(crate) async fn load_key_ring(&self, settings: &Settings) -> Result<KeyRing> {
        let Settings { signing_algorithm, encryption: settings, .. } = *settings;
        let (mut current, mut verifying, mut published) = (Vec::new(), Vec::new(), Vec::new());
        let mut encryption = Encryption { settings, keys: Vec::new() };
        let mut stored_keys = self.store.read().server_keys().await?;
        // Some clients take the first key of a set, so the ones in use lead, with the server's algorithm first.
        stored_keys.sort_by_key(|key| {
            (
                key.purpose != KeyPurpose::Signing,
                key.state != KeyState::Current,
                key.algorithm != Some(signing_algorithm),
            )
        });
        for stored in stored_keys {
            let private_key = self.private_key(&stored)?;
            let is_current = stored.state == KeyState::Current;
            match stored.purpose {
                KeyPurpose::Signing => {
                    let key = SigningKey::for_algorithm(&private_key, stored.algorithm).map_err(Error::internal)?;
                    published.push(key.published_jwk());
                    verifying.push(key.public().clone());
                    current.extend(is_current.then_some(key));
                }
                KeyPurpose::Encryption if settings.enabled => {
                    let key = DecryptionKey::from_pkcs8(&private_key).map_err(Error::internal)?;
                    published.extend(is_current.then(|| key.published_jwk()));
                    encryption.keys.push(key);
                }
                KeyPurpose::Encryption => {}
            }
        }
        let is_complete = signing_algorithms().iter().all(|it| current.iter().any(|key| key.algorithm() == *it));
        let mut keys = current.into_iter();
        let current =
            keys.next().filter(|_| is_complete).ok_or_else(|| Error::internal("a current signing key is missing"))?;
        Ok(KeyRing { current, others: keys.collect(), verifying, encryption, published })
    }
}

/// The server's keys, ready for use.
pub(crate) struct KeyRing {
    /// The current key of the server's algorithm.
    pub(crate) current: SigningKey,
    /// The current key of every other algorithm.
    others: Vec<SigningKey>,
    /// The public halves of the next, current and previous signing keys.
    pub(crate) verifying: Vec<PublicKey>,
    pub(crate) encryption: Encryption,
    pub(crate) published: Vec<Value>,
}

impl KeyRing {
    /// The current key of the algorithm that `client` gets.
    pub(crate) fn current_for(&self, client: &Client) -> &SigningKey {
        let algorithm = client.token_algorithm(self.current.algorithm());
        self.others.iter().find(|key| key.algorithm() == algorithm).unwrap_or(&self.current)
    }
}

/// The algorithms that the server has signing keys for.
pub(crate) fn signing_algorithms() -> Vec<Algorithm> {
    SigningAlgorithm::VARIANTS.iter().copied().map(Algorithm::from).collect()
}

pub(crate) fn has_key(keys: &[StoredKey], algorithm: Option<Algorithm>, state: KeyState) -> bool {
    keys.iter().any(|key| key.algorithm == algorithm && key.state == state)
}

fn label(purpose: KeyPurpose, kid: &str) -> String {
    format!("{purpose} {kid}")
}

fn public_half(purpose: KeyPurpose, algorithm: Option<Algorithm>, private_key: &[u8]) -> Result<PublicKey> {
    let public = match purpose {
        KeyPurpose::Signing => SigningKey::for_algorithm(private_key, algorithm).map(|key| key.public().clone()),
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
