//! What becomes of a call that fails: an event for the administrator, and an error for the caller.

use jargate_oauth::text::clip;
use jargate_store::{Event, EventType, StoreError};
use serde::Serialize;
use serde_json::json;

use super::{call::ClientEndpoint, context::Tokens, fault::CallFault};
use crate::{Caller, Error, ProtocolError, configuration::LoadedClient};

const MAX_SENTENCE_BYTES: usize = 1024;

pub(super) type Result<T, E = CallError> = std::result::Result<T, E>;

/// Why a call failed.
pub(super) enum CallError {
    /// With the client that the call named, if it exists.
    Refused {
        fault: Box<CallFault>,
        client_id: Option<String>,
    },
    Failed(Error),
}

impl CallError {
    /// Names the client in the refusal's event.
    pub(super) fn of_client(self, client: &LoadedClient) -> Self {
        match self {
            Self::Refused { fault, .. } => Self::Refused { fault, client_id: Some(client.settings.client_id.clone()) },
            Self::Failed(_) => self,
        }
    }
}

impl From<CallFault> for CallError {
    fn from(fault: CallFault) -> Self {
        Self::Refused { fault: Box::new(fault), client_id: None }
    }
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<StoreError> for CallError {
    fn from(error: StoreError) -> Self {
        Self::Failed(error.into())
    }
}

/// The details of a `TOKEN_REQUEST_INVALID` event.
#[derive(Serialize)]
struct RefusalDetails<'a> {
    endpoint: ClientEndpoint,
    cause: &'static str,
    description: &'a str,
    advice: &'a str,
}

impl Tokens<'_> {
    /// Runs `work`, and reports its failure.
    pub(super) async fn reporting<T>(
        &self,
        endpoint: ClientEndpoint,
        caller: &Caller,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T, ProtocolError> {
        match work.await {
            Ok(answer) => Ok(answer),
            Err(error) => Err(self.report(endpoint, caller, error).await),
        }
    }

    /// Records a failed call, and gives what the caller may know of it.
    pub(super) async fn report(&self, endpoint: ClientEndpoint, caller: &Caller, error: CallError) -> ProtocolError {
        let (outcome, error) = match error {
            CallError::Refused { fault, client_id } => {
                let (error, description, advice) = (fault.error_code(), fault.to_string(), fault.advice());
                let details = json!(RefusalDetails {
                    endpoint,
                    cause: fault.code(),
                    description: clip(&description, MAX_SENTENCE_BYTES),
                    advice: clip(&advice, MAX_SENTENCE_BYTES),
                });
                let event = self.event_log.new_event(EventType::TokenRequestInvalid, caller);
                self.event_log.record(Event { client_id, reason: Some(error.to_string()), details, ..event }).await;
                (error.into(), ProtocolError::new(error, fault.public_description()))
            }
            CallError::Failed(error) => ("failed", error.into()),
        };
        if endpoint == ClientEndpoint::Token {
            self.metrics.token_request(outcome);
        }
        error
    }
}
