//! API Clients: the scripts and services that can call the JSON API.

mod change;
mod credentials;
mod list;
mod secret;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::API_CLIENTS, list::show),
        Route::get(paths::NEW_API_CLIENT, credentials::show_new).admins_only(),
        Route::post(paths::NEW_API_CLIENT, credentials::add),
        Route::get(paths::API_CLIENT_SECRET, secret::show),
        Route::get(paths::API_CLIENT_ROLE, change::show_role).admins_only(),
        Route::post(paths::API_CLIENT_ROLE, change::set_role),
        Route::get(paths::DELETE_API_CLIENT, change::confirm_delete).admins_only(),
        Route::post(paths::DELETE_API_CLIENT, change::delete),
    ]
}
