//! Writing a batch of request events, so that none is lost with another.

use std::{
    io,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use jargate_jose::PublicKey;
use jargate_store::{CallClass, EventRow, Store, StoreError, Tally, WriteFailure};
use prometheus_client::metrics::counter::Counter;
use tokio::time::{sleep, timeout};

use super::retention::make_room;
use crate::metrics::Metrics;

const MAX_EVENTS: usize = 1024;
/// Bounds what one transaction adds to SQLite's write-ahead log.
const MAX_BYTES: u64 = 2 << 20;
const WRITE_TIMEOUT: Duration = Duration::from_secs(15);
const RETRY_DELAY: Duration = Duration::from_millis(250);
const WARN_EVERY: Duration = Duration::from_secs(600);

/// What an event adds to its client's counters.
#[derive(Default)]
pub(crate) struct TrafficCount {
    pub(crate) signed: bool,
    pub(crate) plain: bool,
    pub(crate) refused: bool,
    /// The code of the cause, for a refusal of a client that exists.
    pub(crate) cause: Option<&'static str>,
    pub(crate) key: Option<PublicKey>,
    /// For an accepted call that readiness counts.
    pub(crate) call: Option<CallClass>,
}

/// Events for one transaction, each with its count.
#[derive(Default)]
pub(super) struct Batch {
    events: Vec<EventRow>,
    counts: Vec<TrafficCount>,
    bytes: u64,
}

impl Batch {
    pub(super) fn push(&mut self, event: EventRow, count: TrafficCount) {
        self.bytes += event.size();
        self.events.push(event);
        self.counts.push(count);
    }

    pub(super) fn is_full(&self) -> bool {
        self.events.len() >= MAX_EVENTS || self.bytes >= MAX_BYTES
    }

    /// Moves the later half into a batch of its own.
    fn split_off_half(&mut self) -> Self {
        let middle = self.events.len() / 2;
        let (events, counts) = (self.events.split_off(middle), self.counts.split_off(middle));
        let bytes = events.iter().map(EventRow::size).sum();
        self.bytes -= bytes;
        Self { events, counts, bytes }
    }

    fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        for (event, TrafficCount { signed, plain, refused, cause, key, call }) in self.events.iter().zip(&self.counts) {
            let Some((client_id, occurred)) = event.client_and_time() else { continue };
            if *signed || *plain || *refused {
                let traffic = tally.traffic(client_id, occurred);
                traffic.signed += u64::from(*signed);
                traffic.plain += u64::from(*plain);
                traffic.refused += u64::from(*refused);
            }
            if let Some(cause) = cause {
                tally.refusal(event, cause);
            }
            if let Some(class) = call {
                tally.call(client_id, occurred, *class);
            }
            if let Some(key) = key {
                tally.key_used(client_id, key.thumbprint(), occurred);
            }
        }
        tally
    }
}

pub(super) struct BatchWriter {
    store: Store,
    metrics: Arc<Metrics>,
    waits_for_space: AtomicBool,
    low_disk_warning: Mutex<Option<Instant>>,
}

impl BatchWriter {
    pub(super) fn new(store: Store, metrics: Arc<Metrics>) -> Self {
        Self { store, metrics, waits_for_space: AtomicBool::new(false), low_disk_warning: Mutex::default() }
    }

    /// Whether the database has no space for even one event.
    pub(super) fn waits_for_space(&self) -> bool {
        self.waits_for_space.load(Ordering::Relaxed)
    }

    /// Waits for a database that is unavailable or full. A batch that it rejects is halved until the event at fault
    /// is alone, and only that one is dropped.
    pub(super) async fn write(&self, batch: Batch) {
        let (mut pending, mut last_rejection, mut has_warned) = (vec![batch], None, false);
        while let Some(mut batch) = pending.pop_if(|batch| !batch.events.is_empty()) {
            let length = batch.events.len();
            let outcome = timeout(WRITE_TIMEOUT, self.commit(&batch)).await;
            let error = outcome.unwrap_or(Err(StoreError::Silent(WRITE_TIMEOUT))).err();
            let failure = error.as_ref().map(WriteFailure::of);
            self.waits_for_space.store(failure == Some(WriteFailure::DiskFull) && length == 1, Ordering::Relaxed);
            match failure {
                None => self.count_as(&self.metrics.events_written, length),
                Some(WriteFailure::Rejected | WriteFailure::DiskFull) if length > 1 => {
                    let later = batch.split_off_half();
                    pending.extend([later, batch]);
                }
                Some(WriteFailure::Rejected) => {
                    self.count_as(&self.metrics.events_dropped, length);
                    last_rejection = error;
                }
                Some(WriteFailure::Unavailable | WriteFailure::DiskFull) => {
                    if let Some(cause) = error.filter(|_| !has_warned) {
                        tracing::warn!(%cause, "request events wait until the database can be written");
                        has_warned = true;
                    }
                    pending.push(batch);
                    sleep(RETRY_DELAY).await;
                }
            }
        }
        if let Some(cause) = last_rejection {
            tracing::error!(%cause, "dropped request events that the database rejected");
        }
    }

    fn count_as(&self, outcome: &Counter, events: usize) {
        outcome.inc_by(events as u64);
        self.metrics.event_queue_depth.dec_by(events as i64);
    }

    fn warn_of_low_disk(&self) {
        let mut last = self.low_disk_warning.lock().unwrap_or_else(PoisonError::into_inner);
        if last.is_none_or(|last| last.elapsed() >= WARN_EVERY) {
            *last = Some(Instant::now());
            tracing::warn!("the database's disk is nearly full, so new request events replace old ones");
        }
    }

    async fn commit(&self, batch: &Batch) -> Result<(), StoreError> {
        let mut transaction = self.store.begin().await?;
        if transaction.read().disk().await?.is_some_and(|disk| disk.is_low(batch.bytes)) {
            drop(transaction);
            self.warn_of_low_disk();
            // Unless the write-ahead log starts again, it grows into the reserve.
            if !self.store.checkpoint().await? {
                let cause = "the database's disk is nearly full, and a reader such as a backup is using its log";
                return Err(io::Error::new(io::ErrorKind::ResourceBusy, cause).into());
            }
            transaction = self.store.begin().await?;
            make_room(&transaction, batch.bytes).await?;
        }
        transaction.append_events(&batch.events).await?;
        transaction.add_tally(&batch.tally()).await?;
        transaction.commit().await
    }
}
