//! API Clients: the scripts and services that can call the JSON API.

mod change;
mod credentials;
mod list;

use crate::console::{Route, paths};

const NEW: &str = "/admin/api-clients/new";
const ROLE: &str = "/admin/api-clients/role";
const NEW_SECRET: &str = "/admin/api-clients/new-secret";
const DELETE: &str = "/admin/api-clients/delete";
const OPENAPI: &str = "/api/openapi.json";

const BACK: (&str, &str) = ("API Clients", paths::API_CLIENTS);

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::API_CLIENTS, list::show),
        Route::get(NEW, credentials::show_new).admins_only(),
        Route::post(NEW, credentials::add),
        Route::get(NEW_SECRET, credentials::confirm_new_secret).admins_only(),
        Route::post(NEW_SECRET, credentials::replace_secret),
        Route::get(ROLE, change::ask_role).admins_only(),
        Route::post(ROLE, change::set_role),
        Route::get(DELETE, change::confirm_delete).admins_only(),
        Route::post(DELETE, change::delete),
    ]
}
