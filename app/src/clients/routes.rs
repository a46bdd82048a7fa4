//! The pages and server functions of Web Clients.

use super::{delete, form, integration, keys, list, refusals, roll_out, secret, test_request};
use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::CLIENTS, list::show),
        Route::get(paths::ROLL_OUT, roll_out::show).admins_only(),
        Route::post(paths::ROLL_OUT, roll_out::submit),
        Route::get(paths::NEW_CLIENT, form::show_new).admins_only(),
        Route::post(paths::NEW_CLIENT, form::submit_new),
        Route::get(paths::EDIT_CLIENT, form::show_saved),
        Route::post(paths::EDIT_CLIENT, form::submit_saved),
        Route::get(paths::DELETE_CLIENT, delete::confirm).admins_only(),
        Route::post(paths::DELETE_CLIENT, delete::submit),
        Route::get(paths::CLIENT_INTEGRATION, integration::show),
        Route::get(paths::DOWNLOAD_CLIENT_INTEGRATION, integration::download),
        Route::get(paths::CLIENT_REFUSALS, refusals::show),
        Route::get(paths::CLIENT_SECRET, secret::show),
        Route::get(paths::TEST_CLIENT, test_request::show),
        Route::post(paths::REMOVE_TEST_KEY, test_request::remove_key),
        Route::function::<keys::AddKeys>(),
        Route::function::<keys::FetchJwks>(),
        Route::function::<test_request::TrustTestKey>(),
        Route::function::<test_request::PrepareTestRequest>(),
        Route::function::<test_request::PushTestRequest>(),
    ]
}
