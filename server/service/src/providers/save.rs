//! Validating and storing a provider inside a change that the caller commits.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, IdentityProvider, SecretState, ValidProvider, merge_patch, text};
use jargate_store::{Event, EventType, StoredProvider};
use serde_json::{Value, json};

use super::context::IdentityProviders;
use crate::{
    Error, Result,
    change::Change,
    difference::change_details,
    relying_party::{seal_secret, unseal_secret},
    secret,
};

const CLIENTS_NAMED: u64 = 5;

/// A provider as it is to be saved. Without a `secret`, the stored one stays.
#[derive(Clone, Default)]
pub struct ProviderDraft {
    pub settings: IdentityProvider,
    pub secret: Option<String>,
}

impl ProviderDraft {
    /// Reads the body of a POST to the JSON API.
    pub fn from_json(body: JsonObject) -> Result<Self, FieldErrors> {
        Self::patched(&IdentityProvider::default(), body)
    }

    pub(crate) fn patched(settings: &IdentityProvider, mut patch: JsonObject) -> Result<Self, FieldErrors> {
        // Read-only, and ignored so that what was read can be sent back.
        patch.remove("redirect_uri");
        // A client's scopes are a list, so people write these as one too.
        if let Some(scopes) = patch.get_mut("scopes")
            && let Ok(list) = serde_json::from_value::<Vec<String>>(scopes.clone())
        {
            *scopes = list.join(" ").into();
        }
        let secret = match patch.remove("client_secret") {
            None | Some(Value::Null) => None,
            Some(Value::String(secret)) => Some(secret),
            Some(_) => return Err(FieldErrors::of("client_secret", "Expected a string")),
        };
        Ok(Self { settings: merge_patch(settings, patch)?, secret })
    }
}

impl IdentityProviders<'_> {
    /// Stores `draft`, in place of `before` if there is one. Returns it as stored, and the event of the change.
    pub(crate) async fn put(
        &self,
        change: &Change<'_>,
        draft: ProviderDraft,
        before: Option<&StoredProvider>,
    ) -> Result<(IdentityProvider, Event)> {
        let provider = self.validate(&draft, before)?;
        if before.is_none() && change.read().identity_provider(&provider.id).await?.is_some() {
            return Err(Error::conflict("id", "There is already an identity provider with this id"));
        }
        let sealed_secret = self.sealed_secret(&provider, draft.secret.as_deref(), before)?;
        let secrets =
            (sealed_secret.as_ref() != before.and_then(|it| it.sealed_secret.as_ref())).then_some("client_secret");

        change.put_identity_provider(&provider, sealed_secret, change.settings.revision).await?;
        // Under another issuer the users are other people.
        if before.is_some_and(|before| !provider.enabled || !provider.has_issuer(&before.settings.issuer_uri)) {
            change.end_provider_sign_ins(&provider.id).await?;
        }
        let (kind, before) = match before {
            Some(before) => (EventType::AdminIdentityProviderUpdated, json!(before.settings)),
            None => (EventType::AdminIdentityProviderCreated, Value::Null),
        };
        let details = change_details(&provider.name, &before, &json!(*provider), secrets.as_slice());
        Ok((IdentityProvider::clone(&provider), change.event(kind, details)))
    }

    /// Deletes a provider that no client lists. Returns the event of the change.
    pub(crate) async fn remove(&self, change: &Change<'_>, provider: &IdentityProvider) -> Result<Event> {
        let clients = change.read().clients_with_identity_provider(&provider.id, CLIENTS_NAMED).await?;
        if !clients.is_empty() {
            let message =
                format!("Remove the provider from the clients that list it first, such as {}", text::list(clients));
            return Err(Error::conflict("id", message));
        }
        change.delete_identity_provider(&provider.id).await?;
        let details = change_details(&provider.name, &json!(provider), &Value::Null, &[]);
        Ok(change.event(EventType::AdminIdentityProviderDeleted, details))
    }

    fn validate(&self, draft: &ProviderDraft, before: Option<&StoredProvider>) -> Result<ValidProvider> {
        let secret = match (&draft.secret, before.and_then(|before| before.sealed_secret.as_ref())) {
            (Some(secret), _) => SecretState::New(secret),
            (None, Some(_)) => SecretState::Stored,
            (None, None) => SecretState::None,
        };
        let validated = draft.settings.clone().validate(secret);
        let mut errors = validated.as_ref().err().cloned().unwrap_or_default();
        if before.is_some_and(|before| before.settings.id != draft.settings.id.trim()) {
            errors.add("id", "A provider's id cannot be changed");
        }
        errors.check("issuer_uri", self.http.check(&draft.settings.issuer_uri));
        Ok(errors.or(validated)??)
    }

    /// The secret to store. One that is given again keeps its ciphertext, so that it does not count as a change.
    fn sealed_secret(
        &self,
        provider: &IdentityProvider,
        new: Option<&str>,
        before: Option<&StoredProvider>,
    ) -> Result<Option<String>> {
        // A secret that the method does not use would come back to life with a later change of method.
        if !provider.client_authentication_method.uses_secret() {
            return Ok(None);
        }
        let old = before.and_then(|before| unseal_secret(self.vault, before).ok().flatten());
        match new.map(str::trim).filter(|new| old.as_ref().is_none_or(|old| !secret::same(old, new))) {
            Some(new) => seal_secret(self.vault, &provider.id, new).map(Some),
            None => Ok(before.and_then(|before| before.sealed_secret.clone())),
        }
    }
}
