//! The console's router. It and the public listing are both made from one table of routes.

use std::sync::Arc;

use axum::{
    Router,
    http::{Method, StatusCode},
    middleware::from_fn_with_state,
    routing::any,
};
use jargate_service::Service;

use crate::{
    account, activity, administrators, api_clients,
    assets::Assets,
    clients, config_file,
    console::{GuardedRoute, Route, render},
    inspector, jwt_keys, overview, providers, scopes, secrets, users,
};

/// Everything under `/admin`. Each request must carry a [`jargate_service::Caller`] in its extensions, and the
/// caller must refuse cross-site posts and, under https, mark cookies as `Secure`.
pub fn router(service: Service, assets: Assets) -> Router {
    // This fails only when another router in the process has done it already.
    _ = any_spawner::Executor::init_tokio();
    let pages = routes().into_iter().filter(|route| route.method == Method::GET).map(|route| route.path);
    let guard = account::Guard { service: service.clone(), pages: Arc::new(pages.collect()) };
    table()
        .fold(Router::new(), |router, route| router.route(route.listing.path, route.into_handler()))
        .route("/admin/{*unknown}", any(StatusCode::NOT_FOUND))
        .route_layer(from_fn_with_state(guard, account::require_session))
        .merge(account::open_routes())
        .route_layer(from_fn_with_state(assets, render))
        .with_state(service)
}

/// Every route of [`router`] but the sign-in and setup pages.
pub fn routes() -> Vec<GuardedRoute> {
    table().map(|route| route.listing).collect()
}

/// Every route that needs a session.
fn table() -> impl Iterator<Item = Route> {
    let features = [
        overview::routes(),
        account::routes(),
        clients::routes(),
        activity::routes(),
        users::routes(),
        scopes::routes(),
        providers::routes(),
        inspector::routes(),
        config_file::routes(),
        jwt_keys::routes(),
        administrators::routes(),
        api_clients::routes(),
        secrets::routes(),
    ];
    features.into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::paths;

    #[test]
    fn every_server_function_is_in_the_table() {
        let listed: Vec<_> = table().map(|route| (route.listing.path, route.listing.method)).collect();
        let functions: Vec<_> = leptos::server_fn::axum::server_fn_paths().collect();
        assert!(!functions.is_empty());
        for function in functions {
            assert!(listed.contains(&function), "{function:?}");
            assert!(function.0.starts_with(paths::FUNCTIONS), "{function:?}");
        }
    }
}
