//! Identity providers: their settings, trying them out, and signing in to the console through one.

mod console;
mod context;
mod diagnosis;
mod edit;
mod save;

pub use console::StartedSession;
pub use context::IdentityProviders;
pub use diagnosis::{ConnectionReport, TestedUser};
pub use edit::ProviderDetails;
pub use save::ProviderDraft;
pub(crate) use save::{PreparedProvider, check_unused, deletion_details};

use crate::{Service, service::Components};

impl Service {
    /// The use cases of identity providers.
    pub fn identity_providers(&self) -> IdentityProviders<'_> {
        let Components { store, clock, vault, configuration, http, jwks, event_log, relying_party, .. } = &*self.0;
        let (clock, changes) = (clock.as_ref(), self.changes());
        IdentityProviders { store, clock, vault, configuration, http, jwks, event_log, relying_party, changes }
    }
}
