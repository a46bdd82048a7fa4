//! An administrator's own second factor, which an Operator may change too.

use jargate_store::{Administrator, Flag};
use jiff::Timestamp;
use tracing::instrument;

use super::{
    context::{SecondFactors, commit},
    enrolment::Enrolment,
    recovery,
};
use crate::{Actor, Admin, Error, Result};

/// The state of an account's second factor.
#[derive(Clone, Copy, Debug)]
pub struct SecondFactorStatus {
    /// Absent without a second factor.
    pub enrolled_at: Option<Timestamp>,
    pub recovery_codes_left: u64,
    pub required: bool,
}

/// What a change takes besides a session, so that an open browser is not enough. Errors are reported under
/// `current_password` and `code`.
#[derive(Clone, Copy)]
pub struct Reauthentication<'a> {
    pub password: &'a str,
    /// From the app, or a recovery code. It is not needed before the first enrolment.
    pub code: &'a str,
}

impl SecondFactors<'_> {
    /// The state of the caller's second factor.
    #[instrument(level = "debug", skip_all)]
    pub async fn status(&self, actor: &Actor) -> Result<SecondFactorStatus> {
        let (queries, id) = (self.store.read(), actor.administrator_id().ok_or(Error::Forbidden)?);
        Ok(SecondFactorStatus {
            enrolled_at: queries.second_factor(id).await?.map(|factor| factor.created_at),
            recovery_codes_left: queries.count_recovery_codes(id).await?,
            required: queries.flag(Flag::SecondFactorRequired).await?,
        })
    }

    /// Begins to set up an app. An earlier one works until the new one is confirmed.
    #[instrument(level = "debug", skip_all)]
    pub async fn begin_enrolment(&self, actor: &Actor, proof: Reauthentication<'_>) -> Result<Enrolment> {
        self.new_enrolment(&self.reauthenticate(actor, proof).await?).await
    }

    /// Returns new recovery codes, and ends the old ones.
    #[instrument(level = "debug", skip_all)]
    pub async fn replace_recovery_codes(&self, actor: &Actor, proof: Reauthentication<'_>) -> Result<Vec<String>> {
        let account = self.reauthenticate(actor, proof).await?;
        let change = self.changes.begin(Admin(actor)).await?;
        change.lock_second_factor(account.id).await?.ok_or(Error::NotFound("second factor"))?;
        let codes = recovery::replace(&change, account.id).await?;
        commit(change, &account, [true, true], &["recovery_codes"]).await.map(|()| codes)
    }

    /// Removes the caller's second factor, unless one is required.
    #[instrument(level = "debug", skip_all)]
    pub async fn remove(&self, actor: &Actor, proof: Reauthentication<'_>) -> Result<()> {
        let account = self.reauthenticate(actor, proof).await?;
        let change = self.changes.begin(Admin(actor)).await?;
        if change.read().flag(Flag::SecondFactorRequired).await? {
            return Err(Error::conflict("second_factor", "A second factor is required for all local accounts"));
        }
        let had_one = change.delete_second_factor(account.id).await?;
        commit(change, &account, [had_one, false], &[]).await
    }

    async fn reauthenticate(&self, actor: &Actor, proof: Reauthentication<'_>) -> Result<Administrator> {
        let id = actor.administrator_id().ok_or(Error::Forbidden)?;
        let account = self.store.read().administrator(id).await?.ok_or(Error::Unauthorized)?;
        match self.passwords.check(Some(&account), &account.name, proof.password, &actor.caller).await {
            Err(Error::Unauthorized) => Err(Error::invalid("current_password", "This is not your current password")),
            checked => checked.map(drop),
        }?;
        if self.store.read().second_factor(id).await?.is_some() {
            self.use_code(id, proof.code).await?;
        }
        Ok(account)
    }
}
