//! The configuration as a file: Import, which shows the changes first, and Export.

mod export;
mod form;
mod import;
mod preview;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::IMPORT, import::show),
        Route::post(paths::IMPORT, import::submit),
        Route::get(paths::EXPORT, export::everything),
        Route::get(paths::EXPORT_CLIENT, export::client),
    ]
}
