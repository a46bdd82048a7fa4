//! Scopes: what clients can ask for, and how the consent page describes it.

mod delete;
mod draft;
mod form;
mod groups;
mod list;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::SCOPES, list::show),
        Route::get(paths::NEW_SCOPE, form::show_new).admins_only(),
        Route::post(paths::NEW_SCOPE, form::add),
        Route::get(paths::EDIT_SCOPE, form::show),
        Route::post(paths::EDIT_SCOPE, form::save),
        Route::get(paths::DELETE_SCOPE, delete::confirm).admins_only(),
        Route::post(paths::DELETE_SCOPE, delete::submit),
        Route::get(paths::BUILT_IN_GROUPS_SCOPE, groups::confirm).admins_only(),
        Route::post(paths::BUILT_IN_GROUPS_SCOPE, groups::submit),
    ]
}
