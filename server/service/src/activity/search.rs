//! Finding and exporting events.

use bytesize::ByteSize;
use jargate_store::{Event, EventSearch, Store};
use tracing::instrument;

use super::{
    context::Activity,
    filter::{ActivityFilter, EventFilter},
};
use crate::{Actor, Error, Result, Retention, Service};

const EXPORT_CHUNK: u64 = 200;

/// Matching events as JSON Lines, newest first, a chunk at a time.
pub struct EventExport {
    store: Store,
    search: EventSearch,
}

impl EventExport {
    /// The next lines, or nothing at the end.
    pub async fn next_lines(&mut self) -> Result<Option<Vec<u8>>> {
        let mut lines = Vec::new();
        for event in self.store.read().search_events(&self.search, 0, EXPORT_CHUNK).await? {
            serde_json::to_writer(&mut lines, &event).map_err(Error::internal)?;
            lines.push(b'\n');
            self.search.query.before = Some(event.event_identifier);
        }
        Ok(Some(lines).filter(|lines| !lines.is_empty()))
    }
}

impl Activity<'_> {
    /// A page of the events that match, newest first. Faults are reported under the filter's field names.
    #[instrument(level = "debug", skip_all)]
    pub async fn events(&self, _: &Actor, filter: &ActivityFilter, offset: u64, limit: u64) -> Result<Vec<Event>> {
        Ok(self.store.read().search_events(&filter.read(self.store.read()).await?, offset, limit).await?)
    }

    /// How many events match. This reads an index unless the only conditions are the type and the outcome.
    #[instrument(level = "debug", skip_all)]
    pub async fn count(&self, _: &Actor, filter: &ActivityFilter) -> Result<u64> {
        Ok(self.store.read().count_search_results(&filter.read(self.store.read()).await?).await?)
    }

    /// All events that match.
    #[instrument(level = "debug", skip_all)]
    pub async fn export(&self, _: &Actor, filter: &ActivityFilter) -> Result<EventExport> {
        Ok(EventExport { store: self.store.clone(), search: filter.read(self.store.read()).await? })
    }

    /// Each reason code that is in the log, in order.
    #[instrument(level = "debug", skip_all)]
    pub async fn reasons(&self, _: &Actor) -> Result<Vec<String>> {
        Ok(self.store.read().event_reasons().await?)
    }
}

impl Service {
    /// The caps on the age and number of request events.
    pub fn retention(&self) -> Retention {
        self.event_log().pruner.retention
    }

    /// The cap on the size of all request events together.
    pub fn request_event_bytes(&self) -> ByteSize {
        self.event_log().pruner.max_size
    }

    /// For how many days grant events are kept, if not for ever.
    pub fn grant_event_days(&self) -> Option<u16> {
        self.event_log().pruner.grant_days
    }

    /// Waits until the request events so far are written, or until it is clear that they cannot be.
    pub async fn flush_events(&self) {
        self.event_log().flush().await;
    }

    /// [`Activity::events`], of any outcome and reason.
    pub async fn events(&self, actor: &Actor, filter: &EventFilter, offset: u64, limit: u64) -> Result<Vec<Event>> {
        self.activity().events(actor, &filter.clone().into(), offset, limit).await
    }

    /// [`Activity::count`], of any outcome and reason.
    pub async fn count_events(&self, actor: &Actor, filter: &EventFilter) -> Result<u64> {
        self.activity().count(actor, &filter.clone().into()).await
    }

    /// [`Activity::export`], of any outcome and reason.
    pub async fn export_events(&self, actor: &Actor, filter: &EventFilter) -> Result<EventExport> {
        self.activity().export(actor, &filter.clone().into()).await
    }

    /// The event with this identifier, which is also the reference on an error page.
    #[instrument(level = "debug", skip_all)]
    pub async fn event(&self, _: &Actor, reference: &str) -> Result<Event> {
        let id = reference.trim().parse().map_err(|_| Error::NotFound("event"))?;
        if let Some(event) = self.read().event(id).await? {
            return Ok(event);
        }
        self.flush_events().await;
        self.read().event(id).await?.ok_or(Error::NotFound("event"))
    }
}
