//! A sign-in that failed: the cause goes to the activity log, and the visitor gets a reference to it.

use jargate_oauth::ProviderFault;
use jargate_store::{Event, StoreError};
use serde::Serialize;
use serde_json::json;
use uuid::Uuid;

use crate::{
    Error, Result,
    event_log::{EventLog, label},
};

/// Whether the sign-in or the server is at fault.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SignInError {
    #[error(transparent)]
    Fault(#[from] ProviderFault),
    #[error(transparent)]
    Server(#[from] Error),
}

impl From<StoreError> for SignInError {
    fn from(error: StoreError) -> Self {
        Self::Server(error.into())
    }
}

impl SignInError {
    /// The fault, unless the server failed.
    pub(crate) fn into_fault(self) -> Result<ProviderFault> {
        match self {
            Self::Fault(fault) => Ok(fault),
            Self::Server(error) => Err(error),
        }
    }
}

/// What a visitor is told of a failed sign-in. The cause can name inner addresses, so only the event has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignInFailure {
    /// The stable reason code.
    pub reason: &'static str,
    /// The provider could not be reached, so a later try may work.
    pub is_unavailable: bool,
    /// The person is known, and may not come in.
    pub is_refused: bool,
    /// The identifier of the event.
    pub reference: Uuid,
}

#[derive(Serialize)]
struct FailureDetails<'a> {
    identity_provider_id: String,
    description: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<&'static str>,
    /// The provider's own error code.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

/// Completes `event` with the cause, and queues it.
pub(crate) async fn record_failure(
    log: &EventLog,
    event: Event,
    provider_id: &str,
    fault: &ProviderFault,
) -> SignInFailure {
    let (reason, reference) = (fault.reason(), event.event_identifier);
    let details = FailureDetails {
        identity_provider_id: label(provider_id),
        description: fault.to_string(),
        advice: fault.advice(),
        error: fault.provider_error(),
    };
    log.record(Event { reason: Some(reason.to_owned()), details: json!(details), ..event }).await;
    SignInFailure {
        reason,
        is_unavailable: matches!(fault, ProviderFault::Unavailable { .. }),
        is_refused: fault.is_access_denied()
            || matches!(fault, ProviderFault::UserDisabled { .. } | ProviderFault::NoConsoleGroup { .. }),
        reference,
    }
}
