//! The console's first page: how far the clients have come, their traffic, and what needs attention.

mod attention;
mod counts;
mod first_steps;
mod page;
mod traffic;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::HOME, page::show),
        Route::get("/admin/", page::show),
        Route::get(paths::ATTENTION, attention::show),
    ]
}
