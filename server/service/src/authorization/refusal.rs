//! Recording and answering a refused authorization request.

use std::collections::BTreeMap;

use jargate_oauth::{Check, Examination, Push, Refusal, text::clip};
use jargate_store::{Event, EventType};
use serde::Serialize;
use serde_json::json;
use uuid::Uuid;

use super::{
    authorizer::Authorizer,
    browser::Browser,
    outcome::{Rejection, Step},
    validation::ReceivedRequest,
};
use crate::{
    Caller, MAX_UNVERIFIED_BYTES,
    event_log::{TrafficCount, label},
};

/// The outer parameters that a refusal's event keeps for the inspector. Any other could be a secret.
const RECORDED_PARAMETERS: [&str; 10] = [
    "response_type",
    "redirect_uri",
    "scope",
    "response_mode",
    "prompt",
    "max_age",
    "code_challenge",
    "code_challenge_method",
    "request_uri",
    "dpop_jkt",
];

pub(super) const MAX_SENTENCE_BYTES: usize = 1024;

#[derive(Serialize)]
struct RefusalDetails<'a> {
    error: &'static str,
    check: Check,
    description: &'a str,
    advice: Option<&'a str>,
    parameters: BTreeMap<&'static str, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    request_object_cut_from: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    push: Option<&'a Push>,
    #[serde(flatten)]
    ignored: Option<IgnoredParameters>,
}

/// What an event says about parameters that were sent outside the request object only. Their values are not kept.
#[derive(Serialize)]
pub(super) struct IgnoredParameters {
    ignored_parameters: Vec<&'static str>,
    warning: String,
}

impl IgnoredParameters {
    pub(super) fn of(examination: &Examination) -> Option<Self> {
        let warning = examination.outer_only_warning()?;
        Some(Self { ignored_parameters: examination.outer_only_parameters().to_vec(), warning })
    }
}

impl Authorizer<'_> {
    /// Records a refusal, and sends it to the client if that is safe.
    pub(super) async fn refuse(
        &self,
        received: &ReceivedRequest,
        refusal: &Refusal,
        ignored: Option<IgnoredParameters>,
        browser: &Browser,
        transaction_id: Option<Uuid>,
    ) -> Step {
        let rejection = self.record_refusal(received, refusal, ignored, &browser.caller, transaction_id).await;
        match refusal.target() {
            Some(target) => self.send_error(received, target, rejection).await,
            None => Step::Reject(rejection),
        }
    }

    /// A request that is refused on arrival has no `transaction_id` yet, unless it was pushed.
    pub(super) async fn record_refusal(
        &self,
        received: &ReceivedRequest,
        refusal: &Refusal,
        ignored: Option<IgnoredParameters>,
        caller: &Caller,
        transaction_id: Option<Uuid>,
    ) -> Rejection {
        let (reason, description) = (refusal.fault.reason(), refusal.fault.to_string());
        let parameters = &received.parameters;
        let event = self.event_log.new_event(EventType::AuthzRequestInvalid, caller);
        let reference = event.event_identifier;
        let of_push = received.origin.stored_push().map(|stored| stored.transaction_id);
        let event = Event {
            client_id: parameters.get("client_id").map(label),
            transaction_id: of_push.or(transaction_id).or(Some(reference)),
            reason: Some(reason.to_owned()),
            request_object: parameters.get("request").map(|request| clip(request, MAX_UNVERIFIED_BYTES).to_owned()),
            details: json!(RefusalDetails::new(received, refusal, &description, ignored)),
            ..event
        };
        self.metrics.authorization_request("refused", reason);
        let refused = received.client.is_some();
        let count = TrafficCount { refused, cause: refused.then_some(reason), ..TrafficCount::default() };
        self.event_log.record_traffic(event.into(), count).await;
        Rejection { error: refusal.error, reason, description, reference: Some(reference) }
    }
}

impl<'a> RefusalDetails<'a> {
    fn new(
        received: &'a ReceivedRequest,
        refusal: &'a Refusal,
        description: &'a str,
        ignored: Option<IgnoredParameters>,
    ) -> Self {
        let parameters = &received.parameters;
        let recorded = RECORDED_PARAMETERS.into_iter().filter_map(|name| Some((name, label(parameters.get(name)?))));
        let length = parameters.get("request").map(str::len);
        Self {
            error: refusal.error.into(),
            check: refusal.check,
            description: clip(description, MAX_SENTENCE_BYTES),
            advice: refusal.advice().map(|advice| clip(advice, MAX_SENTENCE_BYTES)),
            parameters: recorded.collect(),
            request_object_cut_from: length.filter(|length| *length > MAX_UNVERIFIED_BYTES),
            push: received.origin.push(),
            ignored,
        }
    }
}
