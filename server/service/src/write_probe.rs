//! Whether the database takes writes. Anyone can ask, so one write answers for a second.

use std::{io, sync::Arc, time::Duration};

use jargate_store::{Store, StoreError};
use tokio::{sync::Mutex, time::Instant};

use crate::{Error, Result};

const VALID_FOR: Duration = Duration::from_secs(1);
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);

pub(crate) struct WriteProbe {
    store: Store,
    last: Arc<Mutex<Option<Outcome>>>,
}

#[derive(Clone)]
struct Outcome {
    ended: Instant,
    result: Result<(), Arc<StoreError>>,
}

impl WriteProbe {
    pub(crate) fn new(store: Store) -> Self {
        Self { store, last: Arc::default() }
    }

    pub(crate) async fn check(&self) -> Result<()> {
        let mut last = self.last.clone().lock_owned().await;
        let outcome = match last.clone().filter(|outcome| outcome.ended.elapsed() < VALID_FOR) {
            Some(outcome) => outcome,
            None => {
                let store = self.store.clone();
                // In a task, so that a caller who hangs up does not make way for another write.
                let write = tokio::spawn(async move {
                    let written = tokio::time::timeout(WRITE_TIMEOUT, store.check_writable()).await;
                    let result = written.unwrap_or(Err(StoreError::Silent(WRITE_TIMEOUT))).map_err(Arc::new);
                    last.insert(Outcome { ended: Instant::now(), result }).clone()
                });
                write.await.map_err(Error::internal)?
            }
        };
        outcome.result.map_err(|cause| StoreError::Io(io::Error::other(cause)).into())
    }
}
