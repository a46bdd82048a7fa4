//! Finding and exporting events.

use bytesize::ByteSize;
use jargate_oauth::{FieldErrors, text};
use jargate_store::{Event, EventQuery, Queries};
use jiff::{
    Timestamp,
    civil::{Date, DateTime, Time},
    tz::TimeZone,
};
use serde::{Deserialize, Serialize};
use tracing::instrument;
use utoipa::IntoParams;
use uuid::Uuid;

use crate::{Actor, Error, Result, Retention, Service};

const EXPORT_CHUNK: u64 = 200;

/// Which events to find, as someone typed it. An empty field is no condition.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[serde(default)]
#[into_params(parameter_in = Query)]
pub struct EventFilter {
    pub client_id: String,
    /// A user's id or name.
    pub user_id: String,
    pub event_type: String,
    pub transaction_id: String,
    /// Epoch milliseconds, an RFC 3339 time, or a date in UTC. Inclusive.
    pub start_date: String,
    /// Like `start_date`. A date includes its whole day.
    pub end_date: String,
    /// Only events older than the one with this identifier. Pages at any depth at the same cost.
    pub before: String,
}

/// Matching events as JSON Lines, newest first, a chunk at a time.
pub struct EventExport {
    service: Service,
    query: EventQuery,
}

impl EventExport {
    /// The next lines, or nothing at the end.
    pub async fn next_lines(&mut self) -> Result<Option<Vec<u8>>> {
        let mut lines = Vec::new();
        for event in self.service.read().events(&self.query, 0, EXPORT_CHUNK).await? {
            serde_json::to_writer(&mut lines, &event).map_err(Error::internal)?;
            lines.push(b'\n');
            self.query.before = Some(event.event_identifier);
        }
        Ok(Some(lines).filter(|lines| !lines.is_empty()))
    }
}

fn given(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

fn time(text: &str, time_of_day: Time) -> Result<Timestamp, String> {
    let in_utc = |time: DateTime| TimeZone::UTC.to_timestamp(time);
    let time = match text.parse() {
        Ok(milliseconds) => Timestamp::from_millisecond(milliseconds),
        Err(_) if text.contains(':') => text.parse().or_else(|_| text.parse().and_then(in_utc)),
        Err(_) => text.parse::<Date>().and_then(|date| in_utc(date.to_datetime(time_of_day))),
    };
    time.map_err(|_| {
        format!("{} is not a date such as 2026-01-31, an RFC 3339 time or epoch milliseconds", text::quote(text))
    })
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

    /// A page of the events that match, newest first. Faults are reported under the filter's field names.
    #[instrument(level = "debug", skip_all)]
    pub async fn events(&self, _: &Actor, filter: &EventFilter, offset: u64, limit: u64) -> Result<Vec<Event>> {
        Ok(self.read().events(&event_query(self.read(), filter).await?, offset, limit).await?)
    }

    /// How many events match. This reads an index unless the only condition is the type.
    #[instrument(level = "debug", skip_all)]
    pub async fn count_events(&self, _: &Actor, filter: &EventFilter) -> Result<u64> {
        Ok(self.read().count_events(&event_query(self.read(), filter).await?).await?)
    }

    /// All events that match.
    #[instrument(level = "debug", skip_all)]
    pub async fn export_events(&self, _: &Actor, filter: &EventFilter) -> Result<EventExport> {
        Ok(EventExport { service: self.clone(), query: event_query(self.read(), filter).await? })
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

async fn event_query(queries: Queries<'_>, filter: &EventFilter) -> Result<EventQuery> {
    // No event has the nil id, so what cannot be an id finds nothing.
    let id = |text: &str| text.parse().unwrap_or(Uuid::nil());
    let user_id = match given(&filter.user_id) {
        Some(text) => Some(queries.user_named(text).await?.map_or_else(|| id(text), |user| user.id)),
        None => None,
    };
    let kind = |text: &str| text.parse().map_err(|_| format!("{} is not an event type", text::quote(text)));
    let mut errors = FieldErrors::default();
    let query = EventQuery {
        event_type: given(&filter.event_type).and_then(|text| errors.check("event_type", kind(text))),
        client_id: given(&filter.client_id).map(str::to_owned),
        user_id,
        transaction_id: given(&filter.transaction_id).map(id),
        start: given(&filter.start_date).and_then(|text| errors.check("start_date", time(text, Time::MIN))),
        end: given(&filter.end_date).and_then(|text| errors.check("end_date", time(text, Time::MAX))),
        before: given(&filter.before).map(id),
    };
    Ok(errors.or(query)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_people_write_them() {
        let noon = "2026-01-31T12:00:00Z".parse::<Timestamp>().unwrap();
        for text in ["1769860800000", "2026-01-31T13:00:00+01:00", "2026-01-31T12:00"] {
            assert_eq!(time(text, Time::MIN), Ok(noon), "{text}");
        }
        assert_eq!(time("2026-01-31", Time::MAX).unwrap().as_second(), noon.as_second() + 12 * 3600 - 1);
        assert!(time("31/01/2026", Time::MIN).unwrap_err().contains("31/01/2026"));
    }
}
