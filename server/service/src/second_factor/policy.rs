//! What an Admin decides about other accounts' second factors.

use jargate_store::{EventType, Flag, Queries};
use serde_json::json;
use tracing::instrument;
use uuid::Uuid;

use super::{
    codes::clear_failures,
    context::{SecondFactors, commit},
};
use crate::{Actor, Admin, Error, Result, change::change_details};

/// Who has a second factor, and whether everyone must.
#[derive(Clone, Debug)]
pub struct SecondFactorOverview {
    /// The ids of the administrators who have one.
    pub enrolled: Vec<Uuid>,
    pub required: bool,
}

async fn overview(queries: Queries<'_>) -> Result<SecondFactorOverview> {
    let enrolled = queries.second_factors().await?.into_iter().map(|factor| factor.administrator_id).collect();
    Ok(SecondFactorOverview { enrolled, required: queries.flag(Flag::SecondFactorRequired).await? })
}

impl SecondFactors<'_> {
    /// Who has a second factor, and whether everyone must.
    #[instrument(level = "debug", skip_all)]
    pub async fn overview(&self, _: &Actor) -> Result<SecondFactorOverview> {
        overview(self.store.read()).await
    }

    /// Requires a second factor of all local accounts, or stops doing so. An account without one is signed out, and
    /// sets one up at its next sign-in.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_required(&self, admin: Admin<'_>, required: bool) -> Result<()> {
        let change = self.changes.begin(admin).await?;
        let before = overview(change.read()).await?;
        if required {
            if admin.0.administrator_id().is_some_and(|own| !before.enrolled.contains(&own)) {
                return Err(Error::conflict("required", "Set up a second factor for your own account first"));
            }
            for account in change.read().administrators().await?.iter().filter(|it| !before.enrolled.contains(&it.id)) {
                change.end_console_sessions(account.id, None).await?;
            }
        }
        change.set_flag(Flag::SecondFactorRequired, required).await?;
        let [before, after] = [before.required, required].map(|required| json!({ "second_factor_required": required }));
        change.commit(EventType::AdminSettingsUpdated, change_details("Second factor", &before, &after, &[])).await
    }

    /// Removes someone else's second factor, ends their sessions, and returns whether they had one.
    #[instrument(level = "debug", skip_all)]
    pub async fn reset(&self, admin: Admin<'_>, id: Uuid) -> Result<bool> {
        if admin.0.administrator_id() == Some(id) {
            return Err(Error::conflict("id", "Change your own second factor on your account page"));
        }
        let change = self.changes.begin(admin).await?;
        let account = change.read().administrator(id).await?.ok_or(Error::NotFound("administrator"))?;
        if !change.delete_second_factor(id).await? {
            return Ok(false);
        }
        clear_failures(&change, id).await?;
        change.end_console_sessions(id, None).await?;
        commit(change, &account, [true, false], &[]).await.map(|()| true)
    }
}
