//! Reading the index from the database.

use std::{collections::HashMap, sync::Arc};

use jargate_oauth::SecurityProfile;
use jargate_store::{ClientKind, ConfigurationVersion, Queries, Traffic, TrafficSum};
use jiff::Timestamp;

use super::{
    entry::{ClientFacts, Entry},
    index::{ClientCounts, ClientIndex, FirstSteps},
    warnings::{OVERLAP_WARNING, Problem, Warning, has_recovered},
};
use crate::{
    Result,
    readiness::{Readiness, first_day},
};

/// Bounds a statement's parameters, and how many clients' settings are in memory at once.
const CLIENTS_PER_QUERY: usize = 250;
/// A server with this many sign-ins is not new, even if none was signed.
const GRANTS_OF_A_NEW_SERVER: usize = 100;

pub(super) struct Loader<'a> {
    pub(super) queries: Queries<'a>,
    pub(super) previous: Option<&'a ClientIndex>,
    pub(super) now: Timestamp,
}

impl Loader<'_> {
    /// `version` has to be read before this, so that a change in between leaves the index outdated.
    pub(super) async fn load(&self, version: ConfigurationVersion) -> Result<ClientIndex> {
        let (first_day, today) = (first_day(self.now), Traffic::day_of(self.now));
        let clients = self.clients().await?;
        let sums = self.queries.traffic_sums(None, first_day, today).await?;
        let meeting_profile = self.queries.clients_meeting(SecurityProfile::Fapi2.requirements(), first_day).await?;
        let warnings = self.warnings(&clients, &sums).await?;
        let first_steps = self.first_steps(&clients).await?;
        let traffic = Readiness::new(&self.queries.total_traffic(first_day).await?, self.now);

        let entry = |client: Arc<ClientFacts>| Entry {
            readiness: client.jar.readiness(sums.get(&client.client_id).map(|sum| sum.total).unwrap_or_default()),
            is_ready_for_profile: client.could_have_profile() && meeting_profile.contains(&client.client_id),
            client,
        };
        let entries: Vec<Entry> = clients.into_iter().map(entry).collect();
        let counts = ClientCounts::of(&entries);
        Ok(ClientIndex { version, read_at: self.now, entries, warnings, counts, traffic, first_steps })
    }

    /// All clients, by name. Only the settings of those that have changed are read.
    async fn clients(&self) -> Result<Vec<Arc<ClientFacts>>> {
        let mut unread: HashMap<_, _> = self.queries.client_versions().await?.into_iter().collect();
        let mut clients = Vec::with_capacity(unread.len());
        for Entry { client, .. } in self.previous.map(|index| index.entries.as_slice()).unwrap_or_default() {
            if unread.get(&client.client_id) == Some(&client.version) {
                unread.remove(&client.client_id);
                clients.push(client.clone());
            }
        }
        let ids: Vec<&str> = unread.keys().map(String::as_str).collect();
        for ids in ids.chunks(CLIENTS_PER_QUERY) {
            let fetches = self.queries.jwks_fetches(ids).await?;
            for stored in self.queries.clients_with_ids(ids).await? {
                let Some(&version) = unread.get(&stored.client.client_id) else { continue };
                let fetch = fetches.get(&stored.client.client_id);
                clients.push(Arc::new(ClientFacts::new(stored.client, fetch, version)));
            }
        }
        clients.sort_by(|a, b| (&a.text, &a.client_id).cmp(&(&b.text, &b.client_id)));
        Ok(clients)
    }

    /// Nothing works for a disabled client, so it has none.
    async fn warnings(&self, clients: &[Arc<ClientFacts>], sums: &HashMap<String, TrafficSum>) -> Result<Vec<Warning>> {
        let (mut warnings, mut jumps, mut overlaps) = (Vec::new(), Vec::new(), HashMap::new());
        for overlap in self.queries.secret_overlaps(self.now, self.now + OVERLAP_WARNING).await? {
            let problem = Problem::SecretOverlapEnding(overlap.ends_at);
            match overlap.kind {
                ClientKind::Web => _ = overlaps.insert(overlap.client_id, problem),
                ClientKind::Api => warnings.extend(self.api_warning(overlap.client_id, problem).await?),
            }
        }
        for client in clients.iter().filter(|client| client.jar.is_enabled) {
            let warning = |problem| web_warning(client, problem);
            let health = client.jar.keys.as_ref().map(|keys| keys.health(self.now));
            warnings.extend(health.and_then(Problem::of_keys).map(warning));
            warnings.extend(overlaps.remove(&client.client_id).map(warning));
            jumps.extend(sums.get(&client.client_id).copied().and_then(Problem::of_refusals).map(warning));
        }
        for jumps in jumps.chunks(CLIENTS_PER_QUERY) {
            let ids: Vec<&str> = jumps.iter().map(|jump| jump.client_id.as_str()).collect();
            let calls = self.queries.last_calls(&ids).await?;
            let is_over = |jump: &Warning| calls.get(&jump.client_id).is_none_or(|last| has_recovered(*last, self.now));
            warnings.extend(jumps.iter().filter(|jump| !is_over(jump)).cloned());
        }
        warnings.sort_by_key(|warning| (warning.kind(), warning.problem.rank()));
        Ok(warnings)
    }

    async fn api_warning(&self, client_id: String, problem: Problem) -> Result<Option<Warning>> {
        let client = self.queries.api_client(&client_id).await?;
        Ok(client.map(|client| Warning { client_kind: ClientKind::Api, client_id, client_name: client.name, problem }))
    }

    /// A server without clients starts again.
    async fn first_steps(&self, clients: &[Arc<ClientFacts>]) -> Result<Option<FirstSteps>> {
        let grants = self.queries.first_grants(GRANTS_OF_A_NEW_SERVER as u64).await?;
        if !clients.is_empty() && (grants.contains(&true) || grants.len() == GRANTS_OF_A_NEW_SERVER) {
            return Ok(None);
        }
        let candidates = clients.iter().filter(|client| client.jar.is_enabled && client.jar.has_code_grant);
        let client = candidates.min_by_key(|client| client.jar.keys.is_none());
        let has_users =
            !self.queries.users("", 0, 1).await?.is_empty() || !self.queries.identity_provider_ids().await?.is_empty();
        Ok(Some(FirstSteps {
            client_id: client.map(|client| client.client_id.clone()),
            client_has_keys: client.is_some_and(|client| client.jar.keys.is_some()),
            has_users,
        }))
    }
}

fn web_warning(client: &ClientFacts, problem: Problem) -> Warning {
    let (client_id, client_name) = (client.client_id.clone(), client.name.clone());
    Warning { client_kind: ClientKind::Web, client_id, client_name, problem }
}
