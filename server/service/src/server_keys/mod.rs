//! The server's own keys: making them, loading them and showing them.

mod encryption;
mod signing;

use jargate_jose::{Algorithm, DecryptionKey, PublicKey, ServerKeyType, SigningKey, generate_private_key};
use jargate_oauth::{Encryption, EncryptionSettings, MAX_TOKEN_LIFETIME};
use jargate_store::{EventType, KeyPurpose, KeyState, StoredKey, Transaction};
use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};
pub use signing::SIGNING_ALGORITHMS;

use crate::{Actor, Admin, Error, Result, Service, change::Change};

/// A previous key outlives every token that it signed, with room for replicas and clocks that lag.
const KEPT_AFTER_RETIREMENT: SignedDuration = MAX_TOKEN_LIFETIME.saturating_add(SignedDuration::from_hours(1));

/// The server's keys, ready for use.
pub(crate) struct KeyRing {
    pub(crate) current: SigningKey,
    /// The public halves of the next, current and previous signing keys.
    pub(crate) verifying: Vec<PublicKey>,
    pub(crate) encryption: Encryption,
    pub(crate) published: Vec<Value>,
}

/// The key settings, and the public half of each key.
#[derive(Clone, Debug)]
pub struct ServerKeys {
    pub signing_algorithm: Algorithm,
    pub encryption: EncryptionSettings,
    /// Next, current, then previous.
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

fn deleted_at(key: &StoredKey) -> Option<Timestamp> {
    key.retired_at.map(|retired_at| retired_at + KEPT_AFTER_RETIREMENT)
}

pub(crate) async fn put_all(transaction: &Transaction, keys: Vec<StoredKey>) -> Result<()> {
    for key in keys {
        transaction.put_server_key(key).await?;
    }
    Ok(())
}

impl Service {
    async fn new_key(&self, purpose: KeyPurpose, kind: ServerKeyType, state: KeyState) -> Result<StoredKey> {
        let generated = tokio::task::spawn_blocking(move || generate_private_key(kind)).await;
        let private_key = generated.map_err(Error::internal)?.map_err(Error::internal)?;
        let kid = public_half(purpose, &private_key)?.thumbprint().to_owned();
        let sealed_private_key = self.0.vault.seal(&label(purpose, &kid), &private_key)?;
        Ok(StoredKey { kid, purpose, state, sealed_private_key, created_at: self.now(), retired_at: None })
    }

    /// Turns the current keys into previous ones, and returns their ids.
    async fn retire_current_keys(&self, change: &Change<'_>, purpose: KeyPurpose) -> Result<Vec<String>> {
        let mut keys = change.read().server_keys().await?;
        keys.retain(|key| key.purpose == purpose && key.state == KeyState::Current);
        let kids = keys.iter().map(|key| key.kid.clone()).collect();
        let retire = |key| StoredKey { state: KeyState::Previous, retired_at: Some(self.now()), ..key };
        put_all(change, keys.into_iter().map(retire).collect()).await?;
        Ok(kids)
    }

    pub(crate) async fn load_key_ring(&self, settings: EncryptionSettings) -> Result<KeyRing> {
        let (mut current, mut verifying, mut published) = (None, Vec::new(), Vec::new());
        let mut encryption = Encryption { settings, keys: Vec::new() };
        let mut stored_keys = self.read().server_keys().await?;
        // Some clients take the first key of a set, so the ones in use lead.
        stored_keys.sort_by_key(|key| (key.purpose != KeyPurpose::Signing, key.state != KeyState::Current));
        for stored in stored_keys {
            let private_key = self.0.vault.unseal(&label(stored.purpose, &stored.kid), &stored.sealed_private_key)?;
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

    /// The key settings and the keys.
    pub async fn server_keys(&self, _: &Actor) -> Result<ServerKeys> {
        let settings = self.settings().await?;
        let mut keys = Vec::new();
        for key in self.read().server_keys().await? {
            let private_key = self.0.vault.unseal(&label(key.purpose, &key.kid), &key.sealed_private_key)?;
            let (public, deleted_at) = (public_half(key.purpose, &private_key)?, deleted_at(&key));
            let StoredKey { kid, purpose, state, created_at, .. } = key;
            keys.push(ServerKey { kid, purpose, state, public, created_at, deleted_at });
        }
        keys.sort_by_key(|key| key.state);
        Ok(ServerKeys { signing_algorithm: settings.signing_algorithm, encryption: settings.encryption, keys })
    }

    /// Destroys a previous key before its time, as after a leak. What it signed no longer verifies.
    pub async fn delete_previous_key(&self, admin: Admin<'_>, kid: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let keys = change.read().server_keys().await?;
        let key = keys.iter().find(|key| key.kid == kid).ok_or(Error::NotFound("key"))?;
        if key.state != KeyState::Previous {
            return Err(Error::conflict("kid", "Only a previous key can be deleted; rotate first"));
        }
        change.delete_server_key(kid).await?;
        change.commit(EventType::JwtKeyDeleted, json!({ "purpose": key.purpose.to_string(), "kid": kid })).await
    }

    pub(crate) async fn delete_expired_keys(&self) -> Result<()> {
        let actor = Actor::local("housekeeping");
        for key in self.read().server_keys().await? {
            if deleted_at(&key).is_some_and(|time| time <= self.now()) {
                match self.delete_previous_key(Admin(&actor), &key.kid).await {
                    // Another replica was first.
                    Ok(()) | Err(Error::NotFound(_)) => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(())
    }
}
