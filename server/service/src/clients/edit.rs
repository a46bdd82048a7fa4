//! Creating, changing and deleting clients.

use jargate_jose::JsonObject;
use jargate_oauth::{Client, EncryptionSettings};
use jargate_store::{Event, EventType, Queries, StoredClient};
use jiff::Timestamp;
use serde_json::Value;
use tracing::instrument;

use super::{
    save::{ClientDraft, ClientValidator, PreparedClient, deletion_details, store_clients},
    stored::stored,
};
use crate::{Actor, Admin, Error, Result, Service, change::Change};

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
        prepare(self, self.read(), self.settings().await?.encryption, draft, before.as_ref()).await.map(drop)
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
        commit(change, EventType::AdminClientDeleted, client_id, deletion_details(&client)).await
    }
}

async fn save(
    service: &Service,
    change: Change<'_>,
    draft: ClientDraft,
    before: Option<StoredClient>,
) -> Result<Client> {
    let prepared = prepare(service, change.read(), change.settings.encryption, &draft, before.as_ref()).await?;
    store_clients(&change, std::slice::from_ref(&prepared), service.now()).await?;
    let (kind, details) = prepared.event(before.as_ref());
    commit(change, kind, &prepared.client.client_id, details).await?;
    Ok(Client::clone(&prepared.client))
}

async fn prepare(
    service: &Service,
    queries: Queries<'_>,
    encryption: EncryptionSettings,
    draft: &ClientDraft,
    before: Option<&StoredClient>,
) -> Result<PreparedClient> {
    let (scopes, provider_ids) = (&queries.scopes().await?, &queries.identity_provider_ids().await?);
    let prepared = ClientValidator { service, scopes, provider_ids, encryption }.prepare(draft, before)?;
    if before.is_none() && queries.client(&prepared.client.client_id).await?.is_some() {
        return Err(Error::conflict("client_id", "There is already a client with this id"));
    }
    Ok(prepared)
}
