//! Web Clients: the list, the form with its keys, readiness, and test requests.

#[cfg(feature = "ssr")]
mod delete;
#[cfg(feature = "ssr")]
mod filters;
mod form;
#[cfg(feature = "ssr")]
mod header;
#[cfg(feature = "ssr")]
mod integration;
mod intent;
mod keys;
#[cfg(feature = "ssr")]
mod labels;
#[cfg(feature = "ssr")]
mod list;
#[cfg(feature = "ssr")]
mod readiness;
#[cfg(feature = "ssr")]
mod refusals;
#[cfg(feature = "ssr")]
mod roll_out;
#[cfg(feature = "ssr")]
mod routes;
#[cfg(feature = "ssr")]
mod secret;
mod test_request;

#[cfg(feature = "ssr")]
pub(crate) use routes::routes;
