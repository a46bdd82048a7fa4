//! From a `request_uri` to the request that was pushed (RFC 9126 section 4). Looking it up spends nothing.

use jargate_oauth::{Examination, Fault, Parameters, text};
use jiff::Timestamp;

use super::{
    authorizer::Authorizer,
    origin::{self, Origin},
    validation::ReceivedRequest,
};
use crate::{Result, secret, single_use};

impl Authorizer<'_> {
    /// Validates what a browser brought: the parameters themselves, or the pushed request that they refer to.
    pub(super) async fn validate_from_browser(
        &self,
        parameters: Parameters,
        received_at: Timestamp,
    ) -> Result<(ReceivedRequest, Examination)> {
        let client_id = parameters.get("client_id");
        let found = match parameters.pushed_request_uri() {
            None => None,
            // Boxed, so that other requests do not pay for the size of the database's futures.
            Some(Ok(request_uri)) => Some(Box::pin(self.find_pushed(request_uri, client_id, received_at)).await?),
            Some(Err(fault)) => Some(Err(fault)),
        };
        let (parameters, origin) = match found {
            None => (parameters, Origin::Browser),
            Some(Ok(pushed)) => pushed,
            Some(Err(fault)) => {
                let received = self.receive(parameters, Origin::Browser, received_at).await?;
                let examination =
                    Examination::of_unusable_request_uri(&received.parameters, received.settings(), fault);
                return Ok((received, examination));
            }
        };
        self.validate(parameters, origin, received_at).await
    }

    async fn find_pushed(
        &self,
        request_uri: &str,
        client_id: Option<&str>,
        now: Timestamp,
    ) -> Result<Result<(Parameters, Origin), Fault>> {
        let id_hash = secret::hash(request_uri);
        let Some(stored) = self.store.read().pushed_request(&id_hash).await? else {
            let is_used = single_use::is_request_uri_spent(self.store.read(), &id_hash).await?;
            return Ok(Err(if is_used { Fault::RequestUriUsed } else { Fault::UnknownRequestUri }));
        };
        Ok(if client_id != Some(stored.client_id.as_str()) {
            Err(Fault::RequestUriOfOtherClient)
        } else if stored.expires_at <= now {
            Err(Fault::RequestUriExpired { actual: text::moment(stored.expires_at.as_duration().as_secs_f64(), now) })
        } else {
            origin::unseal(self.vault, id_hash, stored.sealed).ok_or(Fault::UnknownRequestUri)
        })
    }
}
