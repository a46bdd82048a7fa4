//! The configuration in memory, so that a request costs no query.
//!
//! Every administrative change raises a revision in the database. The process that made the change drops its copy
//! at once. Any other relies on its copy for half a second after it last saw that revision, and then has to look
//! again. So a change holds everywhere within a second, and a process without a database accepts nothing.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use jargate_jose::{PublicKey, SigningKey};
use jargate_oauth::{Client, Encryption, KeySource, Scope, discovery};
use jargate_store::{Settings, TestKey};
use moka::sync::Cache;
use serde_json::Value;
use tokio::sync::{OnceCell, RwLock};

use crate::{Error, Result, Service, clients::Directory, error::in_time, server_keys::KeyRing};

const TRUSTED_FOR: Duration = Duration::from_millis(500);
const PATIENCE: Duration = Duration::from_secs(5);
const CACHED_CLIENTS: u64 = 10_000;

#[derive(Default)]
pub(crate) struct ConfigurationCache(RwLock<Option<(Arc<Configuration>, Instant)>>);

/// The configuration at one revision. Clients are loaded as they are asked for.
pub(crate) struct Configuration {
    revision: i64,
    pub(crate) scopes: Vec<Scope>,
    pub(crate) keys: KeyRing,
    pub(crate) directory: OnceCell<Directory>,
    clients: Cache<String, Arc<LoadedClient>>,
}

/// A client with its keys parsed.
pub(crate) struct LoadedClient {
    pub(crate) settings: Client,
    pub(crate) secret_hash: Option<String>,
    /// Empty while a JWKS URI is the active source.
    pub(crate) plain_keys: Vec<PublicKey>,
    pub(crate) test_keys: Vec<TestKey>,
}

impl Configuration {
    pub(crate) fn signing_key(&self) -> &SigningKey {
        &self.keys.current
    }

    pub(crate) fn encryption(&self) -> &Encryption {
        &self.keys.encryption
    }
}

impl ConfigurationCache {
    pub(crate) async fn invalidate(&self) {
        *self.0.write().await = None;
    }
}

fn if_trusted(cached: &Option<(Arc<Configuration>, Instant)>) -> Option<Arc<Configuration>> {
    cached
        .as_ref()
        .filter(|(_, seen_at)| seen_at.elapsed() < TRUSTED_FOR)
        .map(|(configuration, _)| configuration.clone())
}

impl Service {
    pub(crate) async fn configuration(&self) -> Result<Arc<Configuration>> {
        match self.0.configuration.0.try_read().ok().and_then(|cached| if_trusted(&cached)) {
            Some(configuration) => Ok(configuration),
            None => in_time(PATIENCE, Box::pin(self.confirm_configuration())).await,
        }
    }

    async fn confirm_configuration(&self) -> Result<Arc<Configuration>> {
        let mut cached = self.0.configuration.0.write().await;
        if let Some(configuration) = if_trusted(&cached) {
            return Ok(configuration);
        }
        let seen_at = Instant::now();
        let settings = self.settings().await?;
        let configuration = match &*cached {
            Some((configuration, _)) if configuration.revision == settings.revision => configuration.clone(),
            _ => Arc::new(self.load_configuration(&settings).await?),
        };
        *cached = Some((configuration.clone(), seen_at));
        Ok(configuration)
    }

    async fn load_configuration(&self, settings: &Settings) -> Result<Configuration> {
        Ok(Configuration {
            revision: settings.revision,
            scopes: self.read().scopes().await?,
            keys: self.load_key_ring(settings.encryption).await?,
            directory: OnceCell::new(),
            clients: Cache::new(CACHED_CLIENTS),
        })
    }

    pub(crate) async fn find_client(
        &self,
        configuration: &Configuration,
        id: &str,
    ) -> Result<Option<Arc<LoadedClient>>> {
        if let Some(client) = configuration.clients.get(id) {
            return Ok(Some(client));
        }
        let client = Box::pin(self.load_client(id)).await?.map(Arc::new);
        Ok(client.inspect(|client| configuration.clients.insert(id.to_owned(), client.clone())))
    }

    async fn load_client(&self, id: &str) -> Result<Option<LoadedClient>> {
        let Some(stored) = self.read().client(id).await? else { return Ok(None) };
        let plain_keys = match stored.client.key_source() {
            Some(KeySource::PlainPublicKey) => stored.client.plain_keys().map_err(Error::internal)?,
            _ => Vec::new(),
        };
        let test_keys = self.read().test_keys(id).await?;
        Ok(Some(LoadedClient { settings: stored.client, secret_hash: stored.secret_hash, plain_keys, test_keys }))
    }

    /// The discovery document.
    pub async fn discovery(&self) -> Result<Value> {
        let configuration = self.configuration().await?;
        let scopes: Vec<&str> = configuration.scopes.iter().map(|scope| scope.scope_id.as_str()).collect();
        Ok(discovery(self.issuer(), &scopes, &configuration.keys.algorithms(), configuration.encryption().settings))
    }

    /// The JWK Set of the server's public keys.
    pub async fn published_keys(&self) -> Result<Value> {
        Ok(serde_json::json!({ "keys": self.configuration().await?.keys.published }))
    }
}
