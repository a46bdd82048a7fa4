//! Reading, creating, changing and deleting providers.

use jargate_jose::JsonObject;
use jargate_oauth::IdentityProvider;
use jargate_store::StoredProvider;
use serde_json::Value;
use tracing::instrument;

use super::{
    context::{IdentityProviders, stored},
    save::ProviderDraft,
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
        let event = self.remove(&change, &stored(change.read(), id).await?.settings).await?;
        change.commit_event(event).await
    }

    async fn save(
        &self,
        change: Change<'_>,
        draft: ProviderDraft,
        before: Option<&StoredProvider>,
    ) -> Result<IdentityProvider> {
        let (provider, event) = self.put(&change, draft, before).await?;
        change.commit_event(event).await.map(|()| provider)
    }
}
