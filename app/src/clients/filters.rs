//! The filters of the list of clients, which a roll-out can also select by.

use jargate_oauth::{JarState, SecurityProfile};
use jargate_service::{ClientFilter, ClientQuery, JarReadiness};
use leptos::prelude::*;
use serde::Deserialize;

use super::{labels, readiness};
use crate::{
    console::paths,
    ui::{FoldingFilters, LiveSearch, Options, PageNumber, SearchBox, chosen_label},
};

const ANY_FAPI_PROFILE: &str = paths::ANY_FAPI_PROFILE.1;
const READY_FOR_PROFILE: &str = paths::READY_FOR_PROFILE.1;

/// A value that the form never offered is no filter.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    search: String,
    jar: String,
    readiness: String,
    profile: String,
    pub(super) page: PageNumber,
}

impl ListQuery {
    pub(super) fn to_query(&self) -> ClientQuery {
        let profiles = match self.profile.as_str() {
            ANY_FAPI_PROFILE => labels::SECURITY_PROFILES.iter().copied().filter(|profile| profile.is_fapi()).collect(),
            profile => profile.parse::<SecurityProfile>().into_iter().collect(),
        };
        ClientQuery {
            filter: ClientFilter { search: self.search.clone(), jar_state: self.jar.parse().ok() },
            profiles,
            readiness: self.readiness.parse().ok(),
            ready_for_profile: self.readiness == READY_FOR_PROFILE,
        }
    }

    /// The name and value of each filter that is set.
    pub(super) fn parameters(&self) -> Vec<(&'static str, &str)> {
        let Self { search, jar, readiness, profile, page: _ } = self;
        let all = [("search", search), ("jar", jar), ("readiness", readiness), ("profile", profile)];
        all.into_iter().map(|(name, value)| (name, value.trim())).filter(|(_, value)| !value.is_empty()).collect()
    }

    /// The first page of the list with these filters.
    pub(super) fn list_address(&self) -> String {
        match self.parameters().as_slice() {
            [] => paths::CLIENTS.to_owned(),
            parameters => paths::with_query(paths::CLIENTS, parameters),
        }
    }
}

#[component]
pub(super) fn Filters(query: ListQuery) -> impl IntoView {
    let ListQuery { search, jar, readiness, profile, page: _ } = query;
    let filters = [
        ("jar", "JAR state", jar, jar_states()),
        ("readiness", "Readiness", readiness, readiness_states()),
        ("profile", "Security profile", profile, profiles()),
    ];
    let values = filters.iter().map(|(_, label, value, options)| (*label, chosen_label(options, value))).collect();
    let lists = filters.map(|(name, label, value, options)| {
        html! { <select name=name aria-label=label><Options value options /></select> }
    });
    html! {
        <LiveSearch action=paths::CLIENTS.to_owned()>
            <SearchBox name="search" label="Search Web clients" placeholder="Search by name or client ID"
                value=search />
            <FoldingFilters values>{lists}</FoldingFilters>
        </LiveSearch>
    }
}

type Choices = Vec<(&'static str, &'static str)>;

fn jar_states() -> Choices {
    let states = labels::options(&[JarState::Required, JarState::Optional, JarState::NoKeys], labels::jar_state);
    [vec![("", "Any JAR state")], states].concat()
}

fn readiness_states() -> Choices {
    use JarReadiness::{KeysFailing, NoKeys, NoTraffic, PlainTraffic, Ready};
    let states = labels::options(&[Ready, PlainTraffic, NoTraffic, KeysFailing, NoKeys], readiness::label);
    [vec![("", "Any readiness")], states, vec![(READY_FOR_PROFILE, "Ready for FAPI 2.0")]].concat()
}

fn profiles() -> Choices {
    let profiles = labels::options(labels::SECURITY_PROFILES, labels::security_profile);
    [vec![("", "Any profile")], profiles, vec![(ANY_FAPI_PROFILE, "Either FAPI 2.0 profile")]].concat()
}
