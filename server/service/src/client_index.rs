//! Searching clients by name.

use jargate_oauth::{JarState, SecurityProfile, text::unicode};
use jargate_store::{ClientListing, ClientName};

/// Which clients are wanted.
#[derive(Clone, Debug, Default)]
pub struct ClientFilter {
    /// Part of a name or an id, in any letter case.
    pub search: String,
    pub jar_state: Option<JarState>,
}

/// Every client's name in memory. No index finds the middle of a word, and the two databases fold case and sort
/// differently, while ten thousand short strings are searched in less time than a query takes.
pub(crate) struct ClientIndex(Vec<Entry>);

struct Entry {
    /// The name and the id in lower case.
    text: String,
    client_id: String,
    jar_state: JarState,
    security_profile: SecurityProfile,
}

impl ClientIndex {
    pub(crate) fn new(listings: Vec<ClientListing>) -> Self {
        let entry = |ClientListing { name: ClientName { client_id, name, jar_state }, security_profile }| Entry {
            text: unicode::composed(&format!("{name}\n{client_id}").to_lowercase()),
            client_id,
            jar_state,
            security_profile,
        };
        let mut entries: Vec<Entry> = listings.into_iter().map(entry).collect();
        entries.sort_unstable_by(|a, b| (&a.text, &a.client_id).cmp(&(&b.text, &b.client_id)));
        Self(entries)
    }

    pub(crate) fn find(&self, filter: &ClientFilter, profile: Option<SecurityProfile>) -> Vec<&str> {
        let search = unicode::composed(&filter.search.trim().to_lowercase());
        let in_state = self.0.iter().filter(|entry| filter.jar_state.is_none_or(|state| state == entry.jar_state));
        let in_profile = in_state.filter(|entry| profile.is_none_or(|profile| profile == entry.security_profile));
        in_profile.filter(|entry| entry.text.contains(&search)).map(|entry| entry.client_id.as_str()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_finds_any_part_of_a_name_or_id_in_any_case() {
        let name = |id: &str, name: &str, jar_state| ClientListing {
            name: ClientName { client_id: id.into(), name: name.into(), jar_state },
            security_profile: SecurityProfile::None,
        };
        let directory = ClientIndex::new(vec![
            name("b-1", "Zürich 100%", JarState::Required),
            name("c-2", "alpha", JarState::NoKeys),
        ]);
        let find = |search: &str, jar_state| directory.find(&ClientFilter { search: search.into(), jar_state }, None);
        assert_eq!(find("", None), ["c-2", "b-1"]);
        assert_eq!(find(" ÜRI", None), ["b-1"]);
        assert_eq!(find("%", None), ["b-1"]);
        assert_eq!(find("-", Some(JarState::NoKeys)), ["c-2"]);
    }
}
