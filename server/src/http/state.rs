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
    pub(super) upload_routes: &'static [&'static str],
}

impl AppState {
    pub(crate) fn new(
        service: Service,
        pages: Pages,
        trusted_proxies: Vec<IpNet>,
        upload_routes: &'static [&'static str],
    ) -> Self {
        Self(Arc::new(Shared { service, pages, trusted_proxies, upload_routes }))
    }
}

impl Deref for AppState {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}
