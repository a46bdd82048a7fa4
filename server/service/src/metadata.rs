//! What the server publishes about itself.

use jargate_oauth::discovery;
use serde_json::Value;
use tracing::instrument;

use crate::{Result, Service, key_store::signing_algorithms};

impl Service {
    /// The discovery document.
    #[instrument(level = "debug", skip_all)]
    pub async fn discovery(&self) -> Result<Value> {
        let configuration = self.configuration().await?;
        let scopes: Vec<&str> = configuration.scopes.iter().map(|scope| scope.scope_id.as_str()).collect();
        Ok(discovery(self.issuer(), &scopes, &signing_algorithms(), configuration.encryption().settings))
    }

    /// The JWK Set of the server's public keys.
    #[instrument(level = "debug", skip_all)]
    pub async fn published_keys(&self) -> Result<Value> {
        Ok(serde_json::json!({ "keys": self.configuration().await?.keys.published }))
    }
}
