//! Activity: the event log, one event in full, one sign-in as a timeline, and the evidence of a signed request.

mod changes;
mod detail;
mod download;
mod evidence;
mod filters;
mod labels;
mod list;
mod names;
mod refusal;
mod steps;
mod timeline;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ACTIVITY, list::show),
        Route::get(paths::EXPORT_EVENTS, download::events),
        Route::get(paths::TIMELINE, timeline::show),
        Route::get(paths::EVENT, detail::show),
        Route::get(paths::EVIDENCE, download::evidence),
    ]
}
