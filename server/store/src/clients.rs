//! Web Clients. The settings are one JSON document; what lists and constraints need is beside it.

use std::collections::BTreeSet;

use jargate_oauth::{Client, IdentityProvider, JarState, ValidClient};
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder, QuerySelect, sea_query::OnConflict};

use crate::{
    Queries, StoreError, Transaction, column,
    documents::{ClientDocument, Stored},
    entities::{
        client_calls, client_identity_providers, client_refusals, client_scopes, client_traffic,
        clients::{Column, Entity, Model},
        key_uses,
    },
    error::Result,
};

/// Well within the number of parameters that a statement can have.
const PAIRS_PER_INSERT: usize = 1000;

/// A client as it was saved.
#[derive(Clone, Debug)]
pub struct StoredClient {
    pub client: Client,
    pub secret_hash: Option<String>,
    /// The configuration's revision at the last save. A form that was made from another one is stale.
    pub revision: i64,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

/// What a client is searched and sorted by.
#[derive(Clone, Debug)]
pub struct ClientName {
    pub client_id: String,
    pub name: String,
    pub jar_state: JarState,
}

impl Queries<'_> {
    /// The client with this id.
    pub async fn client(&self, client_id: &str) -> Result<Option<StoredClient>> {
        column::one(Entity::find_by_id(column::without_nul(client_id)).one(&self.db).await?)
    }

    /// The clients with these ids, in no particular order.
    pub async fn clients_with_ids(&self, ids: &[&str]) -> Result<Vec<StoredClient>> {
        let ids = ids.iter().copied().map(column::without_nul);
        column::all(Entity::find().filter(Column::ClientId.is_in(ids)).all(&self.db).await?)
    }

    /// A page of clients, by id.
    pub async fn clients(&self, offset: u64, limit: u64) -> Result<Vec<StoredClient>> {
        column::all(Entity::find().order_by_asc(Column::ClientId).offset(offset).limit(limit).all(&self.db).await?)
    }

    /// Every client, by id.
    pub async fn all_clients(&self) -> Result<Vec<StoredClient>> {
        column::all(Entity::find().order_by_asc(Column::ClientId).all(&self.db).await?)
    }

    /// The name of every client.
    pub async fn client_names(&self) -> Result<Vec<ClientName>> {
        let columns = [Column::ClientId, Column::Name, Column::JarState];
        let rows: Vec<(String, String, String)> =
            Entity::find().select_only().columns(columns).into_tuple().all(&self.db).await?;
        let read = |(client_id, name, state): (_, _, String)| {
            Ok(ClientName { client_id, name, jar_state: column::parse(&state)? })
        };
        rows.into_iter().map(read).collect()
    }

    /// The ids of the clients that have `jar_require_encryption`.
    pub async fn clients_requiring_encryption(&self) -> Result<Vec<String>> {
        let clients = self.all_clients().await?.into_iter().map(|stored| stored.client);
        Ok(clients.filter(|client| client.jar_require_encryption).map(|client| client.client_id).collect())
    }
}

impl Transaction {
    /// Adds a client, or replaces the one with its id.
    pub async fn put_client(
        &self,
        client: &ValidClient,
        secret_hash: Option<String>,
        revision: i64,
        now: Timestamp,
    ) -> Result<()> {
        self.put_clients(&[(client, secret_hash)], revision, now).await
    }

