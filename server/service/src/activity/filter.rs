//! The conditions of a search, as someone typed them.

use jargate_oauth::{FieldErrors, text};
use jargate_store::{EventOutcome, EventQuery, EventSearch, Queries};
use jiff::{
    Timestamp,
    civil::{Date, DateTime, Time},
    tz::TimeZone,
};
use serde::{Deserialize, Serialize};
use utoipa::IntoParams;
use uuid::Uuid;

use crate::Result;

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

/// An [`EventFilter`], and the outcome and the reason of the events.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ActivityFilter {
    #[serde(flatten)]
    pub events: EventFilter,
    /// The name of an [`EventOutcome`].
    pub outcome: String,
    pub reason: String,
}

impl From<EventFilter> for ActivityFilter {
    fn from(events: EventFilter) -> Self {
        Self { events, ..Self::default() }
    }
}

impl ActivityFilter {
    /// Faults are reported under the names of the fields.
    pub(super) async fn read(&self, queries: Queries<'_>) -> Result<EventSearch> {
        let filter = &self.events;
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
        let outcome = given(&self.outcome).and_then(|text| errors.check("outcome", outcome(text)));
        Ok(errors.or(EventSearch { query, outcome, reason: given(&self.reason).map(str::to_owned) })?)
    }
}

fn outcome(text: &str) -> Result<EventOutcome, String> {
    text.parse()
        .map_err(|_| format!("{} is none of the outcomes: {}", text::quote(text), text::list(EventOutcome::ALL)))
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
