//! Reading a client that has to exist.

use jargate_store::{Queries, StoredClient};

use crate::{Error, Result};

pub(super) async fn stored(queries: Queries<'_>, client_id: &str) -> Result<StoredClient> {
    queries.client(client_id).await?.ok_or(Error::NotFound("client"))
}
