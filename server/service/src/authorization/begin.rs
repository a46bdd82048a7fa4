//! An authorization request as it arrives.

use jargate_oauth::Parameters;
use jargate_store::{CallClass, CallKind, EventType};
use jiff::Timestamp;

use super::{authorizer::Authorizer, browser::Browser, flow::Flow, outcome::Outcome, refusal::IgnoredParameters};
use crate::{Result, event_log::TrafficCount};

impl Authorizer<'_> {
    pub(super) async fn authorize(&self, parameters: Parameters, browser: &Browser) -> Result<Outcome> {
        let now = self.clock.now();
        // Tickets and evidence keep milliseconds, and must be validated at the very same time again.
        let received_at = Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now);
        let (received, examination) = self.validate(parameters, received_at).await?;
        let ignored = IgnoredParameters::of(&examination);
        let request = match examination.verdict() {
            Ok(request) => request,
            Err(refusal) => return Ok(self.refuse(&received, &refusal, ignored, browser, None).await.into()),
        };

        let event = self.event_log.new_event(EventType::AuthzRequestAccepted, &browser.caller);
        let flow = Flow::new(self, browser, received, request, event.event_identifier)?;
        let key = flow.request.signed.as_ref().map(|signed| signed.key.clone());
        self.metrics.authorization_request("accepted", if key.is_some() { "signed" } else { "plain" });
        let count = TrafficCount {
            signed: key.is_some() && !flow.is_test(),
            plain: key.is_none(),
            refused: false,
            key,
            call: (!flow.is_test())
                .then_some(CallClass { kind: CallKind::AuthorizationRequest, unmet: flow.request.unmet }),
        };
        self.event_log.record_traffic(flow.with_request(event, None, ignored)?, count).await;

        // Boxed, so that a visitor without a session does not pay for the size of the database's futures.
        let step = match browser.session_token {
            Some(_) => Box::pin(async { flow.first_step(self.signed_in(browser).await?).await }).await?,
            None => flow.ask_to_sign_in(None).await?,
        };
        Ok(flow.outcome(step))
    }
}
