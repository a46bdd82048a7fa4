//! The configuration in memory, so that a request costs no query.
//!
//! Every administrative change gives it a new version in the database. The process that made the change drops its copy
//! at once. Any other relies on its copy for half a second after it last saw that version, and then has to look
//! again. So a change holds everywhere within a second, and a process without a database accepts nothing.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use jargate_jose::{PublicKey, SigningKey};
use jargate_oauth::{Client, Encryption, KeySource, Scope};
use jargate_store::{
    ClientKind, ConfigurationVersion, Flag, PreviousSecret, Settings, Store, StoreError, StoredProvider, TestKey,
};
use moka::sync::Cache;

use tokio::sync::RwLock;

use crate::{
    Error, Result,
    error::with_timeout,
    key_store::{KeyRing, KeyStore},
};

const FRESH_FOR: Duration = Duration::from_millis(500);
const TIMEOUT: Duration = Duration::from_secs(5);
const CACHED_CLIENTS: u64 = 10_000;

pub(crate) struct ConfigurationCache {
    store: Store,
    key_store: Arc<KeyStore>,
    /// With the time at which its version was last seen in the database.
    cached: RwLock<Option<(Arc<Configuration>, Instant)>>,
}

/// The configuration at one version. Clients are loaded as they are asked for.
pub(crate) struct Configuration {
    version: ConfigurationVersion,
    pub(crate) scopes: Vec<Scope>,
    /// Whether the scope `groups` is an administrator's own, and so releases no claim.
    pub(crate) custom_groups_scope: bool,
    pub(crate) providers: Vec<StoredProvider>,
    pub(crate) keys: KeyRing,
    clients: Cache<String, Arc<LoadedClient>>,
}

/// A client with its keys parsed.
pub(crate) struct LoadedClient {
    pub(crate) settings: Client,
    pub(crate) secret_hash: Option<String>,
    pub(crate) previous_secret: Option<PreviousSecret>,
    /// Empty while a JWKS URI is the active source.
    pub(crate) plain_keys: Vec<PublicKey>,
    pub(crate) test_keys: Vec<TestKey>,
}

impl Configuration {
    pub(crate) fn signing_key(&self) -> &SigningKey {
        &self.keys.current
    }

    pub(crate) fn enabled_provider(&self, id: &str) -> Option<&StoredProvider> {
        self.providers.iter().find(|provider| provider.settings.id == id && provider.settings.enabled)
    }

    /// Signs the client's ID tokens, JWT access tokens and authorization responses.
    pub(crate) fn signing_key_for(&self, client: &Client) -> &SigningKey {
        self.keys.current_for(client)
    }

    pub(crate) fn encryption(&self) -> &Encryption {
        &self.keys.encryption
    }
}

fn if_fresh(cached: &Option<(Arc<Configuration>, Instant)>) -> Option<Arc<Configuration>> {
    cached.as_ref().filter(|(_, seen_at)| seen_at.elapsed() < FRESH_FOR).map(|(configuration, _)| configuration.clone())
}

impl ConfigurationCache {
    pub(crate) fn new(store: Store, key_store: Arc<KeyStore>) -> Self {
        Self { store, key_store, cached: RwLock::default() }
    }

    pub(crate) async fn invalidate(&self) {
        *self.cached.write().await = None;
    }

    pub(crate) async fn current(&self) -> Result<Arc<Configuration>> {
        match self.cached.try_read().ok().and_then(|cached| if_fresh(&cached)) {
            Some(configuration) => Ok(configuration),
            None => with_timeout(TIMEOUT, Box::pin(self.revalidate())).await,
        }
    }

    async fn revalidate(&self) -> Result<Arc<Configuration>> {
        let mut cached = self.cached.write().await;
        if let Some(configuration) = if_fresh(&cached) {
            return Ok(configuration);
        }
        let seen_at = Instant::now();
        let version = self.store.read().configuration_version().await?.ok_or_else(settings_lost)?;
        let configuration = match &*cached {
            Some((configuration, _)) if configuration.version == version => configuration.clone(),
            _ => Arc::new(self.load(version).await?),
        };
        *cached = Some((configuration.clone(), seen_at));
        Ok(configuration)
    }

    async fn load(&self, version: ConfigurationVersion) -> Result<Configuration> {
        Ok(Configuration {
            version,
            scopes: self.store.read().scopes().await?,
            custom_groups_scope: self.store.read().flag(Flag::CustomGroupsScope).await?,
            providers: self.store.read().identity_providers().await?,
            keys: self.key_store.load_key_ring(&settings(&self.store).await?).await?,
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
        let Some(stored) = self.store.read().client(id).await? else { return Ok(None) };
        let plain_keys = match stored.client.key_source() {
            Some(KeySource::PlainPublicKey) => stored
                .client
                .plain_keys()
                .map_err(|cause| StoreError::Corrupt(format!("the keys of the client {id:?}: {cause}")))?,
            _ => Vec::new(),
        };
        let test_keys = self.store.read().test_keys(id).await?;
        let previous_secret = self.store.read().previous_secret(ClientKind::Web, id).await?;
        Ok(Some(LoadedClient {
            settings: stored.client,
            secret_hash: stored.secret_hash,
            previous_secret,
            plain_keys,
            test_keys,
        }))
    }
}

/// The settings as they are in the database.
pub(crate) async fn settings(store: &Store) -> Result<Settings> {
    store.read().settings().await?.ok_or_else(settings_lost)
}

pub(crate) fn settings_lost() -> Error {
    Error::internal("the database has lost its settings")
}
