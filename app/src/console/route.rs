//! A route that needs a session, and who may use it.

use axum::{
    extract::Request,
    handler::Handler,
    http::Method,
    middleware::{Next, from_fn},
    response::Response,
    routing::{self, MethodRouter},
};
use jargate_service::Service;
use leptos::server_fn::ServerFn;

use super::{ConsoleSession, PageError};

/// A page, form target or server function that is refused without a session.
#[derive(Clone, Debug)]
pub struct GuardedRoute {
    /// GET or POST.
    pub method: Method,
    /// In axum's syntax, with any parameter between braces.
    pub path: &'static str,
    /// Whether an Operator is refused too.
    pub admins_only: bool,
}

/// A row of the table.
pub(crate) struct Route {
    pub(crate) listing: GuardedRoute,
    handler: MethodRouter<Service>,
}

impl Route {
    /// A page for both roles. It must change nothing.
    pub(crate) fn get<T: 'static>(path: &'static str, handler: impl Handler<T, Service>) -> Self {
        Self { listing: GuardedRoute { method: Method::GET, path, admins_only: false }, handler: routing::get(handler) }
    }

    /// A form target for Admins.
    pub(crate) fn post<T: 'static>(path: &'static str, handler: impl Handler<T, Service>) -> Self {
        Self {
            listing: GuardedRoute { method: Method::POST, path, admins_only: true },
            handler: routing::post(handler),
        }
    }

    /// A server function for Admins. Leptos serves only those that are in the table.
    pub(crate) fn function<F: ServerFn>() -> Self {
        Self::post(F::PATH, |request: Request| leptos_axum::handle_server_fns(request))
    }

    /// For a page that only leads to a change, such as an empty form or a confirmation.
    pub(crate) fn admins_only(mut self) -> Self {
        self.listing.admins_only = true;
        self
    }

    /// For a POST that changes nothing but the caller's own account.
    pub(crate) fn operators_too(mut self) -> Self {
        self.listing.admins_only = false;
        self
    }

    pub(crate) fn into_handler(self) -> MethodRouter<Service> {
        if self.listing.admins_only { self.handler.route_layer(from_fn(require_admin)) } else { self.handler }
    }
}

async fn require_admin(session: ConsoleSession, request: Request, next: Next) -> Result<Response, PageError> {
    session.admin()?;
    Ok(next.run(request).await)
}
