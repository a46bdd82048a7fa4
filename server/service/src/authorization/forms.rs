//! The sign-in and consent forms.

use jargate_oauth::{ErrorCode, IdentityProvider};
use jargate_store::{Event, EventType, User};
use serde_json::json;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    flow::{Flow, Resumed},
    outcome::{Decision, Outcome, SignInProblem},
};
use crate::{Error, Result};

impl Authorizer<'_> {
    pub(super) async fn sign_in(
        &self,
        ticket: &str,
        username: &str,
        password: &str,
        browser: &Browser,
    ) -> Result<Outcome> {
        let flow = match self.resume(ticket, browser).await? {
            Resumed::Flow { flow, .. } => flow,
            Resumed::Ended(step) => return Ok(step.into()),
        };
        if !flow.client.settings.has_identity_provider(IdentityProvider::LOCAL_ID) {
            let step = flow.sign_in_page("", None)?;
            return Ok(flow.outcome(step));
        }
        let user = self.store.read().user_named(username).await?;
        let signing_in = async {
            flow.start_local_session(self.passwords.check(user.as_ref(), username, password, &browser.caller).await?)
                .await
        };
        let problem = match signing_in.await {
            Ok((signed_in, token)) => {
                let step = flow.after_sign_in(&signed_in).await?;
                return Ok(Outcome { new_session_token: Some(token), ..flow.outcome(step) });
            }
            Err(Error::Unauthorized) => {
                // A name that is nobody's stays out of the log: it may be a password in the wrong field.
                let (user_id, details) =
                    (user.as_ref().map(|user| user.id), json!({ "username": user.map(|user| user.name) }));
                self.event_log
                    .record(Event { user_id, details, ..flow.event(EventType::UserSignInFailed, None) })
                    .await;
                SignInProblem::WrongCredentials
            }
            Err(Error::Throttled { retry_after_seconds }) => SignInProblem::Throttled { retry_after_seconds },
            Err(error) => return Err(error),
        };
        let step = flow.sign_in_page(username, Some(problem))?;
        Ok(flow.outcome(step))
    }

    pub(super) async fn decide(&self, ticket: &str, decision: Decision, browser: &Browser) -> Result<Outcome> {
        let (flow, shown_to) = match self.resume(ticket, browser).await? {
            Resumed::Flow { flow, shown_to } => (flow, shown_to),
            Resumed::Ended(step) => return Ok(step.into()),
        };
        // Only the user that the page was shown to can allow. A sign-in page's ticket names nobody.
        let signed_in =
            self.signed_in(browser).await?.filter(|it| shown_to.as_ref().is_some_and(|shown_to| shown_to.is(it)));
        let signed_in = signed_in.filter(|it| flow.lists_provider_of(it));
        let step = match (decision, &signed_in) {
            (Decision::Allow, Some(signed_in)) => flow.after_consent(signed_in).await?,
            (Decision::Allow, None) => flow.sign_in_page("", Some(SignInProblem::SessionEnded))?,
            (Decision::Switch, _) => flow.start_sign_in("", true).await?,
            (Decision::Deny, _) => flow.deny(ErrorCode::AccessDenied, "The user refused", signed_in.as_ref()).await,
        };
        Ok(flow.outcome(step))
    }
}

impl Flow<'_> {
    async fn start_local_session(&self, user: &User) -> Result<(SignedIn, String)> {
        let transaction = self.authorizer.store.begin().await?;
        // The password may have been reset while it was being checked.
        if !transaction.hold_user(user).await? {
            return Err(Error::Unauthorized);
        }
        self.start_session(transaction, user.clone(), None).await
    }
}
