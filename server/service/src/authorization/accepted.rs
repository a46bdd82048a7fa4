//! Recording an accepted authorization request.

use jargate_oauth::{AuthorizationRequest, Push};
use jargate_store::{CallClass, CallKind, Event, EventRow};
use serde::Serialize;
use serde_json::value::RawValue;

use super::{authorizer::Authorizer, refusal::IgnoredParameters, validation::ReceivedRequest};
use crate::{Result, activity::StoredEvidence, event_log::TrafficCount};

/// What the event of a grant adds to its request.
#[derive(Serialize)]
pub(super) struct GrantDetails<'a> {
    pub(super) username: &'a str,
    pub(super) consent: &'static str,
}

#[derive(Serialize)]
struct RequestDetails<'a> {
    #[serde(flatten)]
    grant: Option<GrantDetails<'a>>,
    scope: String,
    redirect_uri: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<StoredEvidence<'a, &'a RawValue>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    test_key: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    push: Option<&'a Push>,
    #[serde(flatten)]
    ignored: Option<IgnoredParameters>,
}

impl Authorizer<'_> {
    /// Records and counts a request, once: when it arrives from the browser, or when it is pushed.
    pub(super) async fn record_accepted(
        &self,
        event: Event,
        received: &ReceivedRequest,
        request: &AuthorizationRequest,
        ignored: Option<IgnoredParameters>,
    ) -> Result<()> {
        let (key, is_test) = (request.signed.as_ref().map(|signed| signed.key.clone()), is_test(received, request));
        self.metrics.authorization_request("accepted", if key.is_some() { "signed" } else { "plain" });
        let call = (!is_test).then_some(CallClass { kind: CallKind::AuthorizationRequest, unmet: request.unmet });
        let count = TrafficCount {
            signed: key.is_some() && !is_test,
            plain: key.is_none(),
            key,
            call,
            ..TrafficCount::default()
        };

        let client_id = received.parameters.get("client_id").map(str::to_owned);
        let event = Event { client_id, transaction_id: Some(event.event_identifier), ..event };
        self.event_log.record_traffic(self.with_request(event, received, request, None, ignored)?, count).await;
        Ok(())
    }

    /// `event` with what was asked for and, of a signed request, the evidence.
    pub(super) fn with_request(
        &self,
        event: Event,
        received: &ReceivedRequest,
        request: &AuthorizationRequest,
        grant: Option<GrantDetails<'_>>,
        ignored: Option<IgnoredParameters>,
    ) -> Result<EventRow> {
        let object = received.parameters.get("request");
        let evidence = |(signed, object)| StoredEvidence::new(signed, object, self.issuer, received.checked_at());
        let details = RequestDetails {
            grant,
            scope: request.scopes.to_string(),
            redirect_uri: request.target.uri(),
            evidence: request.signed.as_ref().zip(object).map(evidence).transpose()?,
            test_key: is_test(received, request),
            push: received.origin.push(),
            ignored,
        };
        Ok(EventRow::from(Event { request_object: object.map(str::to_owned), ..event }).with_details(&details)?)
    }
}

/// Whether the request was signed with a test key, and so did not come from the client.
fn is_test(received: &ReceivedRequest, request: &AuthorizationRequest) -> bool {
    received.client.as_ref().zip(request.signed.as_ref()).is_some_and(|(client, signed)| {
        client.test_keys.iter().any(|it| it.key == signed.key) && !client.plain_keys.contains(&signed.key)
    })
}
