//! What can be told about a client's secrets.

use jargate_store::ClientKind;
use jiff::Timestamp;
use tracing::instrument;

use super::{rotation::ClientSecrets, stored::StoredSecrets};
use crate::{Actor, Result};

/// A client's secret, and the previous one while that works.
#[derive(Clone, Debug)]
pub struct SecretStatus {
    pub client_name: String,
    /// Changes with the current secret.
    pub version: String,
    pub last_used_at: Option<Timestamp>,
    pub overlap: Option<Overlap>,
}

/// The time in which the previous secret still works.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub ends_at: Timestamp,
    /// The last use of the previous secret.
    pub last_used_at: Option<Timestamp>,
}

impl ClientSecrets<'_> {
    /// The secrets of a client that has any. A use on another replica shows within seconds.
    #[instrument(level = "debug", skip_all)]
    pub async fn status(&self, _: &Actor, kind: ClientKind, client_id: &str) -> Result<SecretStatus> {
        let stored = StoredSecrets::read(self.store.read(), kind, client_id, self.clock.now()).await?;
        let overlap = match &stored.previous {
            Some(previous) => {
                Some(Overlap { ends_at: previous.expires_at, last_used_at: self.uses.last_use(&previous.hash).await? })
            }
            None => None,
        };
        let (version, last_used_at) = (stored.version(), self.uses.last_use(&stored.hash).await?);
        Ok(SecretStatus { client_name: stored.client_name, version, last_used_at, overlap })
    }
}
