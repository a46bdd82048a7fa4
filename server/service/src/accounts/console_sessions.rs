//! Signing in to the console.

use jargate_store::{Administrator, Event, EventType, Session};
use jiff::SignedDuration;
use serde_json::json;
use tracing::instrument;

use crate::{Actor, Caller, Error, Result, Service, secret};

const IDLE_LIMIT: SignedDuration = SignedDuration::from_hours(1);
const ABSOLUTE_LIMIT: SignedDuration = SignedDuration::from_hours(12);
/// A session is extended in steps of at least this, so that most pages write nothing.
const EXTENSION_STEP: SignedDuration = SignedDuration::from_mins(1);

impl Service {
    /// Returns a session token, or fails with [`Error::Unauthorized`] or [`Error::Throttled`].
    #[instrument(level = "debug", skip_all)]
    pub async fn sign_in_to_console(&self, name: &str, password: &str, caller: &Caller) -> Result<String> {
        let account = self.read().administrator_named(name).await?;
        match self.passwords().check(account.as_ref(), name, password, caller).await {
            Ok(account) => start_session(self, account, caller).await,
            Err(Error::Unauthorized) => {
                // A name that is nobody's stays out of the log: it may be a password in the wrong field.
                let details = json!({ "name": account.map(|account| account.name) });
                self.event_log()
                    .record(Event { details, ..self.event_log().new_event(EventType::AdminSignInFailed, caller) })
                    .await;
                Err(Error::Unauthorized)
            }
            Err(error) => Err(error),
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

pub(super) async fn start_session(service: &Service, account: &Administrator, caller: &Caller) -> Result<String> {
    let (token, now) = (secret::new_secret()?, service.now());
    let session = Session {
        token_hash: secret::hash(&token),
        account_id: account.id,
        started_at: now,
        expires_at: now + IDLE_LIMIT,
    };
    let event = Event {
        event_agent_user: Some(account.name.clone()),
        ..service.event_log().new_event(EventType::AdminSignedIn, caller)
    };
    let transaction = service.store().begin().await?;
    // The password may have been reset while it was being checked.
    if !transaction.hold_administrator(account).await? {
        return Err(Error::Unauthorized);
    }
    transaction.start_console_session(&session).await?;
    transaction.append_events(&[event.into()]).await?;
    transaction.commit().await?;
    Ok(token)
}
