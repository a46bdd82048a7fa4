//! The HTTP server below the handlers: connections, middleware, and the state and errors that all routes share.

mod body;
mod budget;
mod caller;
pub(crate) mod credentials;
pub(crate) mod csrf;
mod error;
mod headers;
mod listener;
pub(crate) mod middleware;
mod request_id;
mod state;

pub(crate) use self::{
    error::{ErrorFormat, HttpError},
    listener::serve,
    state::{AppState, RouteLists},
};
