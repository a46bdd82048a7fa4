//! The Request Inspector: whether an endpoint accepts a request, a client assertion or a DPoP proof, and why.

mod decoded;
mod explanation;
mod form;
mod handlers;
mod kind;
mod page;
mod result;
mod subject;

use crate::console::{Route, paths};

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get(paths::INSPECTOR, handlers::show), Route::post(paths::INSPECTOR, handlers::inspect).operators_too()]
}
