//! Sessions in the console.

use jiff::SignedDuration;
use tracing::instrument;

use crate::{Actor, AfterPassword, Caller, Error, Result, Service, second_factor::IDLE_LIMIT, secret};

const ABSOLUTE_LIMIT: SignedDuration = SignedDuration::from_hours(12);
/// A session is extended in steps of at least this, so that most pages write nothing.
const EXTENSION_STEP: SignedDuration = SignedDuration::from_mins(1);

impl Service {
    /// Returns a session token, or fails with [`Error::Unauthorized`] or [`Error::Throttled`]. An account that needs a
    /// second factor is refused: it signs in through [`Service::console_sign_in`].
    #[instrument(level = "debug", skip_all)]
    pub async fn sign_in_to_console(&self, name: &str, password: &str, caller: &Caller) -> Result<String> {
        match self.console_sign_in().with_password(name, password, caller).await? {
            AfterPassword::SignedIn { session_token } => Ok(session_token),
            AfterPassword::CodeRequired { .. } | AfterPassword::EnrolmentRequired(_) => Err(Error::Unauthorized),
        }
    }

    /// The administrator behind a session token, or [`Error::Unauthorized`].
    #[instrument(level = "debug", skip_all)]
    pub async fn console_actor(&self, token: &str, caller: &Caller) -> Result<Actor> {
        let now = self.now();
        let session = self.read().console_session(&secret::hash(token), now).await?.ok_or(Error::Unauthorized)?;
        let account = self.read().administrator(session.account_id).await?.ok_or(Error::Unauthorized)?;
        let expires_at = (now + IDLE_LIMIT).min(session.started_at + ABSOLUTE_LIMIT);
        if expires_at >= session.expires_at + EXTENSION_STEP {
            let transaction = self.store().begin().await?;
            transaction.extend_console_session(&session.token_hash, expires_at).await?;
            transaction.commit().await?;
        }
        Ok(Actor { name: account.name, role: account.role, caller: caller.clone(), session: Some(session) })
    }

    /// Keeps a form that was posted before signing in, for as long as the caller's session. It must hold no secret.
    #[instrument(level = "debug", skip_all)]
    pub async fn keep_unsaved_form(&self, actor: &Actor, form: &str) -> Result<()> {
        let session = actor.session.as_ref().ok_or(Error::Forbidden)?;
        let transaction = self.store().begin().await?;
        transaction.put_unsaved_form(&session.token_hash, form).await?;
        Ok(transaction.commit().await?)
    }

    /// What [`Service::keep_unsaved_form`] kept for the caller's session.
    #[instrument(level = "debug", skip_all)]
    pub async fn unsaved_form(&self, actor: &Actor) -> Result<Option<String>> {
        let session = actor.session.as_ref().ok_or(Error::Forbidden)?;
        Ok(self.read().unsaved_form(&session.token_hash).await?)
    }

    /// Ends the caller's session.
    #[instrument(level = "debug", skip_all)]
    pub async fn sign_out_of_console(&self, actor: &Actor) -> Result<()> {
        let session = actor.session.as_ref().ok_or(Error::Forbidden)?;
        let transaction = self.store().begin().await?;
        transaction.end_console_session(&session.token_hash).await?;
        Ok(transaction.commit().await?)
    }
}
