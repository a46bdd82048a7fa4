//! What a new database starts with.

use jargate_jose::Algorithm;
use jargate_oauth::{EncryptionSettings, Scope};
use jargate_store::{KeyState, Settings, Store};

use crate::{
    Result,
    key_store::{KeyStore, put_all},
    vault::Vault,
};

/// Stores the settings, the signing keys and the built-in scopes, unless another process was first.
pub(crate) async fn initialise(store: &Store, vault: &Vault, key_store: &KeyStore) -> Result<()> {
    let settings = Settings {
        revision: 0,
        master_key_check: vault.check().to_owned(),
        signing_algorithm: Algorithm::Rs256,
        encryption: EncryptionSettings::default(),
    };
    let keys = key_store.new_signing_keys(settings.signing_algorithm, &[KeyState::Current, KeyState::Next]).await?;
    let transaction = store.begin().await?;
    if transaction.initialise(&settings).await? {
        put_all(&transaction, keys).await?;
        for scope in built_in_scopes() {
            transaction.put_scope(&scope).await?;
        }
    }
    Ok(transaction.commit().await?)
}

fn built_in_scopes() -> [Scope; 3] {
    [
        (Scope::OPENID, "Know who you are", "Weten wie u bent"),
        (Scope::PROFILE, "See your name", "Uw naam zien"),
        (Scope::EMAIL, "See your email address", "Uw e-mailadres zien"),
    ]
    .map(|(id, english, dutch)| Scope {
        scope_id: id.to_owned(),
        descriptions: [("en", english), ("nl", dutch)].map(|(tag, text)| (tag.to_owned(), text.to_owned())).into(),
    })
}
