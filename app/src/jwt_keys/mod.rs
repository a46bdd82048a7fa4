//! JWT Key Configuration: the server's own keys, for signing tokens and for decrypting request objects.

mod cards;
mod delete;
mod encryption;
mod header;
mod signing;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::SIGNING_KEYS, signing::show),
        Route::post(paths::SIGNING_KEYS, signing::set_algorithm),
        Route::get(paths::ROTATE_SIGNING_KEYS, signing::confirm_rotation).admins_only(),
        Route::post(paths::ROTATE_SIGNING_KEYS, signing::rotate),
        Route::get(paths::TOKEN_ENCRYPTION, encryption::show),
        Route::post(paths::TOKEN_ENCRYPTION, encryption::save),
        Route::get(paths::ROTATE_ENCRYPTION_KEYS, encryption::confirm_rotation).admins_only(),
        Route::post(paths::ROTATE_ENCRYPTION_KEYS, encryption::rotate),
        Route::get(paths::DELETE_KEY, delete::confirm).admins_only(),
        Route::post(paths::DELETE_KEY, delete::submit),
    ]
}
