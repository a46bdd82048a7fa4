//! One bound on the memory that requests hold, whether in a head, a body or the buffers of hyper.
//!
//! A connection may read [`SMALL_REQUEST_BYTES`] of each request. To read more it waits for one of [`SLOTS`] slots,
//! and meanwhile the rest stays in the kernel. Small requests therefore never wait for large ones.

use std::{
    future::poll_fn,
    io,
    pin::{Pin, pin},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    task::{Context, Poll, ready},
    time::Duration,
};

use futures_util::task::AtomicWaker;
use tokio::{
    io::{AsyncRead, AsyncReadExt, ReadBuf},
    sync::{Notify, Semaphore, SemaphorePermit},
    time::sleep,
};

pub(super) const SMALL_REQUEST_BYTES: usize = 8 * 1024;
const SLOTS: usize = 96;
/// How much of a body one slot stands for, besides the head.
pub(super) const SLOT_BYTES: usize = 256 * 1024;
/// The most that one read takes, without and with a slot. hyper doubles its buffer whenever a read fills it.
const SMALL_READ_BYTES: usize = 4 * 1024;
const LARGE_READ_BYTES: usize = 16 * 1024;
/// How long a peer may keep a slot busy while none is free. The slots turn over often enough for the last of all
/// possible connections to get one before its head or its body times out.
const GRACE_PERIOD: Duration = Duration::from_millis(250);

/// The slots of one server.
pub(super) struct Slots(Semaphore);

impl Slots {
    pub(super) fn new() -> Arc<Self> {
        Arc::new(Self(Semaphore::new(SLOTS)))
    }
}

/// What one connection may read.
pub(super) struct ReadBudget {
    slots: Arc<Slots>,
    /// Since the last response.
    bytes_read: AtomicUsize,
    is_large: AtomicBool,
    has_slot: AtomicBool,
    is_in_handler: AtomicBool,
    slot_wanted: Notify,
    reader: AtomicWaker,
}

impl ReadBudget {
    pub(super) fn new(slots: Arc<Slots>) -> Arc<Self> {
        Arc::new(Self {
            slots,
            bytes_read: AtomicUsize::new(0),
            is_large: AtomicBool::new(false),
            has_slot: AtomicBool::new(false),
            is_in_handler: AtomicBool::new(false),
            slot_wanted: Notify::new(),
            reader: AtomicWaker::new(),
        })
    }

    /// Runs beside the connection, and holds its slot once it needs one. It ends when the connection must be dropped:
    /// no slot is free, and this one has been waiting for its peer.
    pub(super) async fn evicted(&self) {
        self.slot_wanted.notified().await;
        let _slot = self.acquire_slot().await;
        self.has_slot.store(true, Relaxed);
        self.reader.wake();
        loop {
            let was_in_handler = self.is_in_handler.load(Relaxed);
            sleep(GRACE_PERIOD).await;
            if self.slots.0.available_permits() == 0 && !was_in_handler && !self.is_in_handler.load(Relaxed) {
                return;
            }
        }
    }

    /// For a request that is known to be large, before its body is read.
    pub(super) async fn wait_for_slot(&self) {
        poll_fn(|context| self.poll_slot(context)).await;
    }

    /// A body takes a further slot for each [`SLOT_BYTES`] after the first.
    pub(super) async fn acquire_slot(&self) -> Option<SemaphorePermit<'_>> {
        self.slots.0.acquire().await.ok()
    }

    /// The request has arrived whole, so it is not evicted until it is answered.
    pub(super) fn enter_handler(&self) {
        self.is_in_handler.store(true, Relaxed);
    }

    pub(super) fn finish_request(&self) {
        self.is_in_handler.store(false, Relaxed);
        if !self.is_large() {
            self.bytes_read.store(0, Relaxed);
        }
    }

    /// Such a connection is closed after its response, because hyper never shrinks a buffer.
    pub(super) fn is_large(&self) -> bool {
        self.is_large.load(Relaxed)
    }

    /// How many bytes the next read may take.
    fn poll_allowance(&self, context: &Context<'_>) -> Poll<usize> {
        match SMALL_REQUEST_BYTES.saturating_sub(self.bytes_read.load(Relaxed)) {
            0 => self.poll_slot(context).map(|()| LARGE_READ_BYTES),
            remaining => Poll::Ready(remaining.min(SMALL_READ_BYTES)),
        }
    }

    fn poll_slot(&self, context: &Context<'_>) -> Poll<()> {
        if self.has_slot.load(Relaxed) {
            return Poll::Ready(());
        }
        self.reader.register(context.waker());
        if !self.is_large.swap(true, Relaxed) {
            self.slot_wanted.notify_one();
        }
        Poll::Pending
    }
}

/// A reader that keeps to a budget. It must be polled by the task that polls [`ReadBudget::evicted`].
pub(super) struct BudgetedReader<R> {
    pub(super) inner: R,
    pub(super) budget: Arc<ReadBudget>,
}

impl<R: AsyncRead + Unpin> AsyncRead for BudgetedReader<R> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let allowance = ready!(self.budget.poll_allowance(context));
        let filled = buffer.filled().len();
        ready!(pin!((&mut self.inner).take(allowance as u64)).poll_read(context, buffer))?;
        self.budget.bytes_read.fetch_add(buffer.filled().len() - filled, Relaxed);
        Poll::Ready(Ok(()))
    }
}
