//! Web Clients.

mod edit;
mod keys;
mod list;
mod readiness;

pub use edit::{ClientDetails, ClientDraft};
pub use keys::{KeyHealth, KeyStatus, TEST_KEY_LIFETIME};

pub use list::{CLIENTS_PER_PAGE, ClientPage, ClientSummary};
pub use readiness::{Readiness, Verdict};

use crate::{Error, Result};

async fn stored(queries: jargate_store::Queries<'_>, client_id: &str) -> Result<jargate_store::StoredClient> {
    queries.client(client_id).await?.ok_or(Error::NotFound("client"))
}
