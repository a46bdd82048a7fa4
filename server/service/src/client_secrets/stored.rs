//! The secrets of either kind of client, as they are stored.

use jargate_store::{ClientKind, PreviousSecret, Queries};
use jiff::Timestamp;

use crate::{Error, Result, accepted_secrets::is_in_overlap, secret};

pub(super) struct StoredSecrets {
    pub(super) client_name: String,
    pub(super) hash: String,
    /// Only while it works.
    pub(super) previous: Option<PreviousSecret>,
}

impl StoredSecrets {
    pub(super) async fn read(queries: Queries<'_>, kind: ClientKind, id: &str, now: Timestamp) -> Result<Self> {
        let (client_name, hash) = match kind {
            ClientKind::Web => {
                let stored = queries.client(id).await?.ok_or(Error::NotFound("client"))?;
                (stored.client.name, stored.secret_hash.ok_or_else(no_secret)?)
            }
            ClientKind::Api => {
                let client = queries.api_client(id).await?.ok_or(Error::NotFound("API client"))?;
                (client.name, client.secret_hash)
            }
        };
        let previous = queries.previous_secret(kind, id).await?.filter(|previous| is_in_overlap(previous, now));
        Ok(Self { client_name, hash, previous })
    }

    pub(super) fn version(&self) -> String {
        secret::hash_parts(&["secret version", &self.hash])
    }

    /// A form that is sent twice would otherwise end the secret that is still in use.
    pub(super) fn check_version(&self, expected: Option<&str>) -> Result<()> {
        if expected.is_some_and(|expected| expected != self.version()) {
            return Err(Error::conflict("version", "The secret has been changed since you opened this page"));
        }
        Ok(())
    }
}

fn no_secret() -> Error {
    Error::invalid("client_authentication_method", "This client does not authenticate with a secret")
}
