//! Selecting clients in the list. The selection travels in the preview's address.

use axum::{
    extract::{FromRequestParts, Query, rejection::QueryRejection},
    http::request::Parts,
};
use jargate_oauth::JarState;
use jargate_service::Selection;
use leptos::prelude::*;

use crate::{
    clients::filters::ListQuery,
    console::paths::{self, ALL_MATCHING},
    ui::{format_number, may_write},
};

const ID: &str = "id";

/// The ticked clients, or all that match the list's filters.
pub(in crate::clients) struct SelectionQuery {
    pub(super) list: ListQuery,
    ids: Vec<String>,
    all: bool,
}

impl SelectionQuery {
    pub(super) fn to_selection(&self) -> Selection {
        if self.all { Selection::Matching(self.list.to_query()) } else { Selection::Ids(self.ids.clone()) }
    }

    /// The first page of its preview.
    pub(super) fn address(&self) -> String {
        let mut parameters = self.list.parameters();
        if self.all {
            parameters.push(ALL_MATCHING);
        } else {
            parameters.extend(self.ids.iter().map(|id| (ID, id.as_str())));
        }
        paths::with_query(paths::ROLL_OUT, &parameters)
    }
}

impl<S: Send + Sync> FromRequestParts<S> for SelectionQuery {
    type Rejection = QueryRejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, QueryRejection> {
        let Query(list) = Query::try_from_uri(&parts.uri)?;
        let Query(parameters) = Query::<Vec<(String, String)>>::try_from_uri(&parts.uri)?;
        let all = parameters.iter().any(|(name, value)| (name.as_str(), value.as_str()) == ALL_MATCHING);
        let ids = parameters.into_iter().filter(|(name, _)| name == ID).map(|(_, id)| id).collect();
        Ok(Self { list, ids, all })
    }
}

/// For Admins, a form around the table in `children` that leads to the preview. `total` clients match `query`.
#[component]
pub fn SelectionForm(query: ListQuery, total: usize, children: Children) -> impl IntoView {
    if !may_write() {
        return children();
    }
    let filters = query.parameters().into_iter().map(|(name, value)| {
        html! { <input type="hidden" name=name value=value.to_owned() /> }
    });
    let filters = filters.collect_view();
    let all = match (query.parameters().is_empty(), format_number(total as u64)) {
        (true, total) => format!("All {total}"),
        (false, total) => format!("All {total} matching"),
    };
    let bar = (query.to_query().filter.jar_state != Some(JarState::Required)).then(|| {
        html! {
            <div class="selection-bar cluster" role="group" aria-labelledby="selection-label">
                <span class="muted" id="selection-label">"Preview Require JAR for"</span>
                <button class="button small for-selected">"Selected clients"</button>
                <button class="button small" name={ALL_MATCHING.0} value={ALL_MATCHING.1}>{all}</button>
            </div>
        }
    });
    html! { <form class="selection" method="get" action=paths::ROLL_OUT>{filters} {bar} {children()}</form> }
}

/// The check box of a row in a [`SelectionForm`].
#[component]
pub fn SelectBox(id: String, name: String, disabled: bool) -> impl IntoView {
    may_write().then(|| {
        html! { <input type="checkbox" name=ID value=id aria-label=format!("Select {name}") disabled=disabled /> }
    })
}
