//! The frame that every feature of the console plugs into.
//!
//! A feature lists its [`Route`]s. Their handlers take a [`Session`], call the service, and return a [`Page`], a
//! redirect with a message ([`Done`]), or a [`Failure`].

mod failure;
mod flash;
mod guard;
mod id;
mod merge;
mod navigation;
mod page;
pub(crate) mod paths;
mod routes;
mod settle;
mod shell;
mod viewer;

use axum::{Router, middleware::from_fn_with_state};
use jargate_service::Service;

pub use self::routes::GuardedRoute;
pub(crate) use self::{
    failure::{Failure, Refusal, explain},
    flash::Done,
    guard::{Session, session_cookie},
    id::Id,
    merge::merge,
    page::{Page, current_uri},
    routes::Route,
    settle::{if_found, settle},
    viewer::{Viewer, may_write},
};
use crate::{Assets, account};

/// Everything under `/admin`. Each request must carry a [`jargate_service::Caller`] in its extensions, and the
/// caller must refuse cross-site posts and, under https, mark cookies as `Secure`.
pub fn router(service: Service, assets: Assets) -> Router {
    // This fails only when another router in the process has done it already.
    _ = any_spawner::Executor::init_tokio();
    routes::table()
        .fold(Router::new(), |router, route| router.route(route.listing.path, route.into_handler()))
        .route("/admin/{*unknown}", routes::not_found())
        .route_layer(from_fn_with_state(service.clone(), guard::require_session))
        .merge(account::open_routes())
        .route_layer(from_fn_with_state(assets, page::render))
        .with_state(service)
}

/// Every route of [`router`] but the sign-in and setup pages.
pub fn routes() -> Vec<GuardedRoute> {
    routes::table().map(|route| route.listing).collect()
}
