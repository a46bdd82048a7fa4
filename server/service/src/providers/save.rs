//! Validating and storing a provider inside a change that the caller commits.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, IdentityProvider, SecretState, ValidProvider, merge_patch, text};
use jargate_store::{EventType, StoredProvider};
use serde_json::{Value, json};

use super::context::IdentityProviders;
use crate::{
    Result,
    change::Change,
    difference::{FieldChange, change_details, field_changes},
    relying_party::{seal_secret, unseal_secret},
    secret,
};

pub(super) const CLIENTS_NAMED: usize = 5;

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

/// A provider that is ready to be stored.
pub(crate) struct PreparedProvider {
    pub(crate) provider: ValidProvider,
    sealed_secret: Option<String>,
    ends_sign_ins: bool,
}

impl PreparedProvider {
    pub(crate) async fn store(&self, change: &Change<'_>) -> Result<()> {
        change.put_identity_provider(&self.provider, self.sealed_secret.clone(), change.settings.revision).await?;
        if self.ends_sign_ins {
            change.end_provider_sign_ins(&self.provider.id).await?;
        }
        Ok(())
    }

    /// The type and details of the event that records it.
    pub(crate) fn event(&self, before: Option<&StoredProvider>) -> (EventType, Value) {
        let (kind, old) = match before {
            Some(before) => (EventType::AdminIdentityProviderUpdated, json!(before.settings)),
            None => (EventType::AdminIdentityProviderCreated, Value::Null),
        };
        (kind, change_details(&self.provider.name, &old, &json!(*self.provider), self.changed_secrets(before)))
    }

    /// How it differs from the stored provider, or else from the defaults.
    pub(crate) fn field_changes(&self, before: Option<&StoredProvider>) -> Vec<FieldChange> {
        let old = before.map_or_else(|| json!(IdentityProvider::default()), |before| json!(before.settings));
        field_changes(&old, &json!(*self.provider), self.changed_secrets(before))
    }

    fn changed_secrets(&self, before: Option<&StoredProvider>) -> &'static [&'static str] {
        let old = before.and_then(|before| before.sealed_secret.as_ref());
        if self.sealed_secret.as_ref() == old { &[] } else { &["client_secret"] }
    }
}

/// The details of the event that records a deletion.
pub(crate) fn deletion_details(provider: &IdentityProvider) -> Value {
    change_details(&provider.name, &json!(provider), &Value::Null, &[])
}

/// A provider can be deleted only if there are no `clients` that list it.
pub(crate) fn check_unused(clients: &[impl std::fmt::Display]) -> Result<(), String> {
    if clients.is_empty() {
        return Ok(());
    }
    let named = text::list(clients.iter().take(CLIENTS_NAMED));
    Err(format!("Remove the provider from the clients that list it first, such as {named}"))
}

impl IdentityProviders<'_> {
    /// Validates `draft` as a new provider, or as the replacement of `before`.
    pub(crate) fn prepare(&self, draft: &ProviderDraft, before: Option<&StoredProvider>) -> Result<PreparedProvider> {
        let provider = self.validate(draft, before)?;
        let sealed_secret = self.sealed_secret(&provider, draft.secret.as_deref(), before)?;
        // Under another issuer the users are other people.
        let ends_sign_ins =
            before.is_some_and(|before| !provider.enabled || !provider.has_issuer(&before.settings.issuer_uri));
        Ok(PreparedProvider { provider, sealed_secret, ends_sign_ins })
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
        // A secret that the method does not use would become valid again with a later change of method.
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
