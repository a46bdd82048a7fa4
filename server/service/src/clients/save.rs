//! Validating and storing clients. The console, the API and configuration files all come through here.

use jargate_jose::{JsonObject, PublicKey};
use jargate_oauth::{
    AuthenticationMethod, Client, EncryptionSettings, FieldErrors, IdentityProvider, Scope, SecretState, Surroundings,
    ValidClient, merge_patch, text,
};
use jargate_store::{ClientKind, EventType, StoredClient};
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::{
    Result, Service,
    change::Change,
    difference::{FieldChange, change_details, field_changes},
};

/// A client as it is to be saved. Without a `secret`, the stored one stays.
#[derive(Clone, Default)]
pub struct ClientDraft {
    pub client: Client,
    pub secret: Option<String>,
}

impl ClientDraft {
    /// Reads the body of a POST to the JSON API.
    pub fn from_json(body: JsonObject) -> Result<Self, FieldErrors> {
        Self::patched(&Client::default(), body)
    }

    pub(super) fn patched(client: &Client, mut patch: JsonObject) -> Result<Self, FieldErrors> {
        // A JWK that is sent as JSON instead of as text is the same key.
        if let Some(key) = patch.get_mut("public_jwk").filter(|key| key.is_object() || key.is_array()) {
            *key = key.to_string().into();
        }
        let secret = match patch.remove("client_secret") {
            None | Some(Value::Null) => None,
            Some(Value::String(secret)) => Some(secret),
            Some(_) => return Err(FieldErrors::of("client_secret", "Expected a string")),
        };
        Ok(Self { client: merge_patch(client, patch)?, secret })
    }

    /// White space around a secret, such as the line end of the file that it came from, is not part of it.
    fn new_secret(&self) -> Option<&str> {
        self.secret.as_deref().map(str::trim)
    }
}

/// The rest of the configuration, as it will be when the client is stored.
pub(crate) struct ClientValidator<'a> {
    pub(crate) service: &'a Service,
    pub(crate) scopes: &'a [Scope],
    pub(crate) provider_ids: &'a [String],
    pub(crate) encryption: EncryptionSettings,
}

/// A client that is ready to be stored.
pub(crate) struct PreparedClient {
    pub(crate) client: ValidClient,
    secret_hash: Option<String>,
    ends_grants: bool,
    ends_overlap: bool,
}

impl ClientValidator<'_> {
    /// Validates `draft` as a new client, or as the replacement of `before`.
    pub(crate) fn prepare(
        &self,
        draft: &ClientDraft,
        before: Option<&StoredClient>,
    ) -> Result<PreparedClient, FieldErrors> {
        let old_hash = before.and_then(|before| before.secret_hash.clone());
        let secret = match (draft.new_secret(), &old_hash) {
            (Some(secret), _) => SecretState::New(secret),
            (None, Some(_)) => SecretState::Stored,
            (None, None) => SecretState::None,
        };
        let surroundings = Surroundings { scopes: self.scopes, encryption_enabled: self.encryption.enabled, secret };
        let validated = draft.client.clone().validate(surroundings);

        let mut errors = validated.as_ref().err().cloned().unwrap_or_default();
        if before.is_some_and(|before| before.client.client_id != draft.client.client_id.trim()) {
            errors.add("client_id", "A client's id cannot be changed");
        }
        if let Some(uri) = draft.client.jwks_uri.as_deref().filter(|uri| !uri.trim().is_empty()) {
            errors.check("jwks_uri", self.service.jwks().check_uri(uri));
        }
        self.check_providers(&draft.client, &mut errors);
        let client = errors.or(validated)??;

        let new_hash = draft.new_secret().and_then(|it| self.hash_if_new(&client.client_id, it, old_hash.as_deref()));
        // A secret that the method does not use would become valid again with a later change of method.
        let uses_secret = client.client_authentication_method == AuthenticationMethod::ClientSecretBasic;
        // Also on enabling: a request that raced the disabling may have left a grant, which must not become valid.
        let ends_grants = before.is_some_and(|before| !before.client.enabled || !client.enabled);
        let ends_overlap = before.is_some() && (new_hash.is_some() || !uses_secret);
        Ok(PreparedClient {
            client,
            secret_hash: new_hash.or(old_hash).filter(|_| uses_secret),
            ends_grants,
            ends_overlap,
        })
    }

    fn hash_if_new(&self, client_id: &str, secret: &str, old_hash: Option<&str>) -> Option<String> {
        let vault = self.service.vault();
        let is_current = old_hash.is_some_and(|hash| vault.is_client_secret(hash, client_id, secret).unwrap_or(false));
        (!is_current).then(|| vault.hash_client_secret(client_id, secret))
    }

    fn check_providers(&self, client: &Client, errors: &mut FieldErrors) {
        let known = || std::iter::once(IdentityProvider::LOCAL_ID).chain(self.provider_ids.iter().map(String::as_str));
        let additional = client.additional_identity_provider_ids.iter().filter(|id| !id.trim().is_empty());
        let additional = additional.map(|id| ("additional_identity_provider_ids", id));
        for (field, id) in std::iter::once(("identity_provider_id", &client.identity_provider_id)).chain(additional) {
            if !known().any(|known| known == id.trim()) {
                errors.add(
                    field,
                    format!("There is no identity provider {}; choose from {}", text::quote(id), text::list(known())),
                );
            }
        }
    }
}

