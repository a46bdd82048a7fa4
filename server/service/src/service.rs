//! Starting and stopping the service, and the components that its use cases share.

use std::{path::PathBuf, sync::Arc};

use bytesize::ByteSize;
use jargate_oauth::Issuer;
use jargate_store::{Database, GroupCommit, Settings, Store};
use jiff::Timestamp;

use crate::{
    Clock, JwksSettings, Result, Retention, StartError,
    api_client_cache::ApiClientCache,
    blocking_pool::Workers,
    client_index::ClientIndexCache,
    configuration_cache::{self, Configuration, ConfigurationCache},
    event_log::EventLog,
    first_start,
    jwks::JwksCache,
    key_store::KeyStore,
    metrics::Metrics,
    outbound::{HttpClient, OutboundProxy},
    passwords::Passwords,
    relying_party::RelyingParty,
    vault::Vault,
    write_probe::WriteProbe,
};

const DEFAULT_REQUEST_EVENT_BYTES: ByteSize = ByteSize::gib(4);

/// What the service runs on.
pub struct Config {
    pub database: Database,
    pub master_key_file: PathBuf,
    pub issuer: Issuer,
    pub jwks: JwksSettings,
    pub retention: Retention,
    pub clock: Arc<dyn Clock>,
}

/// Settings that have a default. Start from [`Options::default`], so that later ones change nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The cap on the size of all request events together. Without one, it is 4 GiB more than they took when the
    /// database was upgraded from format 1, so that the upgrade deletes none.
    pub request_event_bytes: Option<ByteSize>,
    /// For how many days grant events are kept, if not for ever.
    pub grant_event_days: Option<u16>,
    /// The proxy for JWKS URIs and identity providers.
    pub outbound_proxy: Option<OutboundProxy>,
}

/// The use cases. Clones share everything.
#[derive(Clone)]
pub struct Service(pub(crate) Arc<Components>);

/// Each component holds what it needs, and none knows [`Service`].
pub(crate) struct Components {
    pub(crate) store: Store,
    pub(crate) group_commit: GroupCommit,
    pub(crate) issuer: Issuer,
    pub(crate) clock: Arc<dyn Clock>,
    pub(crate) vault: Arc<Vault>,
    pub(crate) metrics: Arc<Metrics>,
    pub(crate) key_store: Arc<KeyStore>,
    pub(crate) configuration: ConfigurationCache,
    pub(crate) client_index: ClientIndexCache,
    pub(crate) http: Arc<HttpClient>,
    pub(crate) jwks: Arc<JwksCache>,
    pub(crate) relying_party: RelyingParty,
    pub(crate) event_log: EventLog,
    pub(crate) api_clients: ApiClientCache,
    pub(crate) write_probe: WriteProbe,
    pub(crate) passwords: Passwords,
    pub(crate) decryption_workers: Workers,
}

impl Service {
    /// [`Service::open_with`] the default options.
    pub async fn open(config: Config) -> Result<Self, StartError> {
        Self::open_with(config, Options::default()).await
    }

    /// Migrates the database, checks the master key, and on the first start makes the keys and the built-in scopes.
    pub async fn open_with(config: Config, options: Options) -> Result<Self, StartError> {
        let Config { database, master_key_file, issuer, jwks, retention, clock } = config;
        let Options { request_event_bytes, grant_event_days, outbound_proxy } = options;
        let (store, metrics) = (Store::open(&database).await?, Arc::new(Metrics::default()));
        let http = Arc::new(HttpClient::new(jwks, outbound_proxy, &issuer)?);
        let jwks = Arc::new(JwksCache::new(http.clone(), store.clone(), clock.clone(), metrics.clone()));
        let vault = Arc::new(Vault::open(&store, &master_key_file).await?);
        let key_store = Arc::new(KeyStore::new(store.clone(), vault.clone(), clock.clone()));
        if store.read().settings().await?.is_none() {
            first_start::initialise(&store, &vault, &key_store).await?;
        }
        // Another process may have been first, with another key.
        if configuration_cache::settings(&store).await?.master_key_check != vault.check() {
            return Err(StartError::WrongMasterKey(master_key_file));
        }
        first_start::add_missing_signing_keys(&store, &key_store).await?;
        let request_event_bytes = match request_event_bytes {
            Some(size) => size,
            None => DEFAULT_REQUEST_EVENT_BYTES + ByteSize(store.read().request_event_bytes_at_upgrade().await?),
        };
        let relying_party =
            RelyingParty::new(store.clone(), issuer.clone(), clock.clone(), vault.clone(), http.clone(), jwks.clone());
        Ok(Self(Arc::new(Components {
            configuration: ConfigurationCache::new(store.clone(), key_store.clone()),
            client_index: ClientIndexCache::new(store.clone(), clock.clone()),
            event_log: EventLog::start(
                store.clone(),
                clock.clone(),
                metrics.clone(),
                retention,
                request_event_bytes,
                grant_event_days,
            ),
            api_clients: ApiClientCache::new(store.clone(), clock.clone()),
            group_commit: GroupCommit::start(store.clone()),
            write_probe: WriteProbe::new(store.clone()),
            passwords: Passwords::new(store.clone(), clock.clone()),
            decryption_workers: Workers::new(),
            store,
            issuer,
            clock,
            vault,
            metrics,
            key_store,
            http,
            jwks,
            relying_party,
        })))
    }

    /// Writes the events that are still queued and closes the database.
    pub async fn close(&self) -> Result<()> {
        // A failure costs only the last seconds of these times, which is no reason to fail the stop.
        let _ = tokio::join!(self.event_log().flush(), self.event_log().secret_uses.write());
        Ok(self.0.store.close().await?)
    }

    /// The server's public identity.
    pub fn issuer(&self) -> &Issuer {
        &self.0.issuer
    }

    /// The present moment.
    pub fn now(&self) -> Timestamp {
        self.0.clock.now()
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.store
    }

    pub(crate) fn vault(&self) -> &Vault {
        &self.0.vault
    }

    pub(crate) fn key_store(&self) -> &KeyStore {
        &self.0.key_store
    }

    pub(crate) fn jwks(&self) -> &JwksCache {
        &self.0.jwks
    }

    pub(crate) fn event_log(&self) -> &EventLog {
        &self.0.event_log
    }

    pub(crate) fn passwords(&self) -> &Passwords {
        &self.0.passwords
    }

    pub(crate) async fn configuration(&self) -> Result<Arc<Configuration>> {
        self.0.configuration.current().await
    }

    pub(crate) async fn settings(&self) -> Result<Settings> {
        configuration_cache::settings(self.store()).await
    }

    pub(crate) fn read(&self) -> jargate_store::Queries<'_> {
        self.0.store.read()
    }
}
