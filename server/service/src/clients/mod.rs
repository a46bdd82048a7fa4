//! Web Clients.

mod checklist;
mod edit;
mod impact;
mod keys;
mod list;
mod readiness;
mod save;
mod stored;

pub use checklist::{CallCount, Checklist, RecentCalls};
pub use edit::ClientDetails;
pub(crate) use impact::refused_traffic;
pub use keys::{KeyHealth, KeyStatus, TEST_KEY_LIFETIME};
pub use list::{CLIENTS_PER_PAGE, ClientPage, ClientSummary};
pub use readiness::{Readiness, Verdict};
pub use save::ClientDraft;
pub(crate) use save::{ClientValidator, PreparedClient, deletion_details, store_clients};
