//! An authorization request as it arrives.

use jargate_oauth::{ErrorCode, Parameters, Refusal, text::clip};
use jargate_store::{Event, EventType};
use jiff::Timestamp;
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    flow::Flow,
    outcome::{Outcome, Rejection, Step},
    validation::ReceivedRequest,
};
use crate::{
    MAX_UNVERIFIED_BYTES, Result,
    event_log::{TrafficCount, label},
};

/// The outer parameters that a refusal's event keeps for the inspector. Any other could be a secret.
const RECORDED_PARAMETERS: [&str; 9] = [
    "response_type",
    "redirect_uri",
    "scope",
    "response_mode",
    "prompt",
    "max_age",
    "code_challenge",
    "code_challenge_method",
    "request_uri",
];

const MAX_SENTENCE_BYTES: usize = 1024;

impl Authorizer<'_> {
    pub(super) async fn authorize(&self, parameters: Parameters, browser: &Browser) -> Result<Outcome> {
        let now = self.clock.now();
        // Tickets and evidence keep milliseconds, and must be validated at the very same time again.
        let received_at = Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now);
        let (received, examination) = self.validate(parameters, received_at).await?;
        let request = match examination.verdict() {
            Ok(request) => request,
            Err(refusal) => return Ok(self.refuse(&received, &refusal, browser, None).await.into()),
        };

        let event = self.event_log.new_event(EventType::AuthzRequestAccepted, &browser.caller);
        let flow = Flow::new(self, browser, received, request, event.event_identifier)?;
        let key = flow.request.signed.as_ref().map(|signed| signed.key.clone());
        self.metrics.authorization_request("accepted", if key.is_some() { "signed" } else { "plain" });
        let count =
            TrafficCount { signed: key.is_some() && !flow.is_test(), plain: key.is_none(), refused: false, key };
        self.event_log.record_traffic(flow.with_request(event, None)?, count).await;

        // Boxed, so that a visitor without a session does not pay for the size of the database's futures.
        let step = match browser.session_token {
            Some(_) => Box::pin(async { flow.first_step(self.signed_in(browser).await?).await }).await?,
            None => flow.ask_to_sign_in(None).await?,
        };
        Ok(flow.outcome(step))
    }

    /// Records a refusal, and sends it to the client if that is safe. A request that is refused on arrival has no
    /// `transaction_id` yet.
    pub(super) async fn refuse(
        &self,
        received: &ReceivedRequest,
        refusal: &Refusal,
        browser: &Browser,
        transaction_id: Option<Uuid>,
    ) -> Step {
        let (reason, description) = (refusal.fault.reason(), refusal.fault.to_string());
        let event = self.event_log.new_event(EventType::AuthzRequestInvalid, &browser.caller);
        let reference = event.event_identifier;
        let event = Event {
            client_id: received.parameters.get("client_id").map(label),
            transaction_id: transaction_id.or(Some(reference)),
            reason: Some(reason.to_owned()),
            request_object: received
                .parameters
                .get("request")
                .map(|request| clip(request, MAX_UNVERIFIED_BYTES).to_owned()),
            details: refusal_details(&received.parameters, refusal, &description),
            ..event
        };
        self.metrics.authorization_request("refused", reason);
        self.event_log
            .record_traffic(
                event.into(),
                TrafficCount { refused: received.client.is_some(), ..TrafficCount::default() },
            )
            .await;
        match refusal.response() {
            Some(response) => Step::Respond(response),
            None => Step::Reject(Rejection { error: refusal.error, reason, description, reference: Some(reference) }),
        }
    }
}

fn refusal_details(parameters: &Parameters, refusal: &Refusal, description: &str) -> Value {
    let recorded =
        RECORDED_PARAMETERS.iter().filter_map(|name| Some(((*name).to_owned(), label(parameters.get(name)?).into())));
    let mut details = json!({
        "error": refusal.error.to_string(),
        "check": refusal.check,
        "description": clip(description, MAX_SENTENCE_BYTES),
        "advice": refusal.fault.advice().as_deref().map(|advice| clip(advice, MAX_SENTENCE_BYTES)),
        "parameters": recorded.collect::<Map<_, _>>(),
    });
    if let Some(length) = parameters.get("request").map(str::len).filter(|length| *length > MAX_UNVERIFIED_BYTES) {
        details["request_object_cut_from"] = length.into();
    }
    details
}

impl Flow<'_> {
    async fn first_step(&self, signed_in: Option<SignedIn>) -> Result<Step> {
        match signed_in {
            Some(signed_in) if self.is_met_by(&signed_in) => self.after_sign_in(&signed_in).await,
            other => self.ask_to_sign_in(other.as_ref()).await,
        }
    }

    /// Whether an earlier sign-in is good enough for this request (OpenID Connect Core section 3.1.2.1).
    fn is_met_by(&self, signed_in: &SignedIn) -> bool {
        let options = &self.request.options;
        let age = self.received.received_at.duration_since(signed_in.session.started_at).as_secs_f64().max(0.0);
        !options.prompt.login && !options.prompt.select_account && options.max_age.is_none_or(|most| age < most as f64)
    }

    pub(super) async fn ask_to_sign_in(&self, signed_in: Option<&SignedIn>) -> Result<Step> {
        let options = &self.request.options;
        if options.prompt.none {
            return Ok(self.deny(ErrorCode::LoginRequired, "The user has to sign in", signed_in).await);
        }
        let current = signed_in.map(|signed_in| signed_in.user.name.as_str());
        self.sign_in_page(options.login_hint.as_deref().or(current).unwrap_or_default(), None)
    }
}
