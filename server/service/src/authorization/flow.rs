//! An accepted request on its way to a code, and the ticket that carries it from page to page.

use std::sync::Arc;

use jargate_oauth::{AuthorizationRequest, ErrorCode, Parameters, Refusal, Scope};
use jargate_store::{Event, EventRow, EventType};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json, value::RawValue};
use uuid::Uuid;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    outcome::{Outcome, Rejection, SignInProblem, Step},
    validation::ReceivedRequest,
};
use crate::{Error, Result, activity::StoredEvidence, configuration::LoadedClient};

/// How long a user has for signing in and consenting.
pub(super) const TICKET_LIFETIME: SignedDuration = SignedDuration::from_mins(30);

const TICKET_PURPOSE: &str = "authorization";

pub(super) struct Flow<'a> {
    pub(super) authorizer: &'a Authorizer<'a>,
    pub(super) browser: &'a Browser,
    pub(super) received: ReceivedRequest,
    pub(super) client: Arc<LoadedClient>,
    pub(super) request: AuthorizationRequest,
    pub(super) transaction_id: Uuid,
}

#[derive(Serialize, Deserialize)]
struct Ticket {
    /// The parameters that count, but for the request object, which is the attachment.
    query: String,
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    received_at: Timestamp,
    transaction_id: Uuid,
    /// On the consent page: the session that met the request's `prompt` and `max_age`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    session_hash: Option<String>,
}

#[derive(Serialize)]
struct RequestDetails<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    username: Option<&'a str>,
    scope: String,
    redirect_uri: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<StoredEvidence<'a, &'a RawValue>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    test_key: bool,
}

/// What a ticket that comes back is still good for.
pub(super) enum Resumed<'a> {
    Flow { flow: Box<Flow<'a>>, session_hash: Option<String> },
    Ended(Step),
}

impl Authorizer<'_> {
    pub(super) async fn resume<'a>(&'a self, ticket: &str, browser: &'a Browser) -> Result<Resumed<'a>> {
        let ticket = self.vault.read_ticket::<Ticket>(TICKET_PURPOSE, &browser.id, ticket);
        let Some((ticket, request)) =
            ticket.filter(|(ticket, _)| self.clock.now() < ticket.received_at + TICKET_LIFETIME)
        else {
            return Ok(Resumed::Ended(Step::Reject(Rejection::stale_page())));
        };
        let parameters = Parameters::parse(ticket.query.as_bytes()).iter().chain([("request", request)]).collect();
        let (received, examination) = self.validate(parameters, ticket.received_at).await?;
        Ok(match examination.verdict() {
            Ok(request) => {
                let flow = Flow::new(self, browser, received, request, ticket.transaction_id)?;
                Resumed::Flow { flow: Box::new(flow), session_hash: ticket.session_hash }
            }
            Err(refusal) => {
                Resumed::Ended(self.refuse(&received, &refusal, browser, Some(ticket.transaction_id)).await)
            }
        })
    }
}

impl Rejection {
    pub(super) fn stale_page() -> Self {
        let description =
            "This page has expired, or this browser does not keep cookies. Go back to the application and start again";
        Self {
            error: ErrorCode::InvalidRequest,
            reason: "page_expired",
            description: description.to_owned(),
            reference: None,
        }
    }
}

impl<'a> Flow<'a> {
    pub(super) fn new(
        authorizer: &'a Authorizer<'a>,
        browser: &'a Browser,
        received: ReceivedRequest,
        request: AuthorizationRequest,
        transaction_id: Uuid,
    ) -> Result<Self> {
        let client =
            received.client.clone().ok_or_else(|| Error::internal("a request was accepted without a client"))?;
        Ok(Self { authorizer, browser, received, client, request, transaction_id })
    }

    pub(super) fn client_id(&self) -> &str {
        &self.client.settings.client_id
    }

    pub(super) fn outcome(self, step: Step) -> Outcome {
        Outcome { ui_locales: self.request.options.ui_locales, ..step.into() }
    }

    fn ticket(&self, session_hash: Option<String>) -> Result<String> {
        let query = self.received.parameters.query_beside_object();
        let request = self.received.parameters.get("request").unwrap_or_default();
        let ticket =
            Ticket { query, received_at: self.received.received_at, transaction_id: self.transaction_id, session_hash };
        self.authorizer.vault.issue_ticket(TICKET_PURPOSE, &self.browser.id, &ticket, request)
    }

    pub(super) fn sign_in_page(&self, username: &str, problem: Option<SignInProblem>) -> Result<Step> {
        let client_name = self.client.settings.name.clone();
        Ok(Step::SignIn { client_name, ticket: self.ticket(None)?, username: username.to_owned(), problem })
    }

    pub(super) fn consent_page(&self, signed_in: &SignedIn) -> Result<Step> {
        let defined = |id: &str| -> Option<Scope> {
            self.received.configuration.scopes.iter().find(|it| it.scope_id == id).cloned()
        };
        Ok(Step::Consent {
            client_name: self.client.settings.name.clone(),
            ticket: self.ticket(Some(signed_in.session.token_hash.clone()))?,
            username: signed_in.user.name.clone(),
            scopes: self.request.scopes.iter().filter_map(defined).collect(),
        })
    }

    /// Ends the flow with an error that comes from the user's side, not from a fault in the request.
    pub(super) async fn deny(&self, error: ErrorCode, description: &str, signed_in: Option<&SignedIn>) -> Step {
        let event = self.event(EventType::AuthzRequestDenied, signed_in);
        self.authorizer.event_log.record(Event { reason: Some(error.to_string()), ..event }).await;
        Step::Respond(self.request.target.error(error, description))
    }

    pub(super) async fn refuse(&self, refusal: &Refusal) -> Step {
        self.authorizer.refuse(&self.received, refusal, self.browser, Some(self.transaction_id)).await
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
    pub(super) fn with_request(&self, event: Event, signed_in: Option<&SignedIn>) -> Result<EventRow> {
        let request = self.received.parameters.get("request");
        let evidence =
            |(signed, request)| StoredEvidence::new(signed, request, self.authorizer.issuer, self.received.received_at);
        let details = RequestDetails {
            username: signed_in.map(|signed_in| signed_in.user.name.as_str()),
            scope: self.request.scopes.to_string(),
            redirect_uri: self.request.target.uri(),
            evidence: self.request.signed.as_ref().zip(request).map(evidence).transpose()?,
            test_key: self.is_test(),
        };
        let event = Event { request_object: request.map(str::to_owned), ..self.attach(event, signed_in) };
        Ok(EventRow::from(event).with_details(&details)?)
    }

    /// Whether the request was signed with a test key, and so did not come from the client.
    pub(super) fn is_test(&self) -> bool {
        let signer = self.request.signed.as_ref().map(|signed| &signed.key);
        signer.is_some_and(|key| {
            self.client.test_keys.iter().any(|it| it.key == *key) && !self.client.plain_keys.contains(key)
        })
    }
}
