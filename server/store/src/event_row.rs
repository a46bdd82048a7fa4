//! An event as it is stored, and its size.

use jiff::Timestamp;
use sea_orm::{IdenStatic, sea_query::Expr};
use serde::Serialize;

use crate::{
    Event, EventType, StoreError, column,
    entities::events::{Column, Model},
    error::Result,
};

/// What an event counts for beside its text: its type, time and identifiers, and its index entries.
const FIXED_BYTES: u64 = 256;

/// An event that is ready to be written.
#[derive(Clone, Debug)]
pub struct EventRow {
    pub(crate) event_type: EventType,
    pub(crate) row: Model,
}

/// [`EventRow::size`] of a stored event.
pub(crate) fn size_in_sql() -> Expr {
    use Column::*;
    let texts = [ClientId, ClientIp, UserAgent, Agent, Reason, RequestObject, Details];
    let lengths = texts.map(|column| format!(" + COALESCE(octet_length({}), 0)", column.as_str()));
    Expr::cust(format!("CAST({FIXED_BYTES}{} AS BIGINT)", lengths.concat()))
}

impl EventRow {
    /// Replaces the details, without making a JSON tree of them first.
    pub fn with_details(mut self, details: &impl Serialize) -> Result<Self> {
        self.row.details = Some(column::to_json(details)?);
        Ok(self)
    }

    /// The bytes that the event counts for.
    pub fn size(&self) -> u64 {
        let Model { client_id, client_ip, user_agent, agent, reason, request_object, details, .. } = &self.row;
        let texts = [client_id, client_ip, user_agent, agent, reason, request_object, details];
        FIXED_BYTES + texts.into_iter().flatten().map(|text| text.len() as u64).sum::<u64>()
    }

    /// The client that the event is about, and when it occurred.
    pub fn client_and_time(&self) -> Option<(&str, Timestamp)> {
        self.row.client_id.as_deref().zip(column::time(self.row.occurred).ok())
    }
}

impl From<Event> for EventRow {
    fn from(event: Event) -> Self {
        let text = |text: Option<String>| text.map(column::without_nul);
        let row = Model {
            id: event.event_identifier,
            event_type: event.event_type.to_string(),
            occurred: event.occurred.as_millisecond(),
            client_id: text(event.client_id),
            user_id: event.user_id,
            transaction_id: event.transaction_id,
            client_ip: text(event.client_ip),
            user_agent: text(event.user_agent),
            agent: text(event.event_agent_user),
            reason: text(event.reason),
            request_object: text(event.request_object),
            details: (event.details != serde_json::Value::Null).then(|| event.details.to_string()),
        };
        Self { event_type: event.event_type, row }
    }
}

impl TryFrom<Model> for Event {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self {
            event_identifier: row.id,
            event_type: column::parse(&row.event_type)?,
            occurred: column::time(row.occurred)?,
            client_id: row.client_id,
            user_id: row.user_id,
            transaction_id: row.transaction_id,
            client_ip: row.client_ip,
            user_agent: row.user_agent,
            event_agent_user: row.agent,
            reason: row.reason,
            request_object: row.request_object,
            details: row.details.as_deref().map(column::from_json).transpose()?.unwrap_or_default(),
        })
    }
}
