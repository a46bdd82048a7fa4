//! Users: the people who sign in to Web clients.

mod access;
mod add;
mod consents;
mod detail;
mod display;
mod draft;
mod find;
mod list;
mod profile;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::USERS, list::show),
        Route::get(paths::NEW_USER, add::show).admins_only(),
        Route::post(paths::NEW_USER, add::submit),
        Route::get(paths::EDIT_USER, detail::show),
        Route::post(paths::EDIT_USER, detail::save),
        Route::get(paths::WITHDRAW_CONSENT, consents::confirm_withdrawal).admins_only(),
        Route::post(paths::WITHDRAW_CONSENT, consents::withdraw),
        Route::get(paths::RESET_USER_PASSWORD, access::show_password).admins_only(),
        Route::post(paths::RESET_USER_PASSWORD, access::reset_password),
        Route::get(paths::END_USER_SESSIONS, access::confirm_end_sessions).admins_only(),
        Route::post(paths::END_USER_SESSIONS, access::end_sessions),
        Route::get(paths::DISABLE_USER, access::confirm_disable).admins_only(),
        Route::post(paths::DISABLE_USER, access::disable),
        Route::post(paths::ENABLE_USER, access::enable),
        Route::get(paths::DELETE_USER, access::confirm_delete).admins_only(),
        Route::post(paths::DELETE_USER, access::delete),
    ]
}
