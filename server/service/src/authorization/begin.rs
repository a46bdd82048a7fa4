//! An authorization request as it arrives from the browser.

use jargate_oauth::Parameters;
use jargate_store::EventType;
use uuid::Uuid;

use super::{
    authorizer::Authorizer, browser::Browser, flow::Flow, origin::Origin, outcome::Outcome, refusal::IgnoredParameters,
};
use crate::{Result, secret};

impl Authorizer<'_> {
    /// What a visitor with a good request does not run is boxed. A future is as large as its largest branch, and is
    /// copied several times for each request.
    pub(super) async fn authorize(&self, parameters: Parameters, browser: &Browser) -> Result<Outcome> {
        let (received, examination) = self.validate_from_browser(parameters, self.time_of_arrival()).await?;
        let ignored = IgnoredParameters::of(&examination);
        let request = match examination.verdict() {
            Ok(request) => request,
            Err(refusal) => return Ok(Box::pin(self.refuse(&received, &refusal, ignored, browser, None)).await.into()),
        };

        let visit_id = match received.origin {
            Origin::Browser => {
                let event = self.event_log.new_event(EventType::AuthzRequestAccepted, &browser.caller);
                let id = event.event_identifier;
                self.record_accepted(event, &received, &request, ignored).await?;
                id
            }
            // It was recorded when it was pushed.
            Origin::Push(_) | Origin::RequestUri(_) => Uuid::from_bytes(secret::random()?),
        };
        let flow = Flow::new(self, browser, received, request, visit_id)?;

        let step = match browser.session_token {
            Some(_) => Box::pin(async { flow.first_step(self.signed_in(browser).await?).await }).await?,
            None => flow.ask_to_sign_in(None).await?,
        };
        Ok(flow.outcome(step))
    }
}
