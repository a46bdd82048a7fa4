//! The response that the browser takes back to the client, signed if the request asked for that (JARM).

use jargate_jose::JsonObject;
use jargate_oauth::{Answer, AuthorizationResponse, RedirectTarget};

use super::{
    authorizer::Authorizer,
    outcome::{Rejection, Step},
    validation::ReceivedRequest,
};
use crate::{Error, Result};

/// JARM registers no type of its own. A response has no `sub`, so it cannot pass for an ID token.
const RESPONSE_TYPE: &str = "JWT";

impl Authorizer<'_> {
    pub(super) async fn respond(
        &self,
        received: &ReceivedRequest,
        target: &RedirectTarget,
        answer: Answer<'_>,
    ) -> Result<AuthorizationResponse> {
        let client_id = received.parameters.get("client_id").unwrap_or_default();
        Ok(match target.claims_to_sign(answer, client_id, self.clock.now()) {
            Some(claims) => target.signed(Box::pin(self.sign_response(received, claims)).await?),
            None => target.unsigned(answer),
        })
    }

    /// Sends an error to the client. One that cannot be signed is shown on a page, and never sent unsigned.
    pub(super) async fn send_error(
        &self,
        received: &ReceivedRequest,
        target: &RedirectTarget,
        rejection: Rejection,
    ) -> Step {
        let response = self.respond(received, target, Answer::Error(rejection.error, &rejection.description)).await;
        response.inspect_err(Error::log).map_or(Step::Reject(rejection), Step::Respond)
    }

    /// Anyone can cause a signed error, so signing shares the bounded workers with decryption.
    async fn sign_response(&self, received: &ReceivedRequest, claims: JsonObject) -> Result<String> {
        let client = received.client.clone().ok_or_else(|| Error::internal("a response has no client"))?;
        let configuration = received.configuration.clone();
        let sign = move || configuration.signing_key_for(&client.settings).sign(RESPONSE_TYPE, &claims);
        self.decryption_workers.acquire().await?.run(sign).await?.map_err(Error::internal)
    }
}
