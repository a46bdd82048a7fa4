//! Taking keys out of use, and destroying them later.

use jargate_oauth::MAX_TOKEN_LIFETIME;
use jargate_store::{EventType, KeyPurpose, KeyState, StoredKey};
use jiff::{SignedDuration, Timestamp};
use serde_json::json;
use tracing::instrument;

use crate::{Actor, Admin, Error, Result, Service, change::Change, key_store::put_all};

/// A previous key outlives every token that it signed, with room for replicas and clocks that lag.
const KEPT_AFTER_RETIREMENT: SignedDuration = MAX_TOKEN_LIFETIME.saturating_add(SignedDuration::from_hours(1));

pub(super) fn deleted_at(key: &StoredKey) -> Option<Timestamp> {
    key.retired_at.map(|retired_at| retired_at + KEPT_AFTER_RETIREMENT)
}

/// Turns the current keys into previous ones, and returns their ids.
pub(super) async fn retire_current_keys(
    change: &Change<'_>,
    purpose: KeyPurpose,
    now: Timestamp,
) -> Result<Vec<String>> {
    let mut keys = change.read().server_keys().await?;
    keys.retain(|key| key.purpose == purpose && key.state == KeyState::Current);
    let kids = keys.iter().map(|key| key.kid.clone()).collect();
    let retire = |key| StoredKey { state: KeyState::Previous, retired_at: Some(now), ..key };
    put_all(change, keys.into_iter().map(retire).collect()).await?;
    Ok(kids)
}

impl Service {
    /// Destroys a previous key before its time, as after a leak. What it signed no longer verifies.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_previous_key(&self, admin: Admin<'_>, kid: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let keys = change.read().server_keys().await?;
        let key = keys.iter().find(|key| key.kid == kid).ok_or(Error::NotFound("key"))?;
        if key.state != KeyState::Previous {
            return Err(Error::conflict("kid", "Only a previous key can be deleted; rotate first"));
        }
        change.delete_server_key(kid).await?;
        change.commit(EventType::JwtKeyDeleted, json!({ "purpose": key.purpose.to_string(), "kid": kid })).await
    }
}

pub(crate) async fn delete_expired_keys(service: &Service) -> Result<()> {
    let actor = Actor::local("housekeeping");
    for key in service.read().server_keys().await? {
        if deleted_at(&key).is_some_and(|time| time <= service.now()) {
            match service.delete_previous_key(Admin(&actor), &key.kid).await {
                // Another replica was first.
                Ok(()) | Err(Error::NotFound(_)) => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(())
}
