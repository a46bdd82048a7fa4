//! Group commit: the writes that arrive while one transaction is on its way to the disk share the next.
//!
//! A group expects that every condition holds and every statement succeeds. If not, it is rolled back and each caller
//! runs its write in a transaction of its own, so no write fails or conflicts because of another.

mod apply;
mod write;

use std::{io, sync::Arc, time::Duration};

use tokio::{
    sync::{mpsc, oneshot},
    task::yield_now,
    time::timeout,
};
pub use write::{Conflict, PushLimits, Write};

use crate::{Store, StoreError, error::Result, pool};

const MAX_WRITES: usize = 128;
/// Before a group starts, the runtime gets this many rounds to bring the requests that are under way to their writes.
/// Without such requests, a round takes no time.
const GATHERING_ROUNDS: usize = 8;
/// After this long the next group starts anyway, so that one which waits for a lock holds up no other.
const OVERTAKE_AFTER: Duration = Duration::from_millis(100);
/// Ends a group whose connection has gone silent.
const TIMEOUT: Duration = Duration::from_secs(30);

/// Commits the writes of protocol requests.
pub struct GroupCommit {
    store: Store,
    /// The number of connections bounds it, as each request waits for its write.
    queue: mpsc::UnboundedSender<Waiting>,
}

struct Waiting {
    write: Box<Write>,
    caller: oneshot::Sender<Answer>,
}

enum Answer {
    Done(Result<Result<(), Conflict>>),
    TryAlone(Box<Write>),
}

impl GroupCommit {
    /// Starts the task that commits, which ends with this value.
    pub fn start(store: Store) -> Self {
        let (queue, waiting) = mpsc::unbounded_channel();
        tokio::spawn(commit_groups(store.clone(), waiting));
        Self { store, queue }
    }

    /// Returns when the write is durable, or with the condition that did not hold. No timer delays a write that is alone.
    pub async fn commit(&self, write: Write) -> Result<Result<(), Conflict>> {
        self.store.last_schema_check()?;
        let (caller, answer) = oneshot::channel();
        // Without a receiver, `caller` is dropped and the answer is an error.
        let _ = self.queue.send(Waiting { write: Box::new(write), caller });
        match answer.await.map_err(|_| StoreError::Silent(TIMEOUT))? {
            Answer::Done(outcome) => outcome,
            Answer::TryAlone(write) => Box::pin(self.commit_alone(&write)).await,
        }
    }

    async fn commit_alone(&self, write: &Write) -> Result<Result<(), Conflict>> {
        let transaction = self.store.begin().await?;
        match transaction.apply(&[write]).await? {
            Ok(()) => transaction.commit().await.map(Ok),
            conflict => Ok(conflict),
        }
    }
}

async fn commit_groups(store: Store, mut queue: mpsc::UnboundedReceiver<Waiting>) {
    while let Some(first) = queue.recv().await {
        for _ in 0..GATHERING_ROUNDS {
            yield_now().await;
        }
        let group = std::iter::once(first).chain(std::iter::from_fn(|| queue.try_recv().ok())).take(MAX_WRITES);
        let committing = tokio::spawn(timeout(TIMEOUT, commit_group(store.clone(), group.collect())));
        let _ = timeout(OVERTAKE_AFTER, committing).await;
    }
}

async fn commit_group(store: Store, mut group: Vec<Waiting>) {
    let transaction = match pool::with_journal_in_memory(store.begin()).await {
        Ok(transaction) => transaction,
        Err(error) => return answer_all(group, Err(error)),
    };
    // A request that was given up must not use its code, as its client may try again.
    group.retain(|waiting| !waiting.caller.is_closed());
    let writes: Vec<&Write> = group.iter().map(|waiting| &*waiting.write).collect();
    let applied = async {
        if writes.len() > 1 {
            pool::shorten_lock_timeout(&transaction.db).await?;
        }
        transaction.apply(&writes).await
    };
    let outcome = applied.await;
    match outcome {
        // A commit that failed may have taken effect, so it is not repeated.
        Ok(Ok(())) if group.iter().all(|waiting| !waiting.caller.is_closed()) => {
            answer_all(group, transaction.commit().await);
        }
        Ok(Err(_)) | Err(_) if group.len() == 1 => {
            drop(group.pop().map(|alone| alone.caller.send(Answer::Done(outcome))));
        }
        _ => group.into_iter().for_each(|Waiting { write, caller }| drop(caller.send(Answer::TryAlone(write)))),
    }
}

fn answer_all(group: Vec<Waiting>, outcome: Result<()>) {
    let outcome = outcome.map_err(Arc::new);
    for Waiting { caller, .. } in group {
        drop(caller.send(Answer::Done(outcome.clone().map(Ok).map_err(|cause| io::Error::other(cause).into()))));
    }
}
