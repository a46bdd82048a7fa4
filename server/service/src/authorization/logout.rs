//! OpenID Connect RP-Initiated Logout. Whatever is wrong with a request, the user can still sign out.

use jargate_oauth::{AuthorizationResponse, Parameters};
use jargate_store::{Event, EventType};
use serde_json::json;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    flow::TICKET_LIFETIME,
    logout_request::LogoutRequest,
    outcome::Rejection,
};
use crate::{Result, id_token::session_id};

const CONFIRM_PURPOSE: &str = "logout";
const DEFER_PURPOSE: &str = "deferred logout";
/// A deferred request came without cookies. Its ticket can do no more than the request itself.
const ANY_BROWSER: &str = "";

/// What a logout request leads to.
pub enum Logout {
    /// Nothing shows that a client of this session sent the user, so they are asked.
    Confirm { username: String, ticket: String },
    /// The browser has no session any more.
    Done { redirect: Option<AuthorizationResponse> },
    /// The request is invalid, and nobody is signed in.
    Reject(Rejection),
    /// The request is invalid. The user is asked, and is sent nowhere afterwards.
    ConfirmInvalid { username: String, ticket: String, rejection: Rejection },
}

impl Authorizer<'_> {
    pub(super) async fn logout(&self, parameters: &Parameters, browser: &Browser) -> Result<Logout> {
        self.answer_logout(self.validate_logout(parameters, &browser.caller).await?, browser).await
    }

    pub(super) async fn defer_logout(&self, parameters: &Parameters, browser: &Browser) -> Result<String> {
        let request = self.validate_logout(parameters, &browser.caller).await?;
        self.vault.issue_ticket(DEFER_PURPOSE, ANY_BROWSER, &request, "")
    }

    pub(super) async fn resume_logout(&self, ticket: &str, browser: &Browser) -> Result<Logout> {
        let request = self.read_logout_ticket(DEFER_PURPOSE, ANY_BROWSER, ticket);
        self.answer_logout(request.unwrap_or_else(|| LogoutRequest::expired(self.clock.now())), browser).await
    }

    pub(super) async fn confirm_logout(&self, ticket: &str, browser: &Browser) -> Result<Logout> {
        let Some(request) = self.read_logout_ticket(CONFIRM_PURPOSE, &browser.id, ticket) else {
            return self.answer_logout(LogoutRequest::expired(self.clock.now()), browser).await;
        };
        if let Some(signed_in) = self.signed_in(browser).await? {
            self.end_session(&request, signed_in, browser).await?;
        }
        Ok(Logout::Done { redirect: request.redirect() })
    }

    fn read_logout_ticket(&self, purpose: &str, browser_id: &str, ticket: &str) -> Option<LogoutRequest> {
        let (request, _) = self.vault.read_ticket::<LogoutRequest>(purpose, browser_id, ticket)?;
        (self.clock.now() < request.received_at + TICKET_LIFETIME).then_some(request)
    }

    async fn answer_logout(&self, mut request: LogoutRequest, browser: &Browser) -> Result<Logout> {
        let rejection = request.take_rejection();
        let Some(signed_in) = self.signed_in(browser).await? else {
            return Ok(rejection.map_or_else(|| Logout::Done { redirect: request.redirect() }, Logout::Reject));
        };
        if request.session_id == Some(session_id(signed_in.user.id, signed_in.session.started_at)) {
            self.end_session(&request, signed_in, browser).await?;
            return Ok(Logout::Done { redirect: request.redirect() });
        }
        let (username, ticket) =
            (signed_in.user.name, self.vault.issue_ticket(CONFIRM_PURPOSE, &browser.id, &request, "")?);
        Ok(match rejection {
            Some(rejection) => Logout::ConfirmInvalid { username, ticket, rejection },
            None => Logout::Confirm { username, ticket },
        })
    }

    async fn end_session(&self, request: &LogoutRequest, signed_in: SignedIn, browser: &Browser) -> Result<()> {
        let SignedIn { user, session, .. } = signed_in;
        let transaction = self.store.begin().await?;
        transaction.end_user_session(&session.token_hash).await?;
        transaction.commit().await?;
        let event = self.event_log.new_event(EventType::UserSignedOut, &browser.caller);
        let (client_id, details) = (request.client_id.clone(), json!({ "username": user.name }));
        self.event_log.record(Event { client_id, user_id: Some(user.id), details, ..event }).await;
        Ok(())
    }
}
