//! Administrators: the accounts that can sign in to the console.

mod add;
mod change;
mod delete;
mod find;
mod list;
mod second_factor;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ADMINISTRATORS, list::show),
        Route::get(paths::NEW_ADMINISTRATOR, add::show).admins_only(),
        Route::post(paths::NEW_ADMINISTRATOR, add::submit),
        Route::get(paths::ADMINISTRATOR_ROLE, change::show_role).admins_only(),
        Route::post(paths::ADMINISTRATOR_ROLE, change::set_role),
        Route::get(paths::ADMINISTRATOR_PASSWORD, change::show_password).admins_only(),
        Route::post(paths::ADMINISTRATOR_PASSWORD, change::reset_password),
        Route::get(paths::DELETE_ADMINISTRATOR, delete::confirm).admins_only(),
        Route::post(paths::DELETE_ADMINISTRATOR, delete::submit),
        Route::get(paths::RESET_SECOND_FACTOR, second_factor::confirm_reset).admins_only(),
        Route::post(paths::RESET_SECOND_FACTOR, second_factor::reset),
        Route::get(paths::REQUIRE_SECOND_FACTOR, second_factor::confirm_required).admins_only(),
        Route::post(paths::REQUIRE_SECOND_FACTOR, second_factor::require),
        Route::get(paths::OPTIONAL_SECOND_FACTOR, second_factor::confirm_optional).admins_only(),
        Route::post(paths::OPTIONAL_SECOND_FACTOR, second_factor::make_optional),
    ]
}
