//! Managing and authenticating callers of the JSON API.

use jargate_oauth::text;
use jargate_store::{ApiClient, ClientKind, EventType, Role};
use serde::Serialize;
use serde_json::{Value, json};
use tracing::instrument;

use super::MAX_NAME_LENGTH;
use crate::{
    Actor, Admin, BasicCredentials, Caller, Edit, Error, Result, Service,
    accepted_secrets::find_api_secret,
    change::{Change, change_details},
    secret,
};

const API_CLIENT: &str = "API client";

/// A new secret, which cannot be shown again.
#[derive(Clone, Serialize)]
pub struct ApiCredentials {
    pub client_id: String,
    pub client_secret: String,
}

fn audited(client: &ApiClient) -> Value {
    json!({ "client_id": client.client_id, "name": client.name, "role": client.role })
}

impl Service {
    /// The API client that has these credentials, or [`Error::Unauthorized`].
    #[instrument(level = "debug", skip_all)]
    pub async fn api_actor(&self, credentials: &BasicCredentials, caller: &Caller) -> Result<Actor> {
        let client = self.read().api_client(&credentials.id).await?.ok_or(Error::Unauthorized)?;
        let hash = find_api_secret(self.read(), &client, std::slice::from_ref(&credentials.secret), self.now()).await?;
        self.event_log().secret_uses.record(&hash.ok_or(Error::Unauthorized)?, self.now());
        Ok(Actor {
            name: format!("{} ({API_CLIENT})", client.name),
            role: client.role,
            caller: caller.clone(),
            session: None,
        })
    }

    /// All API clients, by name.
    #[instrument(level = "debug", skip_all)]
    pub async fn api_clients(&self, _: &Actor) -> Result<Vec<ApiClient>> {
        Ok(self.read().api_clients().await?)
    }

    /// One API client.
    #[instrument(level = "debug", skip_all)]
    pub async fn api_client(&self, _: &Actor, client_id: &str) -> Result<ApiClient> {
        self.read().api_client(client_id).await?.ok_or(Error::NotFound(API_CLIENT))
    }

    /// Adds an API client. A fault is reported under `name`.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_api_client(&self, admin: Admin<'_>, name: &str, role: Role) -> Result<ApiCredentials> {
        let name = text::name(name, MAX_NAME_LENGTH).map_err(|message| Error::invalid("name", message))?.to_owned();
        let (client_id, client_secret) = (format!("api-{}", secret::new_client_id()?), secret::new_secret()?);
        let client =
            ApiClient { client_id, name, role, secret_hash: secret::hash(&client_secret), created_at: self.now() };
        let change = self.begin_change(admin).await?;
        change.put_api_client(&client).await?;
        change
            .commit(
                EventType::AdminApiClientCreated,
                change_details(&client.name, &Value::Null, &audited(&client), &[]),
            )
            .await?;
        Ok(ApiCredentials { client_id: client.client_id, client_secret })
    }

    /// Changes an API client's role.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_api_client_role(&self, admin: Admin<'_>, client_id: &str, role: Role) -> Result<()> {
        self.edit_api_client_role(admin, client_id, Edit::overwrite(role)).await
    }

    /// Like [`Service::set_api_client_role`], but a conflict with another change is reported under `role`.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit_api_client_role(&self, admin: Admin<'_>, client_id: &str, edit: Edit<Role>) -> Result<()> {
        let (change, before) = begin_change(self, admin, client_id).await?;
        let role = edit.apply(&before.role).map_err(|message| Error::conflict("role", message))?;
        let after = ApiClient { role, ..before.clone() };
        change.put_api_client(&after).await?;
        change
            .commit(
                EventType::AdminApiClientUpdated,
                change_details(&after.name, &audited(&before), &audited(&after), &[]),
            )
            .await
    }

    /// Replaces an API client's secret. The old one stops working at once.
    #[instrument(level = "debug", skip_all)]
    pub async fn reset_api_client_secret(&self, admin: Admin<'_>, client_id: &str) -> Result<ApiCredentials> {
        let client_secret = self.client_secrets().rotate(admin, ClientKind::Api, client_id, 0, None).await?;
        Ok(ApiCredentials { client_id: client_id.to_owned(), client_secret })
    }

    /// Deletes an API client.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_api_client(&self, admin: Admin<'_>, client_id: &str) -> Result<()> {
        let (change, client) = begin_change(self, admin, client_id).await?;
        change.delete_api_client(client_id).await?;
        let details = change_details(&client.name, &audited(&client), &Value::Null, &[]);
        change.commit(EventType::AdminApiClientDeleted, details).await?;
        self.0.api_clients.remove(client_id);
        Ok(())
    }
}

async fn begin_change<'a>(service: &'a Service, admin: Admin<'a>, client_id: &str) -> Result<(Change<'a>, ApiClient)> {
    let change = service.begin_change(admin).await?;
    let client = change.read().api_client(client_id).await?.ok_or(Error::NotFound(API_CLIENT))?;
    Ok((change, client))
}
