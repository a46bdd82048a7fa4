//! What becomes of a call that fails: an event for the administrator, and an error for the caller.

use jargate_oauth::{AssertionExamination, CredentialReport, ProofExamination, text::clip};
use jargate_store::{Event, EventType, StoreError};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{
    call::{ClientCall, ClientEndpoint},
    context::Tokens,
    fault::CallFault,
};
use crate::{Caller, Error, ProtocolError, configuration_cache::LoadedClient, event_log::TrafficCount, secret};

const MAX_SENTENCE_BYTES: usize = 1024;

pub(super) type Result<T, E = CallError> = std::result::Result<T, E>;

/// Why a call failed.
pub(super) enum CallError {
    /// With the client that the call named, if it exists.
    Refused {
        fault: Box<CallFault>,
        client_id: Option<String>,
        transaction_id: Option<Uuid>,
        credentials: Box<RecordedCredentials>,
    },
    Failed(Error),
}

/// The reports on the assertion and the proof of a refused call, as its event keeps them. They have no signature.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecordedCredentials {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub client_assertion: Option<CredentialReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dpop_proof: Option<CredentialReport>,
}

impl RecordedCredentials {
    /// What `event` has, which for most is nothing.
    pub fn of(event: &Event) -> Self {
        Self::deserialize(&event.details).unwrap_or_default()
    }
}

impl CallError {
    /// Names the client in the refusal's event.
    pub(super) fn of_client(mut self, client: &LoadedClient) -> Self {
        if let Self::Refused { client_id, .. } = &mut self {
            *client_id = Some(client.settings.client_id.clone());
        }
        self
    }

    pub(super) fn with_assertion(mut self, examination: Option<&AssertionExamination>) -> Self {
        if let (Self::Refused { credentials, .. }, Some(examination)) = (&mut self, examination) {
            credentials.client_assertion = Some(examination.report());
        }
        self
    }

    pub(super) fn with_proof(mut self, examination: Option<&ProofExamination>) -> Self {
        if let (Self::Refused { credentials, .. }, Some(examination)) = (&mut self, examination) {
            credentials.dpop_proof = Some(examination.report());
        }
        self
    }
}

impl From<CallFault> for CallError {
    fn from(fault: CallFault) -> Self {
        Self::Refused { fault: Box::new(fault), client_id: None, transaction_id: None, credentials: Box::default() }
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
    #[serde(flatten)]
    credentials: RecordedCredentials,
}

impl Tokens<'_> {
    /// Reports `outcome` if it is a failure.
    pub(super) async fn reported<T>(
        &self,
        endpoint: ClientEndpoint,
        caller: &Caller,
        outcome: Result<T>,
    ) -> Result<T, ProtocolError> {
        match outcome {
            Ok(answer) => Ok(answer),
            Err(error) => Err(Box::pin(self.report(endpoint, caller, error)).await),
        }
    }

    /// Makes a refusal a step of the sign-in that the call's code or refresh token is from, if that can be found.
    pub(super) async fn in_transaction(&self, mut error: CallError, call: &ClientCall) -> CallError {
        if let CallError::Refused { transaction_id, .. } = &mut error {
            *transaction_id = self.transaction_of(call).await;
        }
        error
    }

    async fn transaction_of(&self, call: &ClientCall) -> Option<Uuid> {
        let (queries, key) = (self.store.read(), |name| call.form.get(name).map(secret::token_key));
        let grant = match call.form.get("grant_type")? {
            "authorization_code" => queries.grant_with_code(&key("code")?).await.ok()??,
            "refresh_token" => queries.token(&key("refresh_token")?, self.clock.now()).await.ok()??.1,
            _ => return None,
        };
        grant.transaction_id
    }

    /// Records a failed call, and gives what the caller may know of it.
    pub(super) async fn report(&self, endpoint: ClientEndpoint, caller: &Caller, error: CallError) -> ProtocolError {
        let (outcome, error) = match error {
            CallError::Refused { fault, client_id, transaction_id, credentials } => {
                let (error, description, advice) = (fault.error_code(), fault.to_string(), fault.advice());
                let details = json!(RefusalDetails {
                    endpoint,
                    cause: fault.code(),
                    description: clip(&description, MAX_SENTENCE_BYTES),
                    advice: clip(&advice, MAX_SENTENCE_BYTES),
                    credentials: *credentials,
                });
                let event = self.event_log.new_event(EventType::TokenRequestInvalid, caller);
                let count = TrafficCount { cause: Some(fault.code()), ..TrafficCount::default() };
                let event = Event { client_id, transaction_id, reason: Some(error.to_string()), details, ..event };
                self.event_log.record_traffic(event.into(), count).await;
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
