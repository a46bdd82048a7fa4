//! When each client secret was last used. Uses gather in memory, so that they add no write to a request.

use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use jargate_store::Store;
use jiff::Timestamp;

use crate::{Result, error::with_timeout};

const WRITE_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) struct SecretUses {
    store: Store,
    /// By the secret's hash. Only a right secret gets here, which bounds the size.
    unwritten: Mutex<BTreeMap<String, Timestamp>>,
}

impl SecretUses {
    pub(super) fn new(store: Store) -> Self {
        Self { store, unwritten: Mutex::default() }
    }

    pub(crate) fn record(&self, hash: &str, now: Timestamp) {
        self.unwritten().insert(hash.to_owned(), now);
    }

    pub(crate) async fn last_use(&self, hash: &str) -> Result<Option<Timestamp>> {
        let unwritten = self.unwritten().get(hash).copied();
        Ok(unwritten.max(self.store.read().secret_use(hash).await?))
    }

    /// Writes the uses so far. After a failure they stay for the next time.
    pub(crate) async fn write(&self) -> Result<()> {
        let uses = self.unwritten().clone();
        if uses.is_empty() {
            return Ok(());
        }
        let write = async {
            let transaction = self.store.begin().await?;
            transaction.put_secret_uses(&uses).await?;
            transaction.commit().await
        };
        with_timeout(WRITE_TIMEOUT, write).await?;
        self.unwritten().retain(|hash, time| uses.get(hash) != Some(time));
        Ok(())
    }

    fn unwritten(&self) -> MutexGuard<'_, BTreeMap<String, Timestamp>> {
        self.unwritten.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
