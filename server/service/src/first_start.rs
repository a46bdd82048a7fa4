//! What a new database starts with, and what one from an earlier version lacks.

use jargate_jose::Algorithm;
use jargate_oauth::{EncryptionSettings, Scope};
use jargate_store::{KeyState, Settings, Store};

use crate::{
    Result,
    key_store::{KeyStore, has_key, put_all},
    vault::Vault,
};

const IN_USE: [KeyState; 2] = [KeyState::Current, KeyState::Next];

/// Stores the settings, the signing keys and the built-in scopes, unless another process was first.
pub(crate) async fn initialise(store: &Store, vault: &Vault, key_store: &KeyStore) -> Result<()> {
    let settings = Settings {
        revision: 0,
        master_key_check: vault.check().to_owned(),
        signing_algorithm: Algorithm::Rs256,
        encryption: EncryptionSettings::default(),
    };
    let keys = key_store.new_signing_keys(&IN_USE, &[]).await?;
    let transaction = store.begin().await?;
    if transaction.initialise(&settings).await? {
        put_all(&transaction, keys).await?;
        for scope in built_in_scopes() {
            transaction.put_scope(&scope).await?;
        }
    }
    Ok(transaction.commit().await?)
}

/// Format 1 had signing keys for one algorithm only. Of replicas that start together, the first adds the others.
pub(crate) async fn add_missing_signing_keys(store: &Store, key_store: &KeyStore) -> Result<()> {
    let mut keys = key_store.new_signing_keys(&IN_USE, &store.read().server_keys().await?).await?;
    if keys.is_empty() {
        return Ok(());
    }
    let transaction = store.begin().await?;
    transaction.next_revision().await?;
    let existing = transaction.read().server_keys().await?;
    keys.retain(|key| !has_key(&existing, key.algorithm, key.state));
    put_all(&transaction, keys).await?;
    Ok(transaction.commit().await?)
}

pub(crate) fn built_in_scopes() -> [Scope; 4] {
    [
        (Scope::OPENID, "Know who you are", "Weten wie u bent"),
        (Scope::PROFILE, "See your name", "Uw naam zien"),
        (Scope::EMAIL, "See your email address", "Uw e-mailadres zien"),
        (Scope::GROUPS, "See which groups you are in", "Zien in welke groepen u zit"),
    ]
    .map(|(id, english, dutch)| Scope {
        scope_id: id.to_owned(),
        descriptions: [("en", english), ("nl", dutch)].map(|(tag, text)| (tag.to_owned(), text.to_owned())).into(),
    })
}
