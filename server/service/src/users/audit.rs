//! The events of changes to a user.

use jargate_store::{Event, EventType, StoredUser, User};
use serde_json::{Value, json};

use crate::{Result, change::Change};

/// A user for the activity log, where `name` is the username.
pub(super) fn audited(StoredUser { user, profile, .. }: &StoredUser) -> Value {
    json!({
        "name": user.name,
        "full_name": profile.name,
        "given_name": profile.given_name,
        "family_name": profile.family_name,
        "email": user.email,
        "email_verified": profile.email_verified,
        "groups": profile.groups,
        "enabled": user.enabled,
    })
}

pub(super) async fn commit(change: Change<'_>, kind: EventType, user: &User, details: Value) -> Result<()> {
    let event = Event { user_id: Some(user.id), ..change.event(kind, details) };
    change.commit_event(event).await
}
