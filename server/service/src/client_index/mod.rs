//! Every client in a few fields, in memory: what the list searches, and what the overview and the metrics count.

mod cache;
mod entry;
mod index;
mod load;
mod search;
mod warnings;

pub(crate) use cache::ClientIndexCache;
pub(crate) use index::ClientIndex;
pub use index::{ClientCounts, FirstSteps};
pub use search::{ClientFilter, ClientQuery};
pub use warnings::{Problem, Warning, WarningKind};
