//! Identity Providers: the OpenID providers that users and administrators can sign in with.

mod connection;
mod delete;
mod draft;
mod fields;
mod form;
mod header;
mod list;
mod test_page;
mod tested_user;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::PROVIDERS, list::show),
        Route::get(paths::NEW_PROVIDER, form::show_new).admins_only(),
        Route::post(paths::NEW_PROVIDER, form::add),
        Route::get(paths::EDIT_PROVIDER, form::show),
        Route::post(paths::EDIT_PROVIDER, form::save),
        Route::get(paths::TEST_PROVIDER, test_page::show),
        Route::post(paths::TEST_PROVIDER, test_page::run),
        Route::get(paths::DELETE_PROVIDER, delete::confirm).admins_only(),
        Route::post(paths::DELETE_PROVIDER, delete::submit),
    ]
}
