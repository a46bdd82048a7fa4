//! Setting up an authenticator app. The new secret travels sealed in the ticket, and is stored only once the app has
//! shown that it has it.

use jargate_store::{Administrator, SecondFactor};
use tracing::instrument;
use url::Url;

use super::{
    authenticator::{Authenticator, new_sealed_secret},
    codes::{WRONG_CODE, clear_failures},
    context::{SecondFactors, commit},
    recovery,
    ticket::Purpose,
};
use crate::{Actor, Admin, Caller, Error, Result};

/// What an administrator needs to set up an app. It has no `Debug`, as it holds the secret.
pub struct Enrolment {
    /// Comes back with the app's first code.
    pub ticket: String,
    /// What the QR code holds.
    pub uri: String,
    /// The secret, for typing it in.
    pub key: String,
}

impl SecondFactors<'_> {
    /// The enrolment of a ticket, to show it again. Fails with [`Error::Unauthorized`] if it has expired.
    #[instrument(level = "debug", skip_all)]
    pub async fn enrolment(&self, ticket: &str) -> Result<Enrolment> {
        let (account, sealed_secret) = self.read_ticket(self.store.read(), Purpose::Enrolment, ticket).await?;
        let authenticator = Authenticator::unseal(self.vault, account.id, sealed_secret)?;
        // The host tells apart the entries of several servers in one app.
        let public_url = Url::parse(self.issuer.public_url()).map_err(Error::internal)?;
        let uri = authenticator.uri(&format!("{}@{}", account.name, public_url.host_str().unwrap_or_default()))?;
        Ok(Enrolment { ticket: ticket.to_owned(), uri, key: authenticator.key() })
    }

    pub(super) async fn new_enrolment(&self, account: &Administrator) -> Result<Enrolment> {
        let sealed_secret = new_sealed_secret(self.vault, account.id)?;
        self.enrolment(&self.issue_ticket(Purpose::Enrolment, account, &sealed_secret).await?).await
    }

    /// Stores the app in place of any earlier one, ends the account's sessions, and returns new recovery codes.
    pub(super) async fn enrol(
        &self,
        ticket: &str,
        code: &str,
        caller: &Caller,
    ) -> Result<(Administrator, Vec<String>)> {
        let (account, sealed_secret) = self.read_ticket(self.store.read(), Purpose::Enrolment, ticket).await?;
        let (id, now) = (account.id, self.clock.now());
        let last_step = Authenticator::unseal(self.vault, id, sealed_secret)?.step_of(code, now);
        let last_step = last_step.ok_or_else(|| Error::invalid("code", WRONG_CODE))?;

        let actor = Actor { caller: caller.clone(), ..Actor::local(&account.name) };
        let change = self.changes.begin(Admin(&actor)).await?;
        // Again under the change's lock, so that only one of two enrolments is stored.
        self.read_ticket(change.read(), Purpose::Enrolment, ticket).await?;
        let had_one = change.delete_second_factor(id).await?;
        let sealed_secret = sealed_secret.to_owned();
        change
            .put_second_factor(SecondFactor { administrator_id: id, sealed_secret, last_step, created_at: now })
            .await?;
        let recovery_codes = recovery::replace(&change, id).await?;
        clear_failures(&change, id).await?;
        change.end_console_sessions(id, None).await?;
        commit(change, &account, [had_one, true], &["authenticator", "recovery_codes"]).await?;
        Ok((account, recovery_codes))
    }
}
