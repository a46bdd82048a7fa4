//! The way to an identity provider, and back from it into the flow.

use jargate_oauth::{ErrorCode, Identity, IdentityProvider, Parameters, ProviderFault, SignInHints, text};
use jargate_store::{EventType, ExternalUser, Profile, ProviderSignIn, StoredProvider};

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    flow::{Flow, Resumed},
    outcome::{Outcome, PasswordForm, Rejection, SignInMethods, SignInProblem, Step},
};
use crate::{
    ProviderChoice, Result, SignInPurpose,
    relying_party::{Callback, SignInError, SignInRequest, VerifiedUser, record_failure},
};

/// A longer hint would not fit in the provider's URL.
const MAX_HINT_BYTES: usize = 512;

impl Authorizer<'_> {
    pub(super) async fn choose_provider(&self, ticket: &str, provider_id: &str, browser: &Browser) -> Result<Outcome> {
        let flow = match self.resume(ticket, browser).await? {
            Resumed::Flow { flow, .. } => flow,
            Resumed::Ended(step) => return Ok(step.into()),
        };
        // Whoever has a session that would do, and chooses its provider again, wants another account.
        let is_switching = self
            .signed_in(browser)
            .await?
            .is_some_and(|it| it.provider_id() == provider_id && flow.accepts_existing(&it));
        let step = flow.go_to_provider(provider_id, is_switching).await?;
        Ok(flow.outcome(step))
    }

    pub(super) async fn provider_callback(
        &self,
        id: &str,
        response: &Parameters,
        browser: &Browser,
    ) -> Result<Outcome> {
        let callback = match self.relying_party.take(SignInPurpose::Client, id, &browser.id, response).await {
            Ok(callback) => callback,
            Err(error) => return Ok(self.reject_callback(id, &error.into_fault()?, browser).await.into()),
        };
        let flow = match self.resume(callback.payload(), browser).await? {
            Resumed::Flow { flow, .. } => flow,
            Resumed::Ended(step) => return Ok(step.into()),
        };
        let (step, new_session_token) = match flow.sign_in_through(id, &callback).await {
            Ok((signed_in, token)) => (flow.after_sign_in(&signed_in).await?, Some(token)),
            Err(error) => (flow.after_failure(id, &error.into_fault()?).await?, None),
        };
        Ok(Outcome { new_session_token, ..flow.outcome(step) })
    }

    /// Without its sign-in, a callback leads to no client.
    async fn reject_callback(&self, provider_id: &str, fault: &ProviderFault, browser: &Browser) -> Step {
        let event = self.event_log.new_event(EventType::UserSignInFailed, &browser.caller);
        let failure = record_failure(self.event_log, event, provider_id, fault).await;
        Step::Reject(Rejection {
            error: ErrorCode::InvalidRequest,
            reason: failure.reason,
            description: fault.to_string(),
            reference: Some(failure.reference),
        })
    }
}

