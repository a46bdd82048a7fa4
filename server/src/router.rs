//! The router, which joins the routes of every part.

use axum::{
    Router,
    extract::State,
    middleware::from_fn_with_state,
    response::Redirect,
    routing::{any, get},
};
use ipnet::IpNet;
use jargate_app::flow::Pages;
use jargate_service::Service;

use crate::{
    api, assets,
    http::{AppState, HttpError, RouteLists, csrf, middleware},
    monitoring, protocol,
};

/// The routes that take a body of 8 MiB, as they are written in their routers. Every other route takes 256 KiB.
///
/// The client form is here so that a key file which is too large gets its field error, and the other input is kept.
const UPLOAD_ROUTES: &[&str] = &["/admin/clients/new", "/admin/clients/edit", "/admin/import", api::APPLY_CONFIG];

/// The routes that still answer when the database has another schema.
const WITHOUT_DATABASE: &[&str] = &["/healthz", "/readyz", "/metrics", "/assets/{name}"];

/// Every route. A request's peer is its [`axum::extract::ConnectInfo`] extension.
pub fn router(service: Service, trusted_proxies: Vec<IpNet>) -> Router {
    let routes = RouteLists { uploads: UPLOAD_ROUTES, without_database: WITHOUT_DATABASE };
    let app = AppState::new(service.clone(), Pages::new(&assets::urls()), trusted_proxies, routes);
    let console = jargate_app::router(service, assets::urls()).layer(from_fn_with_state(app.clone(), csrf::guard));
    let not_found = async |State(app): State<AppState>, headers| HttpError::NOT_FOUND.respond(&app, &headers);
    Router::new()
        .route("/", get(Redirect::to("/admin")))
        .route("/{*unknown}", any(not_found))
        .merge(protocol::router(&app))
        .merge(api::router())
        .with_state(app.clone())
        .merge(console)
        .merge(monitoring::router().with_state(app.clone()))
        .merge(assets::router())
        .layer(from_fn_with_state(app, middleware::handle))
}
