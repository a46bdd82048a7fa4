//! Rotating the secret of a Web client or an API client, and ending the overlap.

mod end_overlap;
mod rotate;

use jargate_service::ClientKind;

use crate::console::{Route, paths::SecretPaths};

pub(crate) fn routes() -> Vec<Route> {
    [ClientKind::Web, ClientKind::Api].into_iter().flat_map(routes_of).collect()
}

fn routes_of(kind: ClientKind) -> [Route; 4] {
    let paths = SecretPaths::of(kind);
    [
        Route::get(paths.rotate, move |session, id| rotate::show(kind, session, id)).admins_only(),
        Route::post(paths.rotate, move |session, id, form| rotate::submit(kind, session, id, form)),
        Route::get(paths.end_overlap, move |session, id| end_overlap::confirm(kind, session, id)).admins_only(),
        Route::post(paths.end_overlap, move |session, id, form| end_overlap::submit(kind, session, id, form)),
    ]
}
