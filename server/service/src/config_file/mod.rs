//! The configuration as a file: exporting it, and making the server match one.

mod apply;
mod diff;
mod document;
mod encoding;
mod export;
mod options;
mod plan;
mod references;
mod section;
mod snapshot;

pub use diff::{ConfigAction, ConfigChange, ConfigDiff, DiffLine};
pub use document::{ConfigDocument, ConfigError, MAX_UPLOADED_CONFIG_BYTES};
pub use export::ConfigExport;
pub use options::{ApplyOptions, Progress};
pub use section::ConfigKind;
use snapshot::Snapshot;
use tracing::instrument;

use crate::{Actor, Admin, Result, Service};

/// The use cases of configuration files.
#[derive(Clone, Copy)]
pub struct ConfigFiles<'a>(&'a Service);

impl Service {
    /// Exports and applies configuration files.
    pub fn config_files(&self) -> ConfigFiles<'_> {
        ConfigFiles(self)
    }
}

impl ConfigFiles<'_> {
    /// Everything but secrets, users and accounts.
    #[instrument(level = "debug", skip_all)]
    pub async fn export(self, _: &Actor) -> Result<ConfigExport> {
        Ok(ConfigExport::of_server(&Snapshot::read(self.0.store()).await?))
    }

    /// One client, with the scopes that it needs.
    #[instrument(level = "debug", skip_all)]
    pub async fn export_client(self, actor: &Actor, client_id: &str) -> Result<ConfigExport> {
        let client = self.0.client(actor, client_id).await?.client;
        Ok(ConfigExport::of_client(&client, &self.0.scopes(actor).await?))
    }

    /// Makes the server match `document`, wholly or not at all. Every error is reported, under a path such as
    /// `web_clients[0].name`. A reference that the caller has not resolved is one.
    ///
    /// A dry run takes an Admin too, as it tells whether a secret is the stored one.
    #[instrument(level = "debug", skip_all)]
    pub async fn apply(
        self,
        admin: Admin<'_>,
        document: &mut ConfigDocument,
        options: ApplyOptions<'_>,
    ) -> Result<ConfigDiff> {
        document.refuse_references();
        apply::apply(self.0, admin, document, options).await
    }
}
