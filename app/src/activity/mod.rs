//! Activity: the event log, one event in full, and the evidence of a signed request.

mod changes;
mod detail;
mod download;
mod evidence;
mod filters;
mod labels;
mod list;
mod refusal;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ACTIVITY, list::show),
        Route::get(paths::EXPORT_EVENTS, download::events),
        Route::get(paths::EVENT, detail::show),
        Route::get(paths::EVIDENCE, download::evidence),
    ]
}