impl Flow<'_> {
    /// A provider that the client lists and that is enabled.
    fn provider(&self, id: &str) -> Result<&StoredProvider, ProviderFault> {
        let enabled = self.received.configuration.enabled_provider(id);
        enabled.filter(|_| self.client.settings.has_identity_provider(id)).ok_or(ProviderFault::NotAvailable)
    }

    /// The ways of signing in to this client that work now.
    fn sign_in_methods(&self) -> SignInMethods {
        let client = &self.client.settings;
        let providers =
            client.identity_provider_ids().filter_map(|id| self.provider(id).ok()).map(ProviderChoice::from);
        let password = match client.identity_provider_ids().position(|id| id == IdentityProvider::LOCAL_ID) {
            Some(0) => PasswordForm::First,
            Some(_) => PasswordForm::Last,
            None => PasswordForm::Absent,
        };
        SignInMethods { providers: providers.collect(), password, failure: None }
    }

    pub(super) fn sign_in_page(&self, username: &str, problem: Option<SignInProblem>) -> Result<Step> {
        self.page_with(self.sign_in_methods(), username, problem)
    }

    fn page_with(&self, methods: SignInMethods, username: &str, problem: Option<SignInProblem>) -> Result<Step> {
        let (client_name, ticket, username) =
            (self.client.settings.name.clone(), self.ticket(None)?, username.to_owned());
        Ok(if self.client.settings.identity_provider_ids().eq([IdentityProvider::LOCAL_ID]) {
            Step::SignIn { client_name, ticket, username, problem }
        } else {
            Step::SignInWithProviders { client_name, ticket, username, problem, methods }
        })
    }

    /// The sign-in page or, where there is nothing to choose, the provider.
    pub(super) async fn start_sign_in(&self, username: &str, is_switching: bool) -> Result<Step> {
        let SignInMethods { providers, password, .. } = self.sign_in_methods();
        let provider_id = match (password, providers.as_slice()) {
            (PasswordForm::Absent, [only]) => &only.id,
            // All are disabled, which the attempt reports.
            (PasswordForm::Absent, []) => &self.client.settings.identity_provider_id,
            (PasswordForm::Absent | PasswordForm::First | PasswordForm::Last, _) => {
                return self.sign_in_page(username, None);
            }
        };
        // Boxed, so that other clients' requests do not pay for the size of this future.
        Box::pin(self.go_to_provider(provider_id, is_switching)).await
    }

    async fn go_to_provider(&self, id: &str, is_switching: bool) -> Result<Step> {
        let (browser, caller, hints) = (&self.browser.id, &self.browser.caller, self.hints(is_switching));
        let request =
            SignInRequest { purpose: SignInPurpose::Client, browser, caller, hints, payload: self.ticket(None)? };
        match async { self.authorizer.relying_party.begin(self.provider(id)?, request).await }.await {
            Ok(url) => Ok(Step::ToProvider(url)),
            Err(error) => self.after_failure(id, &error.into_fault()?).await,
        }
    }

    fn hints(&self, is_switching: bool) -> SignInHints<'_> {
        let options = &self.request.options;
        let [login_hint, ui_locales, acr_values] = [&options.login_hint, &options.ui_locales, &self.request.acr_values]
            .map(|hint| hint.as_deref().filter(|hint| hint.len() <= MAX_HINT_BYTES));
        // Not every provider knows `select_account`.
        let force_login = is_switching || options.prompt.login || options.prompt.select_account;
        SignInHints { force_login, max_age: options.max_age, login_hint, ui_locales, acr_values }
    }

    async fn sign_in_through(&self, id: &str, callback: &Callback<'_>) -> Result<(SignedIn, String), SignInError> {
        let max_age = self.request.options.max_age.map(|max_age| (max_age, self.received.received_at));
        let key = self.received.configuration.signing_key();
        let verified = self.authorizer.relying_party.complete(self.provider(id)?, callback, key, max_age).await?;
        let sign_in =
            ProviderSignIn { provider_id: id.to_owned(), authentication: verified.identity.authentication.clone() };

        let transaction = self.authorizer.store.begin().await?;
        verified.hold_provider(&transaction).await?;
        let user = transaction.sync_external_user(external_user(verified), self.authorizer.clock.now()).await?.user;
        if !user.enabled {
            return Err(ProviderFault::UserDisabled { username: text::quote(&user.name) }.into());
        }
        Ok(self.start_session(transaction, user, Some(sign_in)).await?)
    }

    /// A refusal goes to the client. After any other failure the user can try again or cancel.
    async fn after_failure(&self, provider_id: &str, fault: &ProviderFault) -> Result<Step> {
        let event = self.event(EventType::UserSignInFailed, None);
        let failure = record_failure(self.authorizer.event_log, event, provider_id, fault).await;
        if failure.is_refused {
            return Ok(self.deny(ErrorCode::AccessDenied, "The user cancelled, or may not sign in", None).await);
        }
        self.page_with(SignInMethods { failure: Some(failure), ..self.sign_in_methods() }, "", None)
    }
}

fn external_user(VerifiedUser { id, identity, .. }: VerifiedUser) -> ExternalUser {
    let Identity { username, name, given_name, family_name, email, email_verified, groups, .. } = identity;
    ExternalUser { id, username, email, profile: Profile { name, given_name, family_name, email_verified, groups } }
}
