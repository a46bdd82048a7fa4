//! Reading the activity log.

mod evidence;
mod search;

pub use evidence::Evidence;
pub(crate) use evidence::StoredEvidence;
pub use search::{EventExport, EventFilter};
