//! Starting and stopping the service.

use std::{path::PathBuf, sync::Arc, time::Duration};

use jargate_jose::Algorithm;
use jargate_oauth::{EncryptionSettings, Issuer};
use jargate_store::{Database, KeyState, Settings, Store};
use jiff::Timestamp;

use crate::{
    Clock, Error, JwksSettings, Result, Retention, StartError, activity::Recorder, configuration::ConfigurationCache,
    error::in_time, jwks::JwksCache, metrics::Metrics, scopes, server_keys, vault::Vault, workers::Workers,
};

/// Shorter than the time that probes usually allow.
const READY_PATIENCE: Duration = Duration::from_secs(2);

/// What the service runs on.
pub struct Config {
    pub database: Database,
    pub master_key_file: PathBuf,
    pub issuer: Issuer,
    pub jwks: JwksSettings,
    pub retention: Retention,
    pub clock: Arc<dyn Clock>,
}

/// The use cases. Clones share everything.
#[derive(Clone)]
pub struct Service(pub(crate) Arc<Parts>);

pub(crate) struct Parts {
    pub(crate) store: Store,
    pub(crate) issuer: Issuer,
    pub(crate) clock: Arc<dyn Clock>,
    pub(crate) vault: Vault,
    pub(crate) configuration: ConfigurationCache,
    pub(crate) jwks: JwksCache,
    pub(crate) recorder: Recorder,
    pub(crate) retention: Retention,
    pub(crate) metrics: Arc<Metrics>,
    pub(crate) password_workers: Workers,
    pub(crate) decryption_workers: Workers,
}

impl Service {
    /// Migrates the database, checks the master key, and on the first start makes the keys and the built-in scopes.
    pub async fn open(config: Config) -> Result<Self, StartError> {
        let Config { database, master_key_file, issuer, jwks, retention, clock } = config;
        let metrics = Arc::new(Metrics::default());
        let jwks = JwksCache::new(jwks, &issuer)?;
        let store = Store::open(&database).await?;
        let is_new = store.read().settings().await?.is_none();
        let service = Self(Arc::new(Parts {
            vault: Vault::open(&master_key_file, is_new)?,
            recorder: Recorder::start(store.clone(), metrics.clone()),
            configuration: ConfigurationCache::default(),
            password_workers: Workers::new(),
            decryption_workers: Workers::new(),
            store,
            issuer,
            clock,
            jwks,
            retention,
            metrics,
        }));
        if is_new {
            service.initialise().await?;
        }
        if service.settings().await?.master_key_check != service.0.vault.check() {
            return Err(StartError::WrongMasterKey(master_key_file));
        }
        Ok(service)
    }

    async fn initialise(&self) -> Result<()> {
        let settings = Settings {
            revision: 0,
            master_key_check: self.0.vault.check().to_owned(),
            signing_algorithm: Algorithm::Rs256,
            encryption: EncryptionSettings::default(),
        };
        let keys = self.new_signing_keys(settings.signing_algorithm, &[KeyState::Current, KeyState::Next]).await?;
        let transaction = self.0.store.begin().await?;
        if transaction.initialise(&settings).await? {
            server_keys::put_all(&transaction, keys).await?;
            for scope in scopes::built_in() {
                transaction.put_scope(&scope).await?;
            }
        }
        Ok(transaction.commit().await?)
    }

    /// Writes the events that are still queued and closes the database.
    pub async fn close(&self) -> Result<()> {
        self.flush_events().await;
        Ok(self.0.store.close().await?)
    }

    /// Succeeds while the database answers.
    pub async fn check_ready(&self) -> Result<()> {
        in_time(READY_PATIENCE, self.settings()).await.map(drop)
    }

    /// The server's public identity.
    pub fn issuer(&self) -> &Issuer {
        &self.0.issuer
    }

    /// The present moment.
    pub fn now(&self) -> Timestamp {
        self.0.clock.now()
    }

    pub(crate) fn read(&self) -> jargate_store::Queries<'_> {
        self.0.store.read()
    }

    pub(crate) async fn settings(&self) -> Result<Settings> {
        self.read().settings().await?.ok_or_else(|| Error::internal("the database has lost its settings"))
    }
}
