//! Signing in to the console through a provider. Such a person has no account here, only a session.

use jargate_oauth::{IdentityProvider, Parameters, ProviderFault, SignInHints, text};
use jargate_store::{Event, EventType, ExternalId, ProviderConsoleSession, Role, StoredProvider};
use serde::Serialize;
use serde_json::json;
use tracing::instrument;

use super::context::IdentityProviders;
use crate::{
    Actor, Caller, Error, ProviderChoice, Result,
    actor::ActorSession,
    configuration_cache::Configuration,
    console_expiry,
    relying_party::{SignInError, SignInFailure, SignInPurpose, SignInRequest, VerifiedUser, record_failure},
    secret,
};

const MAX_GROUPS_TOLD_BYTES: usize = 1024;

/// A console session that has just started. It has no `Debug`, as the token is a secret.
pub struct StartedSession {
    pub token: String,
    /// What [`IdentityProviders::begin_console_sign_in`] was given.
    pub payload: String,
}

#[derive(Serialize)]
struct SignedInDetails<'a> {
    identity_provider_id: &'a str,
    subject: &'a str,
    role: Role,
}

pub(super) fn role_for(provider: &IdentityProvider, groups: &[String]) -> Option<Role> {
    let roles = [(Role::Admin, &provider.console_admin_groups), (Role::Operator, &provider.console_operator_groups)];
    roles.into_iter().find(|(_, wanted)| wanted.iter().any(|group| groups.contains(group))).map(|(role, _)| role)
}

/// With the provider, so that the activity log does not take them for a local administrator of that name.
fn actor_name(username: &str, person: &ExternalId) -> String {
    format!("{username} ({})", person.provider_id)
}

fn console_provider<'a>(configuration: &'a Configuration, id: &str) -> Result<&'a StoredProvider, ProviderFault> {
    configuration.enabled_provider(id).filter(|it| it.settings.has_console_groups()).ok_or(ProviderFault::NotAvailable)
}

impl IdentityProviders<'_> {
    /// The providers that the console's sign-in page offers.
    #[instrument(level = "debug", skip_all)]
    pub async fn console_choices(&self) -> Result<Vec<ProviderChoice>> {
        let configuration = self.configuration.current().await?;
        let offered =
            configuration.providers.iter().filter(|it| console_provider(&configuration, &it.settings.id).is_ok());
        Ok(offered.map(ProviderChoice::from).collect())
    }

    /// The URL at the provider where a sign-in begins. `browser` is the random value of a cookie. `payload` is stored
    /// for an anonymous caller, so keep it small.
    #[instrument(level = "debug", skip_all)]
    pub async fn begin_console_sign_in(
        &self,
        id: &str,
        browser: &str,
        payload: String,
        caller: &Caller,
    ) -> Result<Result<String, SignInFailure>> {
        let configuration = self.configuration.current().await?;
        let (purpose, hints) = (SignInPurpose::Console, SignInHints::default());
        let request = SignInRequest { purpose, browser, caller, hints, payload };
        let beginning = async { self.relying_party.begin(console_provider(&configuration, id)?, request).await };
        self.recording_failure(beginning.await, id, caller).await
    }

    /// Takes the provider's response, and starts a session for a member of a console group.
    #[instrument(level = "debug", skip_all)]
    pub async fn finish_console_sign_in(
        &self,
        id: &str,
        browser: &str,
        response: &Parameters,
        caller: &Caller,
    ) -> Result<Result<StartedSession, SignInFailure>> {
        let configuration = self.configuration.current().await?;
        let finishing = async {
            let callback = self.relying_party.take(SignInPurpose::Console, id, browser, response).await?;
            let provider = console_provider(&configuration, id)?;
            let user = self.relying_party.complete(provider, &callback, configuration.signing_key(), None).await?;
            let token = self.start_session(&provider.settings, user, caller).await?;
            Ok(StartedSession { token, payload: callback.payload().to_owned() })
        };
        self.recording_failure(finishing.await, id, caller).await
    }

    /// The person behind a session. Their role follows the provider's console groups as they are now.
    pub(crate) async fn console_actor(&self, token_hash: &str, caller: &Caller) -> Result<Actor> {
        let (now, configuration) = (self.clock.now(), self.configuration.current().await?);
        let session = self.store.read().provider_console_session(token_hash, now).await?.ok_or(Error::Unauthorized)?;
        let provider = configuration.enabled_provider(&session.person.provider_id);
        let role = provider.and_then(|it| role_for(&it.settings, &session.groups)).ok_or(Error::Unauthorized)?;
        if self.is_disabled(&session.person).await? {
            return Err(Error::Unauthorized);
        }
        if let Some(expires_at) = console_expiry::extended(session.started_at, session.expires_at, now) {
            let transaction = self.store.begin().await?;
            transaction.extend_provider_console_session(token_hash, expires_at).await?;
            transaction.commit().await?;
        }
        let name = actor_name(&session.username, &session.person);
        let session = Some(ActorSession::Provider { token_hash: session.token_hash });
        Ok(Actor { name, role, caller: caller.clone(), session })
    }

    async fn start_session(
        &self,
        provider: &IdentityProvider,
        user: VerifiedUser,
        caller: &Caller,
    ) -> Result<String, SignInError> {
        let role = self.admit(provider, &user).await?;
        let details = SignedInDetails { identity_provider_id: &provider.id, subject: &user.id.subject, role };
        let event = Event {
            event_agent_user: Some(actor_name(&user.identity.username, &user.id)),
            details: json!(details),
            ..self.event_log.new_event(EventType::AdminSignedIn, caller)
        };
        let (token, now) = (secret::new_secret()?, self.clock.now());
        let transaction = self.store.begin().await?;
        user.hold_provider(&transaction).await?;
        let session = ProviderConsoleSession {
            token_hash: secret::hash(&token),
            person: user.id,
            username: user.identity.username,
            groups: user.identity.groups,
            started_at: now,
            expires_at: console_expiry::first(now),
        };
        transaction.start_provider_console_session(session).await?;
        transaction.append_events(&[event.into()]).await?;
        transaction.commit().await?;
        Ok(token)
    }

    async fn admit(&self, provider: &IdentityProvider, user: &VerifiedUser) -> Result<Role, SignInError> {
        let (username, groups) = (text::quote(&user.identity.username), &user.identity.groups);
        if self.is_disabled(&user.id).await? {
            return Err(ProviderFault::UserDisabled { username }.into());
        }
        let told = || text::clip(&text::list(groups), MAX_GROUPS_TOLD_BYTES).to_owned();
        role_for(provider, groups).ok_or_else(|| ProviderFault::NoConsoleGroup { username, groups: told() }.into())
    }

    /// Whether the person is also a user of the clients, and disabled as such.
    async fn is_disabled(&self, person: &ExternalId) -> Result<bool> {
        let stored = self.store.read().external_user(&person.issuer, &person.subject).await?;
        Ok(stored.is_some_and(|stored| !stored.user.enabled))
    }

    async fn recording_failure<T>(
        &self,
        outcome: Result<T, SignInError>,
        id: &str,
        caller: &Caller,
    ) -> Result<Result<T, SignInFailure>> {
        let fault = match outcome {
            Ok(value) => return Ok(Ok(value)),
            Err(error) => error.into_fault()?,
        };
        let log = self.event_log;
        Ok(Err(record_failure(log, log.new_event(EventType::AdminSignInFailed, caller), id, &fault).await))
    }
}
