//! The table of guarded routes. The router and the public listing are both made from it.

use axum::{
    extract::Request,
    handler::Handler,
    http::{Method, StatusCode},
    middleware::from_fn,
    response::Redirect,
    routing::{self, MethodRouter},
};
use jargate_service::Service;
use leptos::server_fn::ServerFn;

use super::{guard, paths};

/// Every route that needs a session.
pub(super) fn table() -> impl Iterator<Item = Route> {
    let features = [
        vec![Route::get(paths::HOME, home), Route::get("/admin/", home)],
        crate::account::routes(),
        crate::clients::routes(),
        crate::activity::routes(),
        crate::users::routes(),
        crate::scopes::routes(),
        crate::inspector::routes(),
        crate::jwt_keys::routes(),
        crate::administrators::routes(),
        crate::api_clients::routes(),
    ];
    features.into_iter().flatten()
}

async fn home() -> Redirect {
    Redirect::to(paths::CLIENTS)
}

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
    pub(super) listing: GuardedRoute,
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

    pub(super) fn into_handler(self) -> MethodRouter<Service> {
        if self.listing.admins_only { self.handler.route_layer(from_fn(guard::require_admin)) } else { self.handler }
    }
}

/// Answers every other address under `/admin`.
pub(super) fn not_found() -> MethodRouter<Service> {
    routing::any(StatusCode::NOT_FOUND)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_server_function_is_in_the_table() {
        let listed: Vec<_> = table().map(|route| (route.listing.path, route.listing.method)).collect();
        let functions: Vec<_> = leptos::server_fn::axum::server_fn_paths().collect();
        assert!(!functions.is_empty());
        for function in functions {
            assert!(listed.contains(&function) && function.0.starts_with(paths::FUNCTIONS), "{function:?}");
        }
    }
}
