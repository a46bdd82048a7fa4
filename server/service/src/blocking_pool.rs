//! Expensive work that anyone can ask for. It runs off the request threads, a few at a time, behind a short queue.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::{Error, Result};

/// Past this many waiting callers, the next is turned away.
const QUEUE_LENGTH: usize = 256;
/// A password hash takes 19 MiB, so this also bounds memory.
const MAX_WORKERS: usize = 4;

pub(crate) struct Workers {
    queue: Semaphore,
    permits: Arc<Semaphore>,
}

/// The right to keep one core busy.
pub(crate) struct Permit(Arc<OwnedSemaphorePermit>);

impl Workers {
    /// Workers for at most half of the cores.
    pub(crate) fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            queue: Semaphore::new(QUEUE_LENGTH),
            permits: Arc::new(Semaphore::new((cores / 2).clamp(1, MAX_WORKERS))),
        }
    }

    pub(crate) async fn acquire(&self) -> Result<Permit> {
        let _place = self.queue.try_acquire().map_err(|_| Error::Busy)?;
        Ok(Permit(Arc::new(self.permits.clone().acquire_owned().await.map_err(Error::internal)?)))
    }
}

impl Permit {
    /// Runs `work`, which keeps the permit until it ends even if the caller hangs up.
    pub(crate) async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let permit = self.0.clone();
        let done = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            work()
        });
        done.await.map_err(Error::internal)
    }
}

#[cfg(test)]
mod tests {
    use std::task::{Context, Waker};

    use super::*;

    #[tokio::test]
    async fn a_full_line_turns_the_next_caller_away() {
        let workers = Workers { queue: Semaphore::new(1), permits: Arc::new(Semaphore::new(1)) };
        let working = workers.acquire().await.unwrap();
        let mut waiting = Box::pin(workers.acquire());
        assert!(waiting.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
        assert!(matches!(workers.acquire().await, Err(Error::Busy)));
        drop(working);
        assert!(waiting.await.is_ok());
    }
}
