//! The Request Inspector: whether the authorization endpoint accepts a request, and why.

mod decoded;
mod form;
mod handlers;
mod page;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get(paths::INSPECTOR, handlers::show), Route::post(paths::INSPECTOR, handlers::inspect).operators_too()]
}
