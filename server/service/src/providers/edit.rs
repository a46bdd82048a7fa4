//! Reading, creating, changing and deleting providers.

use jargate_jose::JsonObject;
use jargate_oauth::IdentityProvider;
use jargate_store::{EventType, StoredProvider};
use serde_json::Value;
use tracing::instrument;

use super::{
    context::{IdentityProviders, stored},
    save::{CLIENTS_NAMED, ProviderDraft, check_unused, deletion_details},
};
use crate::{Actor, Admin, Error, Result, change::Change};

/// A provider as it is saved.
#[derive(Clone, Debug)]
pub struct ProviderDetails {
    pub settings: IdentityProvider,
    pub has_secret: bool,
    /// What [`IdentityProviders::replace`] wants back.
    pub revision: i64,
}

impl IdentityProviders<'_> {
    /// All providers, by id.
    #[instrument(level = "debug", skip_all)]
    pub async fn list(&self, _: &Actor) -> Result<Vec<IdentityProvider>> {
        Ok(self.store.read().identity_providers().await?.into_iter().map(|stored| stored.settings).collect())
    }

    /// One provider.
    #[instrument(level = "debug", skip_all)]
    pub async fn get(&self, _: &Actor, id: &str) -> Result<ProviderDetails> {
        let StoredProvider { settings, sealed_secret, revision } = stored(self.store.read(), id).await?;
        Ok(ProviderDetails { settings, has_secret: sealed_secret.is_some(), revision })
    }

    /// Adds a provider, and returns it as stored. Errors are reported under the fields' JSON names.
    #[instrument(level = "debug", skip_all)]
    pub async fn create(&self, admin: Admin<'_>, draft: ProviderDraft) -> Result<IdentityProvider> {
        self.save(self.changes.begin(admin).await?, draft, None).await
    }

    /// Replaces a provider, unless it has been saved since `revision`: that is a conflict under `revision`.
    #[instrument(level = "debug", skip_all)]
    pub async fn replace(
        &self,
        admin: Admin<'_>,
        id: &str,
        revision: i64,
        draft: ProviderDraft,
    ) -> Result<IdentityProvider> {
        let change = self.changes.begin(admin).await?;
        let before = stored(change.read(), id).await?;
        if before.revision != revision {
            let message = "Someone else has changed this provider since you opened it";
            return Err(Error::conflict("revision", message));
        }
        self.save(change, draft, Some(&before)).await
    }

    /// Applies a JSON merge patch.
    #[instrument(level = "debug", skip_all)]
    pub async fn patch(&self, admin: Admin<'_>, id: &str, patch: JsonObject) -> Result<IdentityProvider> {
        let change = self.changes.begin(admin).await?;
        let before = stored(change.read(), id).await?;
        let removes_secret = patch.get("client_secret").is_some_and(Value::is_null);
        let draft = ProviderDraft::patched(&before.settings, patch)?;
        if removes_secret && draft.settings.client_authentication_method.uses_secret() {
            return Err(Error::invalid("client_secret", "The secret cannot be removed while the method uses one"));
        }
        self.save(change, draft, Some(&before)).await
    }

    /// Deletes a provider that no client lists, and ends the sessions and grants that came through it.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete(&self, admin: Admin<'_>, id: &str) -> Result<()> {
        let change = self.changes.begin(admin).await?;
        let provider = stored(change.read(), id).await?.settings;
        let clients = change.read().clients_with_identity_provider(id, CLIENTS_NAMED as u64).await?;
        check_unused(&clients).map_err(|message| Error::conflict("id", message))?;
        change.delete_identity_provider(id).await?;
        change.commit(EventType::AdminIdentityProviderDeleted, deletion_details(&provider)).await
    }

    async fn save(
        &self,
        change: Change<'_>,
        draft: ProviderDraft,
        before: Option<&StoredProvider>,
    ) -> Result<IdentityProvider> {
        let prepared = self.prepare(&draft, before)?;
        if before.is_none() && change.read().identity_provider(&prepared.provider.id).await?.is_some() {
            return Err(Error::conflict("id", "There is already an identity provider with this id"));
        }
        prepared.store(&change).await?;
        let (kind, details) = prepared.event(before);
        change.commit(kind, details).await.map(|()| IdentityProvider::clone(&prepared.provider))
    }
}
