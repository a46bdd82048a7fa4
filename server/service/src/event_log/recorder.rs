//! The bounded queue that request events go through, and the task that writes them in batches.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use jargate_store::{EventRow, Store};
use jiff::Timestamp;
use prometheus_client::metrics::counter::Counter;
use tokio::{
    sync::{mpsc, oneshot},
    time::{sleep, timeout},
};
use uuid::{ContextV7, Uuid};

use super::batch::{Batch, BatchWriter, TrafficCount};
use crate::metrics::Metrics;

const QUEUE_LENGTH: usize = 2048;
/// How long a batch that is not full waits for more events.
const BATCH_DELAY: Duration = Duration::from_millis(40);
/// How long a request waits for room before its event is dropped. Waiting slows a flood to what the log can take.
const ENQUEUE_TIMEOUT: Duration = Duration::from_secs(2);
const FLUSH_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) struct Recorder {
    queue: mpsc::Sender<Message>,
    writer: Arc<BatchWriter>,
    metrics: Arc<Metrics>,
    sequence: Mutex<ContextV7>,
}

#[expect(clippy::large_enum_variant, reason = "nearly every message is the large one")]
enum Message {
    Record(EventRow, TrafficCount),
    Flush(oneshot::Sender<()>),
}

/// Counts an event as dropped unless it is disarmed. A request that is abandoned ends at any `await`.
struct CountOnDrop<'a>(Option<&'a Counter>);

impl Drop for CountOnDrop<'_> {
    fn drop(&mut self) {
        if let Some(counter) = self.0 {
            counter.inc();
        }
    }
}

impl Recorder {
    /// Starts the writer, which ends with the recorder.
    pub(crate) fn start(store: Store, metrics: Arc<Metrics>) -> Self {
        let (queue, messages) = mpsc::channel(QUEUE_LENGTH);
        let writer = Arc::new(BatchWriter::new(store, metrics.clone()));
        tokio::spawn(write_batches(messages, writer.clone()));
        Self { queue, writer, metrics, sequence: Mutex::new(ContextV7::new()) }
    }

    /// An identifier that sorts after this process's earlier ones, and the time that it holds.
    pub(crate) fn stamp(&self, now: Timestamp) -> (Uuid, Timestamp) {
        let since_epoch = now.as_duration().unsigned_abs();
        let time = uuid::Timestamp::from_unix(&self.sequence, since_epoch.as_secs(), since_epoch.subsec_nanos());
        let id = Uuid::new_v7(time);
        (id, Timestamp::from_millisecond((id.as_u128() >> 80) as i64).unwrap_or(now))
    }

    pub(crate) async fn record(&self, event: EventRow, count: TrafficCount) {
        let mut dropped = CountOnDrop(Some(&self.metrics.events_dropped));
        if let Ok(Ok(permit)) = timeout(ENQUEUE_TIMEOUT, self.queue.reserve()).await {
            dropped.0.take();
            self.metrics.event_queue_depth.inc();
            permit.send(Message::Record(event, count));
        }
    }

    pub(crate) fn waits_for_space(&self) -> bool {
        self.writer.waits_for_space()
    }

    pub(crate) async fn flush(&self) {
        let (sender, done) = oneshot::channel();
        let flushed = async {
            if self.queue.send(Message::Flush(sender)).await.is_ok() {
                let _ = done.await;
            }
        };
        if timeout(FLUSH_TIMEOUT, flushed).await.is_err() {
            tracing::warn!(waiting = self.metrics.event_queue_depth.get(), "request events are not being written");
        }
    }
}

async fn write_batches(mut queue: mpsc::Receiver<Message>, writer: Arc<BatchWriter>) {
    while let Some(first) = queue.recv().await {
        let (mut batch, mut flushes) = (Batch::default(), Vec::new());
        fill(&mut batch, &mut flushes, std::iter::once(first).chain(waiting(&mut queue)));
        if !batch.is_full() && flushes.is_empty() {
            sleep(BATCH_DELAY).await;
            fill(&mut batch, &mut flushes, waiting(&mut queue));
        }
        writer.write(batch).await;
        // This tells their receivers that the batch is done.
        drop(flushes);
    }
}

fn waiting(queue: &mut mpsc::Receiver<Message>) -> impl Iterator<Item = Message> {
    std::iter::from_fn(|| queue.try_recv().ok())
}

fn fill(batch: &mut Batch, flushes: &mut Vec<oneshot::Sender<()>>, mut messages: impl Iterator<Item = Message>) {
    while !batch.is_full()
        && let Some(message) = messages.next()
    {
        match message {
            Message::Record(event, count) => batch.push(event, count),
            Message::Flush(flush) => flushes.push(flush),
        }
    }
}
