//! Sessions in the console.

use tracing::instrument;

use crate::{Actor, AfterPassword, Caller, Error, Result, Service, actor::ActorSession, console_expiry, secret};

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
        let (token_hash, now) = (secret::hash(token), self.now());
        let Some(session) = self.read().console_session(&token_hash, now).await? else {
            return self.identity_providers().console_actor(&token_hash, caller).await;
        };
        let account = self.read().administrator(session.account_id).await?.ok_or(Error::Unauthorized)?;
        if let Some(expires_at) = console_expiry::extended(session.started_at, session.expires_at, now) {
            let transaction = self.store().begin().await?;
            transaction.extend_console_session(&session.token_hash, expires_at).await?;
            transaction.commit().await?;
        }
        Ok(Actor {
            name: account.name,
            role: account.role,
            caller: caller.clone(),
            session: Some(ActorSession::Account(session)),
        })
    }

    /// Keeps a form that was posted before signing in, for as long as the caller's session. It must hold no secret.
    #[instrument(level = "debug", skip_all)]
    pub async fn keep_unsaved_form(&self, actor: &Actor, form: &str) -> Result<()> {
        let session = actor.session.as_ref().ok_or(Error::Forbidden)?;
        let transaction = self.store().begin().await?;
        match session {
            ActorSession::Account(session) => transaction.put_unsaved_form(&session.token_hash, form).await?,
            ActorSession::Provider { token_hash } => transaction.put_provider_unsaved_form(token_hash, form).await?,
        }
        Ok(transaction.commit().await?)
    }

    /// What [`Service::keep_unsaved_form`] kept for the caller's session.
    #[instrument(level = "debug", skip_all)]
    pub async fn unsaved_form(&self, actor: &Actor) -> Result<Option<String>> {
        Ok(match actor.session.as_ref().ok_or(Error::Forbidden)? {
            ActorSession::Account(session) => self.read().unsaved_form(&session.token_hash).await?,
            ActorSession::Provider { token_hash } => self.read().provider_unsaved_form(token_hash).await?,
        })
    }

    /// Ends the caller's session.
    #[instrument(level = "debug", skip_all)]
    pub async fn sign_out_of_console(&self, actor: &Actor) -> Result<()> {
        let session = actor.session.as_ref().ok_or(Error::Forbidden)?;
        let transaction = self.store().begin().await?;
        match session {
            ActorSession::Account(session) => transaction.end_console_session(&session.token_hash).await?,
            ActorSession::Provider { token_hash } => transaction.end_provider_console_session(token_hash).await?,
        }
        Ok(transaction.commit().await?)
    }
}
