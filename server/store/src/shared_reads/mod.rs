//! Lookups by key that are asked for at the same moment share one query.
//!
//! Most of a lookup's cost is the trip to the database and back. Nothing is cached: a query starts only after all of
//! its callers have asked, so each sees what was committed before it asked.

mod lookups;

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

pub(crate) use lookups::{GrantAndUser, SessionAndUser, SharedReads, TokenAndGrant};
use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr};
use tokio::{sync::oneshot, task::yield_now, time::timeout};

use crate::{StoreError, error::Result};

const MAX_KEYS: usize = 64;
/// Ends a query whose connection has gone silent.
const TIMEOUT: Duration = Duration::from_secs(30);

/// A row that is found by a unique key.
pub(crate) trait Lookup: Clone + Send + Sync + 'static {
    type Key: Clone + Send + Sync;

    fn queue(reads: &SharedReads) -> &Queue<Self>;

    /// The rows that have these keys, and possibly others.
    fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> impl Future<Output = Result<Vec<Self>, DbErr>> + Send;

    fn has_key(&self, key: &Self::Key) -> bool;
}

type Callers<L> = Vec<(<L as Lookup>::Key, oneshot::Sender<Result<Option<L>>>)>;

/// The callers of the next query.
pub(crate) struct Queue<L: Lookup>(Arc<Mutex<Callers<L>>>);

impl<L: Lookup> Default for Queue<L> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<L: Lookup> Queue<L> {
    pub(crate) async fn find(&self, db: &DatabaseConnection, key: L::Key) -> Result<Option<L>> {
        let (caller, answer) = oneshot::channel();
        let is_first = {
            let mut callers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            callers.push((key, caller));
            callers.len() == 1
        };
        if is_first {
            tokio::spawn(timeout(TIMEOUT, answer_all(db.clone(), self.0.clone())));
        }
        answer.await.map_err(|_| StoreError::Silent(TIMEOUT))?
    }
}

/// A lookup inside a transaction, which can share nothing.
pub(crate) async fn find_alone<L: Lookup>(db: &impl ConnectionTrait, key: L::Key) -> Result<Option<L>> {
    Ok(L::query(db, vec![key]).await?.pop())
}

async fn answer_all<L: Lookup>(db: DatabaseConnection, queue: Arc<Mutex<Callers<L>>>) {
    // The requests that are ready to run get as far as their lookups.
    yield_now().await;
    let mut callers = std::mem::take(&mut *queue.lock().unwrap_or_else(PoisonError::into_inner));
    while !callers.is_empty() {
        let some: Callers<L> = callers.drain(..callers.len().min(MAX_KEYS)).collect();
        // Each number of keys is a statement to prepare and keep, so keys repeat up to a power of two. With a single
        // one, SQLite would compile a join again at every call.
        let count = some.len().next_power_of_two().max(2);
        let keys = some.iter().cycle().take(count).map(|(key, _)| key.clone()).collect();
        let rows = L::query(&db, keys).await;
        for (key, caller) in some {
            let row = rows.as_ref().map(|rows| rows.iter().find(|row| row.has_key(&key)).cloned());
            drop(caller.send(row.map_err(|error| error.clone().into())));
        }
    }
}
