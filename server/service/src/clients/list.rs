//! Listing and searching clients.

use jargate_oauth::Client;
use jargate_store::{LastCalls, Traffic};
use jiff::{Timestamp, civil::Date};
use tracing::instrument;

use super::state::{ClientState, client_states};
use crate::{Actor, ClientFilter, ClientQuery, JarReadiness, KeyHealth, Result, Service, readiness::date_of};

/// The most clients on a page of the console.
pub const CLIENTS_PER_PAGE: usize = 25;

/// A page of clients, by name.
#[derive(Clone, Debug)]
pub struct ClientPage {
    pub clients: Vec<ClientSummary>,
    /// How many match on all pages.
    pub total: usize,
}

/// A row of the list.
#[derive(Clone, Debug)]
pub struct ClientSummary {
    pub client: Client,
    /// Absent for a client without keys.
    pub key_health: Option<KeyHealth>,
    pub readiness: JarReadiness,
    /// Its authorization requests over the last seven UTC days.
    pub traffic: Traffic,
    pub last_request: Option<LastRequest>,
}

/// When a client last sent an authorization request or got a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastRequest {
    At(Timestamp),
    /// The activity log no longer has the event, and the counters know only its UTC day.
    On(Date),
}

impl ClientSummary {
    fn new(state: ClientState, last: LastCalls, now: Timestamp) -> Self {
        let ClientState { stored, key_health, traffic, readiness } = state;
        let logged = last.accepted_request.max(last.refused_request).max(last.issued_token);
        let last_request = match traffic.last_day {
            Some(day) if logged.is_none_or(|at| Traffic::day_of(at) < day) => Some(LastRequest::On(date_of(day, now))),
            _ => logged.map(LastRequest::At),
        };
        Self { client: stored.client, key_health, readiness, traffic: traffic.total, last_request }
    }
}

impl Service {
    /// [`Service::find_clients`] by name and JAR state alone.
    #[instrument(level = "debug", skip_all)]
    pub async fn search_clients(&self, actor: &Actor, filter: &ClientFilter, page: u32) -> Result<ClientPage> {
        self.find_clients(actor, &ClientQuery { filter: filter.clone(), ..ClientQuery::default() }, page).await
    }

    /// A page of the clients that match. The first page is 0.
    #[instrument(level = "debug", skip_all)]
    pub async fn find_clients(&self, _: &Actor, query: &ClientQuery, page: u32) -> Result<ClientPage> {
        let (index, now) = (self.client_index().await?, self.now());
        let found: Vec<_> = index.find(query).collect();
        let shown = found.chunks(CLIENTS_PER_PAGE).nth(page as usize).unwrap_or_default();
        let ids: Vec<&str> = shown.iter().map(|found| found.client_id()).collect();

        let states = client_states(self.read(), &ids, now).await?;
        let calls = self.read().last_calls(&ids).await?;
        let summarise = |state: ClientState| {
            let last = calls.get(&state.stored.client.client_id).copied().unwrap_or_default();
            ClientSummary::new(state, last, now)
        };
        Ok(ClientPage { clients: states.into_iter().map(summarise).collect(), total: found.len() })
    }

    /// A run of all clients, by id.
    #[instrument(level = "debug", skip_all)]
    pub async fn clients(&self, _: &Actor, offset: u64, limit: u64) -> Result<Vec<Client>> {
        Ok(self.read().clients(offset, limit).await?.into_iter().map(|stored| stored.client).collect())
    }
}
