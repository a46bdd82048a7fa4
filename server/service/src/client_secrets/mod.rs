//! Rotating the secrets of Web Clients and API clients.

mod rotation;
mod status;
mod stored;

pub use rotation::{ClientSecrets, DEFAULT_OVERLAP_SECONDS, MAX_OVERLAP_SECONDS};
pub use status::{Overlap, SecretStatus};

use crate::{Service, service::Components};

impl Service {
    /// The secrets of Web Clients and API clients.
    pub fn client_secrets(&self) -> ClientSecrets<'_> {
        let Components { store, clock, vault, event_log, api_clients, .. } = &*self.0;
        let (clock, uses) = (clock.as_ref(), &event_log.secret_uses);
        ClientSecrets { store, clock, vault, uses, api_clients, changes: self.changes() }
    }
}
