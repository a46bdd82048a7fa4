//! Some clients as they are at this moment, with their traffic and their keys.

use jargate_store::{Queries, StoredClient, Traffic, TrafficSum};
use jiff::Timestamp;

use crate::{
    JarReadiness, KeyHealth, Result,
    readiness::{JarSettings, first_day},
};

pub(super) struct ClientState {
    pub(super) stored: StoredClient,
    pub(super) key_health: Option<KeyHealth>,
    pub(super) traffic: TrafficSum,
    pub(super) readiness: JarReadiness,
}

/// Those of up to some hundreds of clients that exist, in the order of `ids` and once each.
pub(super) async fn client_states(queries: Queries<'_>, ids: &[&str], now: Timestamp) -> Result<Vec<ClientState>> {
    let mut clients = queries.clients_with_ids(ids).await?;
    clients.sort_by_cached_key(|stored| ids.iter().position(|id| *id == stored.client.client_id));
    let ids: Vec<&str> = clients.iter().map(|stored| stored.client.client_id.as_str()).collect();
    let fetches = queries.jwks_fetches(&ids).await?;
    let sums = queries.traffic_sums(Some(&ids), first_day(now), Traffic::day_of(now)).await?;
    let state = |stored: StoredClient| {
        let client_id = &stored.client.client_id;
        let settings = JarSettings::of(&stored.client, fetches.get(client_id));
        let traffic = sums.get(client_id).copied().unwrap_or_default();
        let key_health = settings.keys.as_ref().map(|keys| keys.health(now));
        ClientState { stored, key_health, traffic, readiness: settings.readiness(traffic.total) }
    };
    Ok(clients.into_iter().map(state).collect())
}
