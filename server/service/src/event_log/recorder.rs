//! The bounded queue that request events go through, and the task that writes them in batches.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use jargate_jose::PublicKey;
use jargate_store::{EventRow, Store, StoreError, Tally};
use jiff::Timestamp;
use tokio::{
    sync::{mpsc, oneshot},
    time::{sleep, timeout},
};
use uuid::{ContextV7, Uuid};

use crate::{error::with_timeout, metrics::Metrics};

const QUEUE_LENGTH: usize = 2048;
const BATCH_LENGTH: usize = 1024;
/// How long a batch that is not full waits for more.
const GATHER_FOR: Duration = Duration::from_millis(40);
/// How long a request waits for room before its event is dropped. Waiting slows a flood to what the log can take.
const WAIT_FOR_ROOM: Duration = Duration::from_secs(2);
const WAIT_FOR_FLUSH: Duration = Duration::from_secs(10);
const WAIT_FOR_DATABASE: Duration = Duration::from_secs(15);
const RETRY_AFTER: Duration = Duration::from_millis(250);
/// How often a database that answers may refuse a batch before the batch is dropped.
const REFUSALS: u32 = 3;

pub(crate) struct Recorder {
    queue: mpsc::Sender<Message>,
    metrics: Arc<Metrics>,
    sequence: Mutex<ContextV7>,
}

/// What an event adds to its client's counters.
#[derive(Default)]
pub(crate) struct TrafficCount {
    pub(crate) signed: bool,
    pub(crate) plain: bool,
    pub(crate) refused: bool,
    pub(crate) key: Option<PublicKey>,
}

#[expect(clippy::large_enum_variant, reason = "nearly every message is the large one")]
enum Message {
    Record(EventRow, TrafficCount),
    Flush(oneshot::Sender<()>),
}

#[derive(Default)]
struct Batch {
    events: Vec<EventRow>,
    tally: Tally,
    /// Dropping these tells their receivers that the batch is done.
    flushes: Vec<oneshot::Sender<()>>,
}

impl Recorder {
    /// Starts the writer, which ends with the recorder.
    pub(crate) fn start(store: Store, metrics: Arc<Metrics>) -> Self {
        let (queue, messages) = mpsc::channel(QUEUE_LENGTH);
        tokio::spawn(write_batches(messages, store, metrics.clone()));
        Self { queue, metrics, sequence: Mutex::new(ContextV7::new()) }
    }

    /// An identifier that sorts after this process's earlier ones, and the time that it holds.
    pub(crate) fn stamp(&self, now: Timestamp) -> (Uuid, Timestamp) {
        let since_epoch = now.as_duration().unsigned_abs();
        let time = uuid::Timestamp::from_unix(&self.sequence, since_epoch.as_secs(), since_epoch.subsec_nanos());
        let id = Uuid::new_v7(time);
        (id, Timestamp::from_millisecond((id.as_u128() >> 80) as i64).unwrap_or(now))
    }

    pub(crate) async fn record(&self, event: EventRow, count: TrafficCount) {
        self.metrics.event_queue_depth.inc();
        if self.queue.send_timeout(Message::Record(event, count), WAIT_FOR_ROOM).await.is_err() {
            self.metrics.event_queue_depth.dec();
            self.metrics.events_dropped.inc();
        }
    }

    pub(crate) async fn flush(&self) {
        let (sender, done) = oneshot::channel();
        let flushed = async {
            if self.queue.send(Message::Flush(sender)).await.is_ok() {
                let _ = done.await;
            }
        };
        if timeout(WAIT_FOR_FLUSH, flushed).await.is_err() {
            tracing::warn!(waiting = self.metrics.event_queue_depth.get(), "request events are not being written");
        }
    }
}

async fn write_batches(mut queue: mpsc::Receiver<Message>, store: Store, metrics: Arc<Metrics>) {
    while let Some(first) = queue.recv().await {
        if matches!(first, Message::Record(..)) && queue.len() < BATCH_LENGTH {
            sleep(GATHER_FOR).await;
        }
        let mut batch = Batch::default();
        let waiting = std::iter::from_fn(|| queue.try_recv().ok());
        std::iter::once(first).chain(waiting).take(BATCH_LENGTH).for_each(|message| batch.add(message));
        if batch.events.is_empty() {
            continue;
        }
        let outcome =
            if batch.write_with_retries(&store).await { &metrics.events_written } else { &metrics.events_dropped };
        outcome.inc_by(batch.events.len() as u64);
        metrics.event_queue_depth.dec_by(batch.events.len() as i64);
    }
}

impl Batch {
    fn add(&mut self, message: Message) {
        let (event, TrafficCount { signed, plain, refused, key }) = match message {
            Message::Record(event, count) => (event, count),
            Message::Flush(flush) => return self.flushes.push(flush),
        };
        if let Some((client_id, occurred)) = event.client_and_time() {
            if signed || plain || refused {
                let traffic = self.tally.traffic(client_id, occurred);
                traffic.signed += u64::from(signed);
                traffic.plain += u64::from(plain);
                traffic.refused += u64::from(refused);
            }
            if let Some(key) = key {
                self.tally.key_used(client_id, key.thumbprint(), occurred);
            }
        }
        self.events.push(event);
    }

    /// Waits out a database that is away, and returns whether the batch was written.
    async fn write_with_retries(&self, store: &Store) -> bool {
        let mut refusals = 0;
        while let Err(error) = with_timeout(WAIT_FOR_DATABASE, self.write(store)).await {
            refusals += u32::from(with_timeout(WAIT_FOR_DATABASE, store.read().settings()).await.is_ok());
            if refusals == REFUSALS {
                error.log();
                tracing::error!(events = self.events.len(), "dropped request events");
                return false;
            }
            sleep(RETRY_AFTER).await;
        }
        true
    }

    async fn write(&self, store: &Store) -> Result<(), StoreError> {
        let transaction = store.begin().await?;
        transaction.append_events(&self.events).await?;
        transaction.add_tally(&self.tally).await?;
        transaction.commit().await
    }
}
