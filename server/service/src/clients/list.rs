//! Listing and searching clients.

use jargate_oauth::{Client, JarState};
use jargate_store::ClientName;

use super::KeyHealth;
use crate::{Actor, Result, Service};

/// The most clients on a page of the console.
pub const CLIENTS_PER_PAGE: usize = 25;

/// Which clients are wanted.
#[derive(Clone, Debug, Default)]
pub struct ClientFilter {
    /// Part of a name or an id, in any letter case.
    pub search: String,
    pub jar_state: Option<JarState>,
}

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
}

/// Every client's name in memory. No index finds the middle of a word, and the two databases fold case and sort
/// differently, while ten thousand short strings are searched in less time than a query takes.
pub(crate) struct Directory(Vec<Entry>);

struct Entry {
    /// The name and the id in lower case.
    text: String,
    client_id: String,
    jar_state: JarState,
}

impl Directory {
    fn new(names: Vec<ClientName>) -> Self {
        let entry = |ClientName { client_id, name, jar_state }| Entry {
            text: format!("{name}\n{client_id}").to_lowercase(),
            client_id,
            jar_state,
        };
        let mut entries: Vec<Entry> = names.into_iter().map(entry).collect();
        entries.sort_unstable_by(|a, b| (&a.text, &a.client_id).cmp(&(&b.text, &b.client_id)));
        Self(entries)
    }

    fn find(&self, filter: &ClientFilter) -> Vec<&str> {
        let search = filter.search.trim().to_lowercase();
        let in_state = self.0.iter().filter(|entry| filter.jar_state.is_none_or(|state| state == entry.jar_state));
        in_state.filter(|entry| entry.text.contains(&search)).map(|entry| entry.client_id.as_str()).collect()
    }
}

impl Service {
    /// A page of the clients that match. The first page is 0.
    pub async fn search_clients(&self, _: &Actor, filter: &ClientFilter, page: u32) -> Result<ClientPage> {
        let configuration = self.configuration().await?;
        let load = || async { self.read().client_names().await.map(Directory::new) };
        let found = configuration.directory.get_or_try_init(load).await?.find(filter);
        let ids = found.chunks(CLIENTS_PER_PAGE).nth(page as usize).unwrap_or_default();

        let mut stored = self.read().clients_with_ids(ids).await?;
        stored.sort_by_key(|stored| ids.iter().position(|id| *id == stored.client.client_id));
        let fetches = self.read().jwks_fetches(ids).await?;
        let summarise = |client: Client| ClientSummary {
            key_health: KeyHealth::of(&client, fetches.get(&client.client_id), self.now()),
            client,
        };
        Ok(ClientPage {
            clients: stored.into_iter().map(|stored| summarise(stored.client)).collect(),
            total: found.len(),
        })
    }

    /// A run of all clients, by id.
    pub async fn clients(&self, _: &Actor, offset: u64, limit: u64) -> Result<Vec<Client>> {
        Ok(self.read().clients(offset, limit).await?.into_iter().map(|stored| stored.client).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_finds_any_part_of_a_name_or_id_in_any_case() {
        let name = |id: &str, name: &str, jar_state| ClientName { client_id: id.into(), name: name.into(), jar_state };
        let directory = Directory::new(vec![
            name("b-1", "Zürich 100%", JarState::Required),
            name("c-2", "alpha", JarState::NoKeys),
        ]);
        let find = |search: &str, jar_state| directory.find(&ClientFilter { search: search.into(), jar_state });
        assert_eq!(find("", None), ["c-2", "b-1"]);
        assert_eq!(find(" ÜRI", None), ["b-1"]);
        assert_eq!(find("%", None), ["b-1"]);
        assert_eq!(find("-", Some(JarState::NoKeys)), ["c-2"]);
    }
}
