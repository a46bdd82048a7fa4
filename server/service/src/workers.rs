//! Expensive work that anyone can ask for. It runs off the request threads, a few at a time, behind a short line.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::{Error, Result};

/// Past this many waiting callers, the next is turned away.
const LINE_LENGTH: usize = 256;
/// A password hash takes 19 MiB, so this also bounds memory.
const MAX_WORKERS: usize = 4;

pub(crate) struct Workers {
    line: Semaphore,
    turns: Arc<Semaphore>,
}

/// The right to keep one core busy.
pub(crate) struct Turn(Arc<OwnedSemaphorePermit>);

impl Workers {
    /// Workers for at most half of the cores.
    pub(crate) fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self { line: Semaphore::new(LINE_LENGTH), turns: Arc::new(Semaphore::new((cores / 2).clamp(1, MAX_WORKERS))) }
    }

    pub(crate) async fn turn(&self) -> Result<Turn> {
        let _place = self.line.try_acquire().map_err(|_| Error::Busy)?;
        Ok(Turn(Arc::new(self.turns.clone().acquire_owned().await.map_err(Error::internal)?)))
    }
}

impl Turn {
    /// Runs `work`, which keeps the turn until it ends even if the caller hangs up.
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
        let workers = Workers { line: Semaphore::new(1), turns: Arc::new(Semaphore::new(1)) };
        let working = workers.turn().await.unwrap();
        let mut waiting = Box::pin(workers.turn());
        assert!(waiting.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
        assert!(matches!(workers.turn().await, Err(Error::Busy)));
        drop(working);
        assert!(waiting.await.is_ok());
    }
}
