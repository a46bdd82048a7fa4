//! The events of a flow, and the ways in which it can end without a code.

use jargate_oauth::{ErrorCode, Refusal};
use jargate_store::{Event, EventRow, EventType};
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    accepted::GrantDetails,
    browser::SignedIn,
    flow::Flow,
    outcome::{Rejection, Step},
};
use crate::Result;

#[derive(Serialize)]
struct DenialDetails<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    username: Option<&'a str>,
    description: &'a str,
}

impl Flow<'_> {
    /// The sign-in page, or `login_required` where no page may be shown.
    pub(super) async fn ask_to_sign_in(&self, signed_in: Option<&SignedIn>) -> Result<Step> {
        let options = &self.request.options;
        if options.prompt.none {
            return Ok(Box::pin(self.deny(ErrorCode::LoginRequired, "The user has to sign in", signed_in)).await);
        }
        let current = signed_in
            .filter(|it| self.is_expected(it) && it.provider.is_none())
            .map(|signed_in| signed_in.user.name.as_str());
        self.start_sign_in(options.login_hint.as_deref().or(current).unwrap_or_default(), false).await
    }

    /// Ends the flow with an error that comes from the user's side, not from a fault in the request.
    pub(super) async fn deny(&self, error: ErrorCode, description: &str, signed_in: Option<&SignedIn>) -> Step {
        let details = json!(DenialDetails { username: signed_in.map(|it| it.user.name.as_str()), description });
        self.deny_with(details, error, description, signed_in).await
    }

    /// Like [`Flow::deny`], with other details in the event.
    pub(super) async fn deny_with(
        &self,
        details: Value,
        error: ErrorCode,
        description: &str,
        signed_in: Option<&SignedIn>,
    ) -> Step {
        let event = self.event(EventType::AuthzRequestDenied, signed_in);
        let reference = Some(event.event_identifier);
        self.authorizer.event_log.record(Event { reason: Some(error.to_string()), details, ..event }).await;
        let rejection = Rejection { error, reason: error.into(), description: description.to_owned(), reference };
        self.authorizer.send_error(&self.received, &self.request.target, rejection).await
    }

    pub(super) async fn refuse(&self, refusal: &Refusal) -> Step {
        self.authorizer.refuse(&self.received, refusal, None, self.browser, Some(self.transaction_id)).await
    }

    pub(super) fn event(&self, kind: EventType, signed_in: Option<&SignedIn>) -> Event {
        self.attach(self.authorizer.event_log.new_event(kind, &self.browser.caller), signed_in)
    }

    /// Makes `event` one of this flow's.
    fn attach(&self, event: Event, signed_in: Option<&SignedIn>) -> Event {
        let user = signed_in.map(|signed_in| &signed_in.user);
        Event {
            client_id: Some(self.client_id().to_owned()),
            transaction_id: Some(self.transaction_id),
            user_id: user.map(|user| user.id),
            details: user.map_or(Value::Null, |user| json!({ "username": user.name })),
            ..event
        }
    }

    /// Like [`Flow::attach`], with what was asked for and, of a signed request, the evidence.
    pub(super) fn with_request(
        &self,
        event: Event,
        signed_in: &SignedIn,
        has_just_consented: bool,
    ) -> Result<EventRow> {
        let (event, username) = (self.attach(event, Some(signed_in)), signed_in.user.name.as_str());
        let grant = GrantDetails { username, consent: if has_just_consented { "given" } else { "not_asked" } };
        self.authorizer.with_request(event, &self.received, &self.request, Some(grant), None)
    }
}
