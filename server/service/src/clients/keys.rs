//! The state of a client's keys, and keys for trying a client out.

use std::collections::HashMap;

use jargate_jose::{PublicKey, read_keys};
use jargate_store::{Event, EventType, JwksFetch, TestKey};
use jiff::{SignedDuration, Timestamp};
use serde_json::json;
use tracing::instrument;

use super::stored::stored;
use crate::{Actor, Admin, Error, Result, Service};

/// For how long a test key is trusted.
pub const TEST_KEY_LIFETIME: SignedDuration = SignedDuration::from_mins(15);

const MAX_TEST_KEYS: usize = 5;

/// What is known about a client's keys beyond its settings.
#[derive(Clone, Debug, Default)]
pub struct KeyStatus {
    /// When each key last verified a request, by thumbprint.
    pub last_used: HashMap<String, Timestamp>,
    /// The last fetch of the saved JWKS URI.
    pub last_fetch: Option<JwksFetch>,
    /// The test keys that have not expired.
    pub test_keys: Vec<TestKey>,
}

impl Service {
    /// What is known about a client's keys. It waits for no JWKS host.
    #[instrument(level = "debug", skip_all)]
    pub async fn key_status(&self, _: &Actor, client_id: &str) -> Result<KeyStatus> {
        let client = stored(self.read(), client_id).await?.client;
        let last_fetch = self.read().jwks_fetches(&[client_id]).await?.remove(client_id);
        let mut test_keys = self.read().test_keys(client_id).await?;
        test_keys.retain(|test_key| test_key.expires_at > self.now());
        Ok(KeyStatus {
            last_used: self.read().key_uses(client_id).await?,
            last_fetch: last_fetch.filter(|fetch| client.jwks_uri.as_ref() == Some(&fetch.uri)),
            test_keys,
        })
    }

    /// Fetch now. If `uri` is the saved one of `client_id`, the cache takes the result; any other is only tried.
    /// A failed fetch is a result, with its cause in [`JwksFetch::error`].
    #[instrument(level = "debug", skip_all)]
    pub async fn fetch_jwks(&self, _: Admin<'_>, client_id: Option<&str>, uri: &str) -> Result<JwksFetch> {
        let uri = uri.trim();
        if let Some(client_id) = client_id
            && self.read().client(client_id).await?.is_some_and(|stored| stored.client.jwks_uri.as_deref() == Some(uri))
        {
            let fetch = self.jwks().refresh_keys(client_id, uri).await?;
            self.0.client_index.invalidate();
            return Ok(fetch);
        }
        Ok(self.jwks().try_uri(uri).await)
    }

    /// Lets a public key verify a client's request objects for [`TEST_KEY_LIFETIME`]. It never authenticates the
    /// client, and its requests do not count towards readiness. A fault is reported under `key`.
    #[instrument(level = "debug", skip_all)]
    pub async fn trust_test_key(&self, admin: Admin<'_>, client_id: &str, public_key: &str) -> Result<TestKey> {
        let keys = read_keys(public_key.as_bytes()).map_err(|error| Error::invalid("key", error))?;
        let [key] = <[PublicKey; 1]>::try_from(keys).map_err(|_| Error::invalid("key", "A test takes one key"))?;
        let test_key = TestKey { key, expires_at: self.now() + TEST_KEY_LIFETIME };

        let change = self.begin_change(admin).await?;
        let name = stored(change.read(), client_id).await?.client.name;
        let others = change.read().test_keys(client_id).await?;
        if others.iter().filter(|other| other.expires_at > self.now()).count() >= MAX_TEST_KEYS {
            return Err(Error::conflict(
                "key",
                format!("A client has at most {MAX_TEST_KEYS} test keys; remove one first"),
            ));
        }
        change.put_test_key(client_id, &test_key).await?;
        let details =
            json!({ "name": name, "thumbprint": test_key.key.thumbprint(), "expires_at": test_key.expires_at });
        let event =
            Event { client_id: Some(client_id.to_owned()), ..change.event(EventType::AdminTestKeyTrusted, details) };
        change.commit_event(event).await?;
        Ok(test_key)
    }

    /// Stops trusting a test key before it expires.
    #[instrument(level = "debug", skip_all)]
    pub async fn remove_test_key(&self, admin: Admin<'_>, client_id: &str, thumbprint: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        if !change.delete_test_key(client_id, thumbprint).await? {
            return Err(Error::NotFound("test key"));
        }
        let event = change.event(EventType::AdminTestKeyRemoved, json!({ "thumbprint": thumbprint }));
        change.commit_event(Event { client_id: Some(client_id.to_owned()), ..event }).await
    }
}
