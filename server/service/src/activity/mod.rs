//! Reading the activity log.

mod context;
mod evidence;
mod filter;
mod refusals;
mod search;
mod timeline;

pub use context::Activity;
pub use evidence::Evidence;
pub(crate) use evidence::StoredEvidence;
pub use filter::{ActivityFilter, EventFilter};
pub use refusals::{RecentRefusals, RefusalGroup};
pub use search::EventExport;
pub use timeline::Timeline;

use crate::{Service, service::Components};

impl Service {
    /// The questions that the activity log answers.
    pub fn activity(&self) -> Activity<'_> {
        let Components { store, clock, event_log, .. } = &*self.0;
        Activity { store, clock: clock.as_ref(), event_log }
    }
}
