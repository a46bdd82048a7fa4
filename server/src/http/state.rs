//! The state that handlers and middleware share.

use std::{ops::Deref, sync::Arc};

use ipnet::IpNet;
use jargate_app::flow::Pages;
use jargate_service::Service;

#[derive(Clone)]
pub(crate) struct AppState(Arc<Shared>);

pub(crate) struct Shared {
    pub(crate) service: Service,
    pub(crate) pages: Pages,
    pub(super) trusted_proxies: Vec<IpNet>,
    pub(super) routes: RouteLists,
}

/// The routes that the middleware treats differently.
pub(crate) struct RouteLists {
    pub(crate) uploads: &'static [&'static str],
    pub(crate) without_database: &'static [&'static str],
}

impl AppState {
    pub(crate) fn new(service: Service, pages: Pages, trusted_proxies: Vec<IpNet>, routes: RouteLists) -> Self {
        Self(Arc::new(Shared { service, pages, trusted_proxies, routes }))
    }
}

impl Deref for AppState {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}
