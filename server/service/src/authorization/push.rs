//! The pushed authorization request endpoint (RFC 9126 section 2).

use jargate_oauth::{Parameters, Push, REQUEST_URI_LIFETIME, REQUEST_URI_PREFIX, Refusal};
use jargate_store::{EventType, PushLimits, PushedRequest, Write};
use serde::Serialize;

use super::{
    authorizer::Authorizer,
    origin::{self, Origin},
    refusal::IgnoredParameters,
};
use crate::{Caller, ProtocolError, Result, passwords::address_key, secret};

/// How many requests can wait for one client.
const MAX_PER_CLIENT: u64 = 10_000;

/// Anyone can push for a public client, so each address has a small share. If many addresses together reach the
/// client's limit, the oldest request is removed: refusing new ones would let them stop every sign-in.
const MAX_PER_ADDRESS: u64 = 100;

/// The answer to a push.
#[derive(Serialize)]
pub struct PushResponse {
    pub request_uri: String,
    /// In seconds.
    pub expires_in: i64,
}

impl Authorizer<'_> {
    /// Validates and stores the request of a client that has been authenticated.
    pub(super) async fn push(
        &self,
        parameters: Parameters,
        push: Push,
        caller: &Caller,
    ) -> Result<PushResponse, ProtocolError> {
        let (received, examination) = self.validate(parameters, Origin::Push(push.clone()), push.at).await?;
        let ignored = IgnoredParameters::of(&examination);
        let refusal = match examination.verdict() {
            Ok(request) => {
                let event = self.event_log.new_event(EventType::AuthzRequestAccepted, caller);
                let request_uri = format!("{REQUEST_URI_PREFIX}{}", secret::new_secret()?);
                let id_hash = secret::hash(&request_uri);
                let (source, limit) = source_and_limit(&push, caller);
                let stored = PushedRequest {
                    client_id: received.parameters.get("client_id").unwrap_or_default().to_owned(),
                    source,
                    expires_at: push.at + REQUEST_URI_LIFETIME,
                    sealed: origin::seal(
                        self.vault,
                        &id_hash,
                        &received.parameters,
                        push.clone(),
                        event.event_identifier,
                    )?,
                    id_hash,
                };
                if self.store_within(limit, stored).await? {
                    self.record_accepted(event, &received, &request, ignored).await?;
                    return Ok(PushResponse { request_uri, expires_in: REQUEST_URI_LIFETIME.as_secs() });
                }
                Refusal::too_many_pushes(limit, !push.authenticated)
            }
            Err(refusal) => *refusal,
        };
        let rejection = self.record_refusal(&received, &refusal, ignored, caller, None).await;
        Err(ProtocolError::new(rejection.error, rejection.description))
    }

    /// Stores `request`, unless its source already has `limit` that wait.
    async fn store_within(&self, limit: u64, request: PushedRequest) -> Result<bool> {
        let mut write = Write::default();
        write.insert_pushed_request(
            request,
            PushLimits { per_source: limit, per_client: MAX_PER_CLIENT },
            self.clock.now(),
        );
        Ok(self.group_commit.commit(write).await?.is_ok())
    }
}

fn source_and_limit(push: &Push, caller: &Caller) -> (String, u64) {
    if push.authenticated {
        ("client".to_owned(), MAX_PER_CLIENT)
    } else {
        (address_key(caller.address), MAX_PER_ADDRESS)
    }
}
