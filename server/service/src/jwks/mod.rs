//! The cache of the key sets that clients and identity providers publish.

mod cache;
mod entry;

pub(crate) use cache::JwksCache;
