//! Activity: the event log, one event in full, and the evidence of a signed request.

mod changes;
mod detail;
mod download;
mod evidence;
mod filters;
mod list;
mod refusal;
mod words;

use uuid::Uuid;

use crate::console::{Route, paths};

const EXPORT: &str = "/admin/activity/export";
const EVENT: &str = "/admin/activity/{id}";
const EVIDENCE: &str = "/admin/activity/{id}/evidence";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ACTIVITY, list::show),
        Route::get(EXPORT, download::events),
        Route::get(EVENT, detail::show),
        Route::get(EVIDENCE, download::evidence),
    ]
}

/// The address of an event's page.
pub(crate) fn event_url(id: Uuid) -> String {
    at(EVENT, id)
}

fn at(path: &str, id: Uuid) -> String {
    path.replace("{id}", &id.to_string())
}
