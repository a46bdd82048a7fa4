//! Finding clients in the index.

use jargate_oauth::{JarState, SecurityProfile};

use super::{
    entry::{Entry, searchable},
    index::ClientIndex,
};
use crate::readiness::JarReadiness;

/// Which clients are wanted.
#[derive(Clone, Debug, Default)]
pub struct ClientFilter {
    /// Part of a name or an id, in any letter case.
    pub search: String,
    pub jar_state: Option<JarState>,
}

/// A [`ClientFilter`] with further conditions, which must all hold.
#[derive(Clone, Debug, Default)]
pub struct ClientQuery {
    pub filter: ClientFilter,
    /// One of these, unless there are none.
    pub profiles: Vec<SecurityProfile>,
    pub readiness: Option<JarReadiness>,
    /// Only those that could have the FAPI 2.0 profile without one refused call.
    pub ready_for_profile: bool,
}

impl ClientQuery {
    fn admits(&self, entry: &Entry, search: &str) -> bool {
        self.readiness.is_none_or(|readiness| readiness == entry.readiness)
            && (entry.is_ready_for_profile || !self.ready_for_profile)
            && self.filter.jar_state.is_none_or(|state| state == entry.client.jar_state)
            && (self.profiles.is_empty() || self.profiles.contains(&entry.client.security_profile))
            && (search.is_empty() || entry.client.text.contains(search))
    }
}

/// A client that was found. It borrows from the index, so one that is only counted costs nothing.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a>(&'a Entry);

impl<'a> Found<'a> {
    pub(crate) fn client_id(self) -> &'a str {
        &self.0.client.client_id
    }

    pub(crate) fn name(self) -> &'a str {
        &self.0.client.name
    }

    pub(crate) fn requires_jar(self) -> bool {
        self.0.readiness == JarReadiness::Required
    }
}

impl ClientIndex {
    /// The clients that match, by name.
    pub(crate) fn find<'a>(&'a self, query: &'a ClientQuery) -> impl Iterator<Item = Found<'a>> {
        let search = searchable(query.filter.search.trim());
        self.entries.iter().filter(move |entry| query.admits(entry, &search)).map(Found)
    }
}
