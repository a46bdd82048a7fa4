//! Giving a client a new secret, and ending the overlap.

use jargate_store::{ClientKind, Event, EventType, PreviousSecret, Store};
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use serde_json::{Value, json};
use tracing::instrument;

use super::stored::StoredSecrets;
use crate::{
    Admin, Clock, Error, Result,
    api_client_cache::ApiClientCache,
    change::{Change, Changes, change_details},
    event_log::SecretUses,
    secret,
    vault::Vault,
};

/// One day.
pub const DEFAULT_OVERLAP_SECONDS: u32 = 86_400;
/// 90 days.
pub const MAX_OVERLAP_SECONDS: u32 = 90 * 86_400;

/// The use cases of client secrets. Those that take a [`version`](super::SecretStatus::version) refuse to act on
/// another.
pub struct ClientSecrets<'a> {
    pub(super) store: &'a Store,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) uses: &'a SecretUses,
    pub(super) api_clients: &'a ApiClientCache,
    pub(super) changes: Changes<'a>,
}

/// What the activity log says of an overlap.
#[derive(Serialize)]
struct Audited {
    previous_secret_expires_at: Option<String>,
}

impl ClientSecrets<'_> {
    /// Generates a new secret, which cannot be shown again. The current one works for `overlap_seconds` more, and
    /// any before it stops at once.
    #[instrument(level = "debug", skip_all)]
    pub async fn rotate(
        &self,
        admin: Admin<'_>,
        kind: ClientKind,
        client_id: &str,
        overlap_seconds: u32,
        version: Option<&str>,
    ) -> Result<String> {
        if overlap_seconds > MAX_OVERLAP_SECONDS {
            let message = format!("Expected from 0 to {MAX_OVERLAP_SECONDS} seconds, which is 90 days");
            return Err(Error::invalid("overlap_seconds", message));
        }
        let (change, now) = (self.changes.begin(admin).await?, self.clock.now());
        let before = StoredSecrets::read(change.read(), kind, client_id, now).await?;
        before.check_version(version)?;

        let new = secret::new_secret()?;
        let hash = match kind {
            ClientKind::Web => self.vault.hash_client_secret(client_id, &new),
            ClientKind::Api => secret::hash(&new),
        };
        let ends_at = (overlap_seconds > 0).then(|| now + SignedDuration::from_secs(overlap_seconds.into()));
        let previous = ends_at.map(|expires_at| PreviousSecret { hash: before.hash.clone(), expires_at });
        change.replace_secret(kind, client_id, &hash, previous).await?;
        self.commit(change, kind, client_id, details(&before, ends_at, &["client_secret"])).await?;
        Ok(new)
    }

    /// Stops the previous secret at once. Without an overlap, it does nothing.
    #[instrument(level = "debug", skip_all)]
    pub async fn end_overlap(
        &self,
        admin: Admin<'_>,
        kind: ClientKind,
        client_id: &str,
        version: Option<&str>,
    ) -> Result<()> {
        let change = self.changes.begin(admin).await?;
        let before = StoredSecrets::read(change.read(), kind, client_id, self.clock.now()).await?;
        before.check_version(version)?;
        if before.previous.is_none() {
            return Ok(());
        }
        change.delete_previous_secrets(kind, &[client_id]).await?;
        self.commit(change, kind, client_id, details(&before, None, &[])).await
    }

    async fn commit(&self, change: Change<'_>, kind: ClientKind, client_id: &str, details: Value) -> Result<()> {
        match kind {
            ClientKind::Web => {
                let event = change.event(EventType::AdminClientUpdated, details);
                change.commit_event(Event { client_id: Some(client_id.to_owned()), ..event }).await
            }
            ClientKind::Api => {
                change.commit(EventType::AdminApiClientUpdated, details).await?;
                self.api_clients.remove(client_id);
                Ok(())
            }
        }
    }
}

fn details(before: &StoredSecrets, ends_at: Option<Timestamp>, secrets: &[&str]) -> Value {
    let audited =
        |end: Option<Timestamp>| json!(Audited { previous_secret_expires_at: end.map(|end| format!("{end:.0}")) });
    let ended_at = before.previous.as_ref().map(|previous| previous.expires_at);
    change_details(&before.client_name, &audited(ended_at), &audited(ends_at), secrets)
}