impl PreparedClient {
    /// The type and details of the event that records it.
    pub(crate) fn event(&self, before: Option<&StoredClient>) -> (EventType, Value) {
        let (kind, old) = match before {
            Some(before) => (EventType::AdminClientUpdated, audited(&before.client)),
            None => (EventType::AdminClientCreated, Value::Null),
        };
        (kind, change_details(&self.client.name, &old, &audited(&self.client), self.changed_secrets(before)))
    }

    /// How it differs from the stored client, or else from the defaults.
    pub(crate) fn field_changes(&self, before: Option<&StoredClient>) -> Vec<FieldChange> {
        let default = Client::default();
        let old = before.map_or(&default, |before| &before.client);
        let (old_fields, new_fields) = (audited(old), audited(&self.client));
        let mut changes = field_changes(&old_fields, &new_fields, self.changed_secrets(before));
        // A renewed certificate has the thumbprint of the old one.
        let (field, keys) = ("public_jwk", &new_fields["public_jwk"]);
        if old.public_jwk != self.client.public_jwk && old_fields[field] == *keys {
            changes.push(FieldChange::Value { field: field.to_owned(), before: keys.clone(), after: keys.clone() });
        }
        changes
    }

    fn changed_secrets(&self, before: Option<&StoredClient>) -> &'static [&'static str] {
        let old_hash = before.and_then(|before| before.secret_hash.as_ref());
        if self.secret_hash.as_ref() == old_hash { &[] } else { &["client_secret"] }
    }
}

pub(crate) async fn store_clients(change: &Change<'_>, clients: &[PreparedClient], now: Timestamp) -> Result<()> {
    let rows: Vec<_> = clients.iter().map(|prepared| (&prepared.client, prepared.secret_hash.clone())).collect();
    change.put_clients(&rows, change.settings.revision, now).await?;
    let replaced = clients.iter().filter(|prepared| prepared.ends_overlap);
    let replaced: Vec<_> = replaced.map(|prepared| prepared.client.client_id.as_str()).collect();
    change.delete_previous_secrets(ClientKind::Web, &replaced).await?;
    for prepared in clients.iter().filter(|prepared| prepared.ends_grants) {
        change.delete_grants_of_client(&prepared.client.client_id).await?;
    }
    Ok(())
}

/// The details of the event that records a deletion.
pub(crate) fn deletion_details(client: &Client) -> Value {
    change_details(&client.name, &audited(client), &Value::Null, &[])
}

/// A client for the activity log, with its keys by thumbprint.
fn audited(client: &Client) -> Value {
    let name = |key: &PublicKey| {
        format!("{} {}{}", key.kind(), key.thumbprint(), key.kid().map_or(String::new(), |kid| format!(" (kid {kid})")))
    };
    let mut fields = json!(client);
    fields["public_jwk"] = client.plain_keys().unwrap_or_default().iter().map(name).collect();
    fields
}
