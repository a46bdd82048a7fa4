//! An administrator's own account: creating the first, signing in and out, and changing the password.

mod guard;
mod password;
mod setup;
mod sign_in;

use axum::{Router, routing::get};
use jargate_service::Service;

pub(crate) use self::guard::{Guard, require_session};
use crate::console::{Route, paths};

/// The only pages that need no session.
pub(crate) fn open_routes() -> Router<Service> {
    Router::new()
        .route(paths::SIGN_IN, get(sign_in::show).post(sign_in::submit))
        .route(paths::SETUP, get(setup::show).post(setup::submit))
}

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ACCOUNT, password::show),
        Route::post(paths::ACCOUNT, password::change).operators_too(),
        Route::post(paths::SIGN_OUT, sign_in::sign_out).operators_too(),
    ]
}
