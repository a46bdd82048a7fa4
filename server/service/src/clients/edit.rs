//! Creating, changing and deleting clients.

use jargate_jose::{JsonObject, PublicKey};
use jargate_oauth::{AuthenticationMethod, Client, FieldErrors, SecretState, Surroundings, ValidClient, merge_patch};
use jargate_store::{Event, EventType, Queries, StoredClient};
use jiff::Timestamp;
use serde_json::{Value, json};
use tracing::instrument;

use super::stored;
use crate::{
    Actor, Admin, Error, Result, Service,
    change::{Change, change_details},
};

/// A client as it is to be saved. Without a `secret`, the stored one stays.
#[derive(Clone, Default)]
pub struct ClientDraft {
    pub client: Client,
    pub secret: Option<String>,
}

/// A client as it is saved.
#[derive(Clone, Debug)]
pub struct ClientDetails {
    pub client: Client,
    pub has_secret: bool,
    /// What [`Service::replace_client`] wants back.
    pub revision: i64,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

impl ClientDraft {
    /// White space around a secret, such as the line end of the file that it came from, is not part of it.
    fn new_secret(&self) -> Option<&str> {
        self.secret.as_deref().map(str::trim)
    }

    /// Reads the body of a POST to the JSON API.
    pub fn from_json(body: JsonObject) -> Result<Self, FieldErrors> {
        Self::patched(&Client::default(), body)
    }

    fn patched(client: &Client, mut patch: JsonObject) -> Result<Self, FieldErrors> {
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

async fn commit(change: Change<'_>, kind: EventType, client_id: &str, details: Value) -> Result<()> {
    let event = Event { client_id: Some(client_id.to_owned()), ..change.event(kind, details) };
    change.commit_event(event).await
}

impl Service {
    /// One client.
    #[instrument(level = "debug", skip_all)]
    pub async fn client(&self, _: &Actor, client_id: &str) -> Result<ClientDetails> {
        let StoredClient { client, secret_hash, revision, created_at, updated_at } =
            stored(self.read(), client_id).await?;
        Ok(ClientDetails { client, has_secret: secret_hash.is_some(), revision, created_at, updated_at })
    }

    /// Reports what saving `draft` would be refused for, and saves nothing. `editing` is the id of the client that
    /// it would replace.
    #[instrument(level = "debug", skip_all)]
    pub async fn check_client(&self, _: &Actor, draft: &ClientDraft, editing: Option<&str>) -> Result<()> {
        let before = match editing {
            Some(client_id) => Some(stored(self.read(), client_id).await?),
            None => None,
        };
        let encryption_enabled = self.settings().await?.encryption.enabled;
        validate(self, self.read(), encryption_enabled, draft, before.as_ref()).await.map(drop)
    }

    /// Adds a client, and returns it as stored. Faults are reported under the fields' JSON names.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_client(&self, admin: Admin<'_>, draft: ClientDraft) -> Result<Client> {
        save(self, self.begin_change(admin).await?, draft, None).await
    }

    /// Replaces a client, unless it has been saved since `revision`: that is a conflict under `revision`.
    #[instrument(level = "debug", skip_all)]
    pub async fn replace_client(
        &self,
        admin: Admin<'_>,
        client_id: &str,
        revision: i64,
        draft: ClientDraft,
    ) -> Result<Client> {
        let change = self.begin_change(admin).await?;
        let before = stored(change.read(), client_id).await?;
        if before.revision != revision {
            return Err(Error::conflict("revision", "Someone else has changed this client since you opened it"));
        }
        save(self, change, draft, Some(before)).await
    }

    /// Applies a JSON merge patch.
    #[instrument(level = "debug", skip_all)]
    pub async fn patch_client(&self, admin: Admin<'_>, client_id: &str, patch: JsonObject) -> Result<Client> {
        let change = self.begin_change(admin).await?;
        let mut before = stored(change.read(), client_id).await?;
        if patch.get("client_secret").is_some_and(Value::is_null) {
            before.secret_hash = None;
        }
        save(self, change, ClientDraft::patched(&before.client, patch)?, Some(before)).await
    }

    /// Deletes a client with its grants and consents. Its events stay.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_client(&self, admin: Admin<'_>, client_id: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let client = stored(change.read(), client_id).await?.client;
        change.delete_client(client_id).await?;
        let details = change_details(&client.name, &audited(&client), &Value::Null, &[]);
        commit(change, EventType::AdminClientDeleted, client_id, details).await
    }
}

async fn save(
    service: &Service,
    change: Change<'_>,
    draft: ClientDraft,
    before: Option<StoredClient>,
) -> Result<Client> {
    let client = validate(service, change.read(), change.settings.encryption.enabled, &draft, before.as_ref()).await?;
    let old_hash = before.as_ref().and_then(|before| before.secret_hash.clone());
    let new_hash = draft.new_secret().map(|secret| service.vault().hash_client_secret(&client.client_id, secret));
    // A secret that the method does not use would come back to life with a later change of method.
    let uses_secret = client.client_authentication_method == AuthenticationMethod::ClientSecretBasic;
    let secret_hash = new_hash.or_else(|| old_hash.clone()).filter(|_| uses_secret);
    let secrets = (secret_hash != old_hash).then_some("client_secret");

    change.put_client(&client, secret_hash, change.settings.revision, service.now()).await?;
    // Also on enabling: a request that raced the disabling may have left a grant, which must not come to life.
    if !client.enabled || before.as_ref().is_some_and(|before| !before.client.enabled) {
        change.delete_grants_of_client(&client.client_id).await?;
    }
    let (kind, before) = match before {
        Some(before) => (EventType::AdminClientUpdated, audited(&before.client)),
        None => (EventType::AdminClientCreated, Value::Null),
    };
    let details = change_details(&client.name, &before, &audited(&client), secrets.as_slice());
    commit(change, kind, &client.client_id, details).await?;
    Ok(Client::clone(&client))
}

async fn validate(
    service: &Service,
    queries: Queries<'_>,
    encryption_enabled: bool,
    draft: &ClientDraft,
    before: Option<&StoredClient>,
) -> Result<ValidClient> {
    let secret = match (draft.new_secret(), before.and_then(|before| before.secret_hash.as_ref())) {
        (Some(secret), _) => SecretState::New(secret),
        (None, Some(_)) => SecretState::Stored,
        (None, None) => SecretState::None,
    };
    let scopes = queries.scopes().await?;
    let validated = draft.client.clone().validate(Surroundings { scopes: &scopes, encryption_enabled, secret });

    let mut errors = validated.as_ref().err().cloned().unwrap_or_default();
    if before.is_some_and(|before| before.client.client_id != draft.client.client_id.trim()) {
        errors.add("client_id", "A client's id cannot be changed");
    }
    if let Some(uri) = draft.client.jwks_uri.as_deref().filter(|uri| !uri.trim().is_empty()) {
        errors.check("jwks_uri", service.jwks().check_uri(uri));
    }
    let client = errors.or(validated)??;
    if before.is_none() && queries.client(&client.client_id).await?.is_some() {
        return Err(Error::conflict("client_id", "There is already a client with this id"));
    }
    Ok(client)
}
