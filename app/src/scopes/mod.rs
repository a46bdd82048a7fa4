//! Scopes: what clients can ask for, and how the consent page puts it.

mod delete;
mod draft;
mod form;
mod list;

use crate::console::{Route, paths};

const NEW: &str = "/admin/scopes/new";
const EDIT: &str = "/admin/scopes/edit";
const DELETE: &str = "/admin/scopes/delete";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::SCOPES, list::show),
        Route::get(NEW, form::show_new).admins_only(),
        Route::post(NEW, form::add),
        Route::get(EDIT, form::show),
        Route::post(EDIT, form::save),
        Route::get(DELETE, delete::confirm).admins_only(),
        Route::post(DELETE, delete::submit),
    ]
}
