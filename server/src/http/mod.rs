//! The HTTP server: connections, what every request goes through, and the router.

mod caller;
pub(crate) mod credentials;
mod edge;
pub(crate) mod failure;
mod listener;
pub(crate) mod origin;

use std::{ops::Deref, sync::Arc};

use axum::{
    Router,
    extract::State,
    middleware::from_fn_with_state,
    response::Redirect,
    routing::{any, get},
};
use failure::Failure;
use ipnet::IpNet;
use jargate_app::flow::Pages;
use jargate_service::Service;
pub(crate) use listener::serve;

use crate::{api, assets, operations, protocol};

/// What handlers share.
#[derive(Clone)]
pub(crate) struct App(Arc<Shared>);

pub(crate) struct Shared {
    pub(crate) service: Service,
    pub(crate) pages: Pages,
    trusted_proxies: Vec<IpNet>,
}

impl Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

/// Every route. A request's peer is its [`axum::extract::ConnectInfo`] extension.
pub fn router(service: Service, trusted_proxies: Vec<IpNet>) -> Router {
    let app = App(Arc::new(Shared { service: service.clone(), pages: Pages::new(&assets::urls()), trusted_proxies }));
    let console = jargate_app::router(service, assets::urls()).layer(from_fn_with_state(app.clone(), origin::guard));
    let not_found = async |State(app): State<App>, headers| Failure::NOT_FOUND.answer(&app, &headers);
    Router::new()
        .route("/", get(Redirect::to("/admin")))
        .route("/{*unknown}", any(not_found))
        .merge(protocol::router(&app))
        .merge(api::router())
        .merge(operations::router())
        .with_state(app.clone())
        .merge(assets::router())
        .merge(console)
        .layer(from_fn_with_state(app, edge::handle))
}
