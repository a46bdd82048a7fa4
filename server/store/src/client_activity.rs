//! What many clients have been doing, and which of them have changed, each in one query.

use std::collections::{HashMap, HashSet};

use jargate_oauth::Requirements;
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, Order, QueryFilter, QuerySelect, QueryTrait, Select, sea_query::Expr};

use crate::{
    CallKind, ClientKind, EventQuery, EventType, Queries, column,
    entities::{client_calls, clients, events, jwks_fetches, previous_secrets},
    error::Result,
};

/// Changes whenever a client is saved or its JWKS URI is fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClientVersion {
    revision: i64,
    /// A database that is put back to an earlier state repeats its revisions.
    updated_at: i64,
    fetched_at: Option<i64>,
}

/// The times of a client's latest calls, as far as the activity log still has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LastCalls {
    pub accepted_request: Option<Timestamp>,
    pub refused_request: Option<Timestamp>,
    pub issued_token: Option<Timestamp>,
}

/// A client whose previous secret has not been swept yet.
#[derive(Clone, Debug)]
pub struct SecretOverlap {
    pub kind: ClientKind,
    pub client_id: String,
    pub ends_at: Timestamp,
}

impl Queries<'_> {
    /// The id and version of every client, without reading its settings.
    pub async fn client_versions(&self) -> Result<Vec<(String, ClientVersion)>> {
        let columns = [jwks_fetches::Column::ClientId, jwks_fetches::Column::FetchedAt];
        let fetches: Vec<(String, i64)> =
            jwks_fetches::Entity::find().select_only().columns(columns).into_tuple().all(&self.db).await?;
        let fetches = HashMap::<_, _>::from_iter(fetches);

        let columns = [clients::Column::ClientId, clients::Column::Revision, clients::Column::UpdatedAt];
        let rows: Vec<(String, i64, i64)> =
            clients::Entity::find().select_only().columns(columns).into_tuple().all(&self.db).await?;
        let read = |(client_id, revision, updated_at): (String, i64, i64)| {
            let fetched_at = fetches.get(&client_id).copied();
            (client_id, ClientVersion { revision, updated_at, fetched_at })
        };
        Ok(rows.into_iter().map(read).collect())
    }

    /// The latest calls of up to some hundreds of clients. Those of a deleted client with the same id are left out.
    pub async fn last_calls(&self, client_ids: &[&str]) -> Result<HashMap<String, LastCalls>> {
        use clients::{Column, Entity};
        type Row = (String, i64, Option<i64>, Option<i64>, Option<i64>);
        let select = Entity::find().select_only().columns([Column::ClientId, Column::CreatedAt]);
        let select = [EventType::AuthzRequestAccepted, EventType::AuthzRequestInvalid, EventType::TokenIssued]
            .into_iter()
            .fold(select, |select, kind| select.expr(last_event(kind)));
        let rows: Vec<Row> =
            select.filter(Column::ClientId.is_in(client_ids.iter().copied())).into_tuple().all(&self.db).await?;
        let read = |(client_id, created_at, accepted, refused, issued): Row| {
            let time = |at: Option<i64>| at.filter(|at| *at >= created_at).map(column::time).transpose();
            let calls = LastCalls {
                accepted_request: time(accepted)?,
                refused_request: time(refused)?,
                issued_token: time(issued)?,
            };
            Ok((client_id, calls))
        };
        rows.into_iter().map(read).collect()
    }

    /// The clients that got a token from `first_day` on, and whose calls since then all met `requirements`.
    pub async fn clients_meeting(&self, requirements: Requirements, first_day: i64) -> Result<HashSet<String>> {
        use client_calls::{Column, Entity};
        let all_met = Expr::cust(format!("MAX(unmet & {}) = 0", requirements.bits()));
        let got_token = Expr::cust(format!("COUNT(CASE WHEN kind = '{}' THEN 1 END) > 0", CallKind::TokenCall));
        let recent = Entity::find().select_only().column(Column::ClientId).filter(Column::Day.gte(first_day));
        let ids: Vec<String> =
            recent.group_by(Column::ClientId).having(all_met).having(got_token).into_tuple().all(&self.db).await?;
        Ok(ids.into_iter().collect())
    }

    /// The overlaps of Web Clients and API clients that end after `from`, and no later than `until`.
    pub async fn secret_overlaps(&self, from: Timestamp, until: Timestamp) -> Result<Vec<SecretOverlap>> {
        use previous_secrets::{Column, Entity, Model};
        let ending = Entity::find().filter(Column::ExpiresAt.gt(from.as_millisecond()));
        let rows = ending.filter(Column::ExpiresAt.lte(until.as_millisecond())).all(&self.db).await?;
        let read = |Model { web_client_id, api_client_id, expires_at, .. }| {
            let kind = if web_client_id.is_some() { ClientKind::Web } else { ClientKind::Api };
            let client_id = web_client_id.or(api_client_id).unwrap_or_default();
            Ok(SecretOverlap { kind, client_id, ends_at: column::time(expires_at)? })
        };
        rows.into_iter().map(read).collect()
    }

    /// For each of the oldest grants in the activity log, whether its request was signed.
    pub async fn first_grants(&self, limit: u64) -> Result<Vec<bool>> {
        let signed = events_of(EventType::AuthzRequestGrantCreated, Order::Asc)
            .expr(events::Column::RequestObject.is_not_null());
        Ok(signed.limit(limit).into_tuple().all(&self.db).await?)
    }
}

/// The time of the newest event of a type, for the row of `clients` around it. It takes one step into an index.
fn last_event(kind: EventType) -> Expr {
    let of_client = events_of(kind, Order::Desc).filter(Expr::cust("events.client_id = clients.client_id"));
    of_client.column(events::Column::Occurred).limit(1).into_query().into()
}

/// Selects no column yet.
fn events_of(kind: EventType, order: Order) -> Select<events::Entity> {
    let query = EventQuery { event_type: Some(kind), ..EventQuery::default() };
    query.sorted(query.select(), order).select_only()
}