    /// Like [`Transaction::put_client`], for up to some hundreds of clients, each with the hash of its secret.
    pub async fn put_clients(
        &self,
        clients: &[(&ValidClient, Option<String>)],
        revision: i64,
        now: Timestamp,
    ) -> Result<()> {
        let row = |(client, secret_hash): &(&ValidClient, Option<String>)| {
            Ok(Model {
                client_id: client.client_id.clone(),
                name: client.name.clone(),
                jar_state: client.jar_state().to_string(),
                security_profile: <&str>::from(client.security_profile).to_owned(),
                settings: column::to_json(&ClientDocument::store(Client::clone(client)))?,
                secret_hash: secret_hash.clone(),
                revision,
                created_at: now.as_millisecond(),
                updated_at: now.as_millisecond(),
            }
            .into_active_model())
        };
        let changing = [
            Column::Name,
            Column::JarState,
            Column::SecurityProfile,
            Column::Settings,
            Column::SecretHash,
            Column::Revision,
            Column::UpdatedAt,
        ];
        let replace = OnConflict::column(Column::ClientId).update_columns(changing).to_owned();
        let rows = clients.iter().map(row).collect::<Result<Vec<_>>>()?;
        Entity::insert_many(rows).on_conflict(replace).exec_without_returning(&self.db).await?;

        let theirs = client_scopes::Column::ClientId.is_in(clients.iter().map(|(client, _)| &client.client_id));
        client_scopes::Entity::delete_many().filter(theirs).exec(&self.db).await?;
        let uses = clients.iter().flat_map(|(client, _)| client.scopes().map(|scope| (&client.client_id, scope)));
        for some in Vec::from_iter(uses.collect::<BTreeSet<_>>()).chunks(PAIRS_PER_INSERT) {
            let row = |&(client_id, scope_id): &(&String, &str)| {
                client_scopes::Model { client_id: client_id.clone(), scope_id: scope_id.to_owned() }.into_active_model()
            };
            client_scopes::Entity::insert_many(some.iter().map(row)).exec_without_returning(&self.db).await?;
        }
        self.put_providers_of_clients(clients).await
    }

    async fn put_providers_of_clients(&self, clients: &[(&ValidClient, Option<String>)]) -> Result<()> {
        use client_identity_providers::{Column, Entity, Model};
        let theirs = Column::ClientId.is_in(clients.iter().map(|(client, _)| &client.client_id));
        Entity::delete_many().filter(theirs).exec(&self.db).await?;
        let uses =
            clients.iter().flat_map(|(client, _)| client.identity_provider_ids().map(|id| (&client.client_id, id)));
        for some in Vec::from_iter(uses.filter(|(_, id)| *id != IdentityProvider::LOCAL_ID)).chunks(PAIRS_PER_INSERT) {
            let row = |&(client_id, id): &(&String, &str)| {
                Model { client_id: client_id.clone(), provider_id: id.to_owned() }.into_active_model()
            };
            Entity::insert_many(some.iter().map(row)).exec_without_returning(&self.db).await?;
        }
        Ok(())
    }

    /// Deletes a client with its grants, consents and counters. Its events stay.
    pub async fn delete_client(&self, client_id: &str) -> Result<()> {
        self.delete_clients(&[client_id.to_owned()]).await
    }

    /// Like [`Transaction::delete_client`], for up to some hundreds of clients.
    pub async fn delete_clients(&self, ids: &[String]) -> Result<()> {
        Entity::delete_many().filter(Column::ClientId.is_in(ids)).exec(&self.db).await?;
        client_traffic::Entity::delete_many()
            .filter(client_traffic::Column::ClientId.is_in(ids))
            .exec(&self.db)
            .await?;
        client_calls::Entity::delete_many().filter(client_calls::Column::ClientId.is_in(ids)).exec(&self.db).await?;
        client_refusals::Entity::delete_many()
            .filter(client_refusals::Column::ClientId.is_in(ids))
            .exec(&self.db)
            .await?;
        key_uses::Entity::delete_many().filter(key_uses::Column::ClientId.is_in(ids)).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for StoredClient {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let document: ClientDocument = serde_json::from_str(&row.settings)
            .map_err(|cause| StoreError::Corrupt(format!("the settings of the client {:?}: {cause}", row.client_id)))?;
        Ok(Self {
            client: document.load(),
            secret_hash: row.secret_hash,
            revision: row.revision,
            created_at: column::time(row.created_at)?,
            updated_at: column::time(row.updated_at)?,
        })
    }
}
