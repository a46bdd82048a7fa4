//! The server's own requests, to JWKS URIs and identity providers. All have one address rule, size limit and time limit.

mod address;
mod body;
mod client;
mod error;
mod proxy;

pub use client::JwksSettings;
pub(crate) use client::{HttpClient, Request};
pub(crate) use error::HttpError;
pub use proxy::{InvalidProxy, OutboundProxy};
