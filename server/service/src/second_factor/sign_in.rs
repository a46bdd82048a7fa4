//! Signing in to the console as a local administrator: the password, and then the second factor.

use jargate_store::{Administrator, Event, EventType, Flag, Session};
use serde::Serialize;
use serde_json::{Value, json};
use tracing::instrument;

use super::{codes::CodeKind, context::SecondFactors, enrolment::Enrolment, ticket::Purpose};
use crate::{Caller, Error, Result, console_expiry, event_log::EventLog, secret};

/// The steps of a sign-in. Each fails with [`Error::Unauthorized`] for a wrong password or an expired ticket, with an
/// error under `code` for a wrong code, or with [`Error::Throttled`].
pub struct ConsoleSignIn<'a> {
    pub(super) factors: SecondFactors<'a>,
    pub(super) event_log: &'a EventLog,
}

/// What follows the right password.
pub enum AfterPassword {
    SignedIn { session_token: String },
    CodeRequired { ticket: String },
    EnrolmentRequired(Enrolment),
}

/// The result of setting up an app.
pub struct Enrolled {
    pub session_token: String,
    /// Only their hashes are stored.
    pub recovery_codes: Vec<String>,
}

#[derive(Serialize)]
struct SignedInDetails {
    second_factor: CodeKind,
}

#[derive(Serialize)]
struct FailureDetails<'a> {
    /// A name that is nobody's stays out of the log: it may be a password in the wrong field.
    name: Option<&'a str>,
}

impl ConsoleSignIn<'_> {
    /// Checks the password, which starts a session only where no second factor is needed.
    #[instrument(level = "debug", skip_all)]
    pub async fn with_password(&self, name: &str, password: &str, caller: &Caller) -> Result<AfterPassword> {
        let SecondFactors { store, passwords, .. } = self.factors;
        let account = store.read().administrator_named(name).await?;
        let checked = passwords.check(account.as_ref(), name, password, caller).await;
        if let Err(Error::Unauthorized) = checked {
            self.record_failure(account.as_ref(), None, caller).await;
        }
        let account = checked?;
        Ok(if store.read().second_factor(account.id).await?.is_some() {
            AfterPassword::CodeRequired { ticket: self.factors.issue_ticket(Purpose::Code, account, "").await? }
        } else if store.read().flag(Flag::SecondFactorRequired).await? {
            AfterPassword::EnrolmentRequired(self.factors.new_enrolment(account).await?)
        } else {
            AfterPassword::SignedIn { session_token: self.start_session(account, Value::Null, caller).await? }
        })
    }

    /// Takes a code from the app or a recovery code, and returns a session token.
    #[instrument(level = "debug", skip_all)]
    pub async fn with_code(&self, ticket: &str, code: &str, caller: &Caller) -> Result<String> {
        let (account, _) = self.factors.read_ticket(self.factors.store.read(), Purpose::Code, ticket).await?;
        let used = self.factors.use_code(account.id, code).await;
        if let Err(Error::Invalid(_)) = used {
            self.record_failure(Some(&account), Some("wrong_code"), caller).await;
        }
        self.start_session(&account, json!(SignedInDetails { second_factor: used? }), caller).await
    }

    /// Takes the first code of a new app. The session that it starts replaces all that the account had.
    #[instrument(level = "debug", skip_all)]
    pub async fn with_new_app(&self, ticket: &str, code: &str, caller: &Caller) -> Result<Enrolled> {
        let (account, recovery_codes) = self.factors.enrol(ticket, code, caller).await?;
        let details = json!(SignedInDetails { second_factor: CodeKind::Authenticator });
        Ok(Enrolled { session_token: self.start_session(&account, details, caller).await?, recovery_codes })
    }

    pub(crate) async fn start_session(
        &self,
        account: &Administrator,
        details: Value,
        caller: &Caller,
    ) -> Result<String> {
        let (token, now) = (secret::new_secret()?, self.factors.clock.now());
        let session = Session {
            token_hash: secret::hash(&token),
            account_id: account.id,
            started_at: now,
            expires_at: console_expiry::first(now),
        };
        let event = self.event_log.new_event(EventType::AdminSignedIn, caller);
        let event = Event { event_agent_user: Some(account.name.clone()), details, ..event };
        let transaction = self.factors.store.begin().await?;
        // The password may have been reset while it was being checked.
        if !transaction.hold_administrator(account).await? {
            return Err(Error::Unauthorized);
        }
        transaction.start_console_session(&session).await?;
        transaction.append_events(&[event.into()]).await?;
        transaction.commit().await?;
        Ok(token)
    }

    async fn record_failure(&self, account: Option<&Administrator>, reason: Option<&str>, caller: &Caller) {
        let details = json!(FailureDetails { name: account.map(|account| account.name.as_str()) });
        let event = self.event_log.new_event(EventType::AdminSignInFailed, caller);
        self.event_log.record(Event { reason: reason.map(str::to_owned), details, ..event }).await;
    }
}
