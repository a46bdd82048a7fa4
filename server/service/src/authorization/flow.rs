//! An accepted request on its way to a code, and the ticket that carries it from page to page.

use std::sync::Arc;

use jargate_oauth::{AuthorizationRequest, ErrorCode, Parameters, Scope};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    outcome::{Outcome, Rejection, Step},
    validation::ReceivedRequest,
};
use crate::{Error, Result, configuration::LoadedClient};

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
    /// The parameters that take effect, except the request object, which is the attachment.
    query: String,
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    received_at: Timestamp,
    transaction_id: Uuid,
    /// On the consent page only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    shown_to: Option<ShownTo>,
}

/// The sign-in that met the request's `prompt`, `max_age` and `id_token_hint`.
#[derive(Serialize, Deserialize)]
pub(super) struct ShownTo {
    user_id: Uuid,
    /// Another tab or a double click may replace the session. One that started this late is as good.
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    signed_in_since: Timestamp,
}

impl ShownTo {
    pub(super) fn is(&self, signed_in: &SignedIn) -> bool {
        signed_in.user.id == self.user_id && signed_in.session.started_at >= self.signed_in_since
    }
}

/// The result of reading a ticket.
pub(super) enum Resumed<'a> {
    Flow { flow: Box<Flow<'a>>, shown_to: Option<ShownTo> },
    Ended(Step),
}

impl Authorizer<'_> {
    pub(super) async fn resume<'a>(&'a self, ticket: &str, browser: &'a Browser) -> Result<Resumed<'a>> {
        let ticket = self.vault.read_ticket::<Ticket>(TICKET_PURPOSE, &browser.id, ticket);
        let Some((ticket, request)) =
            ticket.filter(|(ticket, _)| self.clock.now() < ticket.received_at + TICKET_LIFETIME)
        else {
            return Ok(Resumed::Ended(Step::Reject(page_expired())));
        };
        let parameters = Parameters::parse(ticket.query.as_bytes()).iter().chain([("request", request)]).collect();
        let (received, examination) = self.revalidate(parameters, ticket.received_at).await?;
        Ok(match examination.verdict() {
            Ok(request) => {
                let flow = Flow::new(self, browser, received, request, ticket.transaction_id)?;
                Resumed::Flow { flow: Box::new(flow), shown_to: ticket.shown_to }
            }
            Err(refusal) => {
                Resumed::Ended(self.refuse(&received, &refusal, None, browser, Some(ticket.transaction_id)).await)
            }
        })
    }
}

fn page_expired() -> Rejection {
    let description =
        "This page has expired, or this browser does not keep cookies. Go back to the application and start again";
    Rejection {
        error: ErrorCode::InvalidRequest,
        reason: "page_expired",
        description: description.to_owned(),
        reference: None,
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

    pub(super) fn ticket(&self, shown_to: Option<ShownTo>) -> Result<String> {
        let query = self.received.parameters.query_beside_object();
        let request = self.received.parameters.get("request").unwrap_or_default();
        let ticket =
            Ticket { query, received_at: self.received.received_at, transaction_id: self.transaction_id, shown_to };
        self.authorizer.vault.issue_ticket(TICKET_PURPOSE, &self.browser.id, &ticket, request)
    }

    pub(super) fn consent_page(&self, signed_in: &SignedIn) -> Result<Step> {
        let signed_in_since = signed_in.session.started_at.min(self.received.received_at);
        Ok(Step::Consent {
            client_name: self.client.settings.name.clone(),
            ticket: self.ticket(Some(ShownTo { user_id: signed_in.user.id, signed_in_since }))?,
            username: signed_in.user.name.clone(),
            scopes: self.scopes_to_consent_to().cloned().collect(),
        })
    }

    /// The requested scopes that are defined, which `offline_access` need not be.
    pub(super) fn scopes_to_consent_to(&self) -> impl Iterator<Item = &Scope> {
        let defined = &self.received.configuration.scopes;
        self.request.scopes.iter().filter_map(|id| defined.iter().find(|scope| scope.scope_id == id))
    }

    /// Whether `id_token_hint`, if there is one, names this user.
    pub(super) fn is_expected(&self, signed_in: &SignedIn) -> bool {
        self.received.expected_user.is_none_or(|id| id == signed_in.user.id)
    }
}
