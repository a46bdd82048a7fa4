//! Checking a code, which can be used only once, under a throttle.
//!
//! Unlike a password's, these failures count against the account from any address: only someone who has the password
//! gets this far. They cannot lock the owner out, because a recovery code is accepted regardless.

use jargate_store::{SecondFactor, Transaction};
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use uuid::Uuid;

use super::{authenticator::Authenticator, context::SecondFactors, recovery};
use crate::{Error, Result};

/// The most failures, and in how long.
const LIMITS: [(i64, SignedDuration); 2] = [(5, SignedDuration::from_mins(15)), (20, SignedDuration::from_hours(24))];

pub(super) const WRONG_CODE: &str = "This code is wrong, has expired or has been used";

/// What a code came from.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum CodeKind {
    Authenticator,
    RecoveryCode,
}

fn key_prefix(administrator_id: Uuid) -> String {
    format!("code {administrator_id} ")
}

fn key(administrator_id: Uuid, window: SignedDuration) -> String {
    format!("{}{}", key_prefix(administrator_id), window.as_secs())
}

pub(super) async fn clear_failures(transaction: &Transaction, administrator_id: Uuid) -> Result<()> {
    Ok(transaction.clear_sign_in_failures(&key_prefix(administrator_id)).await?)
}

impl SecondFactors<'_> {
    /// Uses up `code`. A wrong one is an error under `code`.
    pub(super) async fn use_code(&self, id: Uuid, code: &str) -> Result<CodeKind> {
        let (transaction, now) = (self.store.begin().await?, self.clock.now());
        // The lock makes guesses wait for each other on every replica, so that a burst gains nothing.
        let factor = transaction.lock_second_factor(id).await?.ok_or(Error::Unauthorized)?;
        let kind = self.try_code(&transaction, &factor, code, now).await?;
        if kind.is_some() {
            clear_failures(&transaction, id).await?;
        } else {
            for (_, window) in LIMITS {
                transaction.count_sign_in_failure(&key(id, window), now, now + window).await?;
            }
        }
        transaction.commit().await?;
        kind.ok_or_else(|| Error::invalid("code", WRONG_CODE))
    }

    async fn try_code(
        &self,
        transaction: &Transaction,
        factor: &SecondFactor,
        code: &str,
        now: Timestamp,
    ) -> Result<Option<CodeKind>> {
        let id = factor.administrator_id;
        if transaction.use_recovery_code(id, recovery::hash(id, code)).await? {
            return Ok(Some(CodeKind::RecoveryCode));
        }
        check_throttle(transaction, id, now).await?;
        let Some(step) = Authenticator::unseal(self.vault, id, &factor.sealed_secret)?.step_of(code, now) else {
            return Ok(None);
        };
        Ok(transaction.use_time_step(id, step).await?.then_some(CodeKind::Authenticator))
    }
}

async fn check_throttle(transaction: &Transaction, id: Uuid, now: Timestamp) -> Result<()> {
    let mut until = None;
    for (limit, window) in LIMITS {
        let failures = transaction.read().sign_in_failures(&key(id, window), now).await?;
        until = until.max(failures.filter(|it| it.count >= limit).map(|it| it.window_ends_at));
    }
    let wait = |until: Timestamp| until.duration_since(now).unsigned_abs().as_secs() + 1;
    until.map_or(Ok(()), |until| Err(Error::Throttled { retry_after_seconds: wait(until) }))
}
