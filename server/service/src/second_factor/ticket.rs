//! The ticket that carries an administrator from the password to the code. Nothing is stored, so any replica can take
//! the next step.

use jargate_store::{Administrator, Queries};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::context::SecondFactors;
use crate::{Error, Result, secret};

/// Long enough to install an app.
const LIFETIME: SignedDuration = SignedDuration::from_mins(15);

/// What a ticket is good for.
#[derive(Clone, Copy, strum::IntoStaticStr)]
pub(super) enum Purpose {
    #[strum(serialize = "console code")]
    Code,
    #[strum(serialize = "console enrolment")]
    Enrolment,
}

#[derive(Serialize, Deserialize)]
struct Ticket {
    administrator_id: Uuid,
    /// A new password or second factor ends the ticket.
    credentials_hash: String,
    expires_at: Timestamp,
}

async fn credentials_hash(queries: &Queries<'_>, account: &Administrator) -> Result<String> {
    let sealed_secret = queries.second_factor(account.id).await?.map(|factor| factor.sealed_secret);
    Ok(secret::hash_parts(&[&account.password_hash, &sealed_secret.unwrap_or_default()]))
}

impl SecondFactors<'_> {
    pub(super) async fn issue_ticket(
        &self,
        purpose: Purpose,
        account: &Administrator,
        attachment: &str,
    ) -> Result<String> {
        let ticket = Ticket {
            administrator_id: account.id,
            credentials_hash: credentials_hash(&self.store.read(), account).await?,
            expires_at: self.clock.now() + LIFETIME,
        };
        self.vault.issue_ticket(purpose.into(), "", &ticket, attachment)
    }

    /// The account and the attachment of a ticket that is still good, or [`Error::Unauthorized`].
    pub(super) async fn read_ticket<'t>(
        &self,
        queries: Queries<'_>,
        purpose: Purpose,
        ticket: &'t str,
    ) -> Result<(Administrator, &'t str)> {
        let (ticket, attachment) =
            self.vault.read_ticket::<Ticket>(purpose.into(), "", ticket).ok_or(Error::Unauthorized)?;
        let account = queries.administrator(ticket.administrator_id).await?.ok_or(Error::Unauthorized)?;
        if self.clock.now() >= ticket.expires_at
            || credentials_hash(&queries, &account).await? != ticket.credentials_hash
        {
            return Err(Error::Unauthorized);
        }
        Ok((account, attachment))
    }
}
