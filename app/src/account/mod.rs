//! An administrator's own account: creating the first, signing in and out, the password and the second factor.

mod after_sign_in;
mod guard;
mod password;
mod second_factor;
mod setup;
mod sign_in;
mod sign_in_steps;
mod through_provider;

use axum::{Router, routing::get};
use jargate_service::Service;

pub(crate) use self::guard::{Guard, require_session};
use crate::console::{Route, paths};

/// The only pages that need no session.
pub(crate) fn open_routes() -> Router<Service> {
    Router::new()
        .route(paths::SIGN_IN, get(sign_in::show).post(sign_in::submit))
        .route(paths::SIGN_IN_CODE, get(sign_in_steps::back_to_start).post(sign_in_steps::submit_code))
        .route(paths::SIGN_IN_ENROL, get(sign_in_steps::back_to_start).post(sign_in_steps::enrol))
        .route(paths::PROVIDER_SIGN_IN, get(through_provider::finish).post(through_provider::begin))
        .route(paths::SETUP, get(setup::show).post(setup::submit))
}

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ACCOUNT, password::show),
        Route::post(paths::ACCOUNT, password::change).operators_too(),
        Route::get(paths::SECOND_FACTOR, second_factor::manage::show),
        Route::post(paths::SECOND_FACTOR, second_factor::manage::submit).operators_too(),
        Route::post(paths::ENROL_SECOND_FACTOR, second_factor::manage::enrol).operators_too(),
        Route::post(paths::SIGN_OUT, sign_in::sign_out).operators_too(),
    ]
}
