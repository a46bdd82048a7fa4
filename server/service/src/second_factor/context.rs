//! What the second factor's use cases share.

use jargate_oauth::Issuer;
use jargate_store::{Administrator, EventType, Store};
use serde_json::json;

use crate::{
    Clock, Result,
    change::{Change, Changes, change_details},
    passwords::Passwords,
    vault::Vault,
};

/// Local administrators' authenticator apps and recovery codes.
pub struct SecondFactors<'a> {
    pub(super) store: &'a Store,
    pub(super) issuer: &'a Issuer,
    pub(super) clock: &'a dyn Clock,
    pub(super) vault: &'a Vault,
    pub(super) passwords: &'a Passwords,
    pub(super) changes: Changes<'a>,
}

/// Commits a change with its event: whether `account` had a second factor and has one, and which `secrets` are new.
pub(super) async fn commit(
    change: Change<'_>,
    account: &Administrator,
    [before, after]: [bool; 2],
    secrets: &[&str],
) -> Result<()> {
    let (before, after) = (json!({ "second_factor": before }), json!({ "second_factor": after }));
    change.commit(EventType::AdminAccountUpdated, change_details(&account.name, &before, &after, secrets)).await
}
