//! Clients' JWKS URIs: the cache, what may be fetched, and fetching it.

mod address;
mod body;
mod cache;
mod entry;
mod fetch;

pub(crate) use cache::JwksCache;
pub use fetch::JwksSettings;
