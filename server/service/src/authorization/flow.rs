//! An accepted request on its way to a code, and the ticket that carries it from page to page.

use std::sync::Arc;

use jargate_oauth::{AuthorizationRequest, ErrorCode, Scope};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    origin::{self, Origin},
    outcome::{Outcome, Rejection, Step},
    validation::ReceivedRequest,
};
use crate::{Error, Result, configuration_cache::LoadedClient};

/// How long a user has for signing in and consenting.
pub(super) const TICKET_LIFETIME: SignedDuration = SignedDuration::from_mins(30);

const TICKET_PURPOSE: &str = "authorization";

pub(super) struct Flow<'a> {
    pub(super) authorizer: &'a Authorizer<'a>,
    pub(super) browser: &'a Browser,
    pub(super) received: ReceivedRequest,
    pub(super) client: Arc<LoadedClient>,
    pub(super) request: AuthorizationRequest,
    /// Shared by the request's events.
    pub(super) transaction_id: Uuid,
    /// Shared by the pages after one call of the authorization endpoint. Only a pushed request can have several.
    pub(super) visit_id: Uuid,
    /// Whether it came from a ticket, which can be sent any number of times.
    pub(super) is_resumed: bool,
}

#[derive(Serialize, Deserialize)]
struct Ticket {
    /// The parameters that take effect, except the request object, which is the attachment.
    query: String,
    /// The hash of the `request_uri`. Then there is no query, and the attachment is the encrypted request.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pushed: Option<String>,
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    received_at: Timestamp,
    #[serde(rename = "transaction_id")]
    visit_id: Uuid,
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
        let Some((ticket, attachment)) =
            ticket.filter(|(ticket, _)| self.clock.now() < ticket.received_at + TICKET_LIFETIME)
        else {
            return Ok(Resumed::Ended(Step::Reject(page_expired())));
        };
        let request = match ticket.pushed {
            Some(id_hash) => origin::unseal(self.vault, id_hash, attachment.to_owned()),
            None => Some((origin::join(&ticket.query, attachment), Origin::Browser)),
        };
        let Some((parameters, origin)) = request else { return Ok(Resumed::Ended(Step::Reject(page_expired()))) };
        let (received, examination) = self.revalidate(parameters, origin, ticket.received_at).await?;
        Ok(match examination.verdict() {
            Ok(request) => {
                let flow = Flow { is_resumed: true, ..Flow::new(self, browser, received, request, ticket.visit_id)? };
                Resumed::Flow { flow: Box::new(flow), shown_to: ticket.shown_to }
            }
            Err(refusal) => {
                Resumed::Ended(self.refuse(&received, &refusal, None, browser, Some(ticket.visit_id)).await)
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
        visit_id: Uuid,
    ) -> Result<Self> {
        let client =
            received.client.clone().ok_or_else(|| Error::internal("a request was accepted without a client"))?;
        let transaction_id = received.origin.stored_push().map_or(visit_id, |stored| stored.transaction_id);
        Ok(Self { authorizer, browser, received, client, request, transaction_id, visit_id, is_resumed: false })
    }

    pub(super) fn client_id(&self) -> &str {
        &self.client.settings.client_id
    }

    pub(super) fn outcome(self, step: Step) -> Outcome {
        Outcome { ui_locales: self.request.options.ui_locales, ..step.into() }
    }

    pub(super) fn ticket(&self, shown_to: Option<ShownTo>) -> Result<String> {
        let ReceivedRequest { parameters, origin, received_at, .. } = &self.received;
        let (query, pushed, attachment) = match origin.stored_push() {
            Some(stored) => (String::new(), Some(stored.id_hash.clone()), stored.sealed.as_str()),
            None => (parameters.query_beside_object(), None, parameters.get("request").unwrap_or_default()),
        };
        let ticket = Ticket { query, pushed, received_at: *received_at, visit_id: self.visit_id, shown_to };
        self.authorizer.vault.issue_ticket(TICKET_PURPOSE, &self.browser.id, &ticket, attachment)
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
