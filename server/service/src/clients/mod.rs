//! Web Clients.

mod checklist;
mod edit;
mod impact;
mod keys;
mod list;
mod readiness;
mod roll_out;
mod save;
mod state;
mod stored;

pub use checklist::{CallCount, Checklist, RecentCalls};
pub use edit::ClientDetails;
pub(crate) use impact::refused_traffic;
pub use keys::{KeyStatus, TEST_KEY_LIFETIME};
pub use list::{CLIENTS_PER_PAGE, ClientPage, ClientSummary, LastRequest};
pub use roll_out::{Approval, CLIENTS_PER_ROLL_OUT, PreviewedClient, RollOut, RollOutPreview, Selection};
pub use save::ClientDraft;
pub(crate) use save::{ClientValidator, PreparedClient, deletion_details, store_clients};
