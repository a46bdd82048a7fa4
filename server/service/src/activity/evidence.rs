//! The proof that a client made a request, which needs nothing but its event.

use jargate_jose::read_keys;
use jargate_oauth::{Issuer, Report, SignedRequest, verify_again};
use jargate_store::Event;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::{Error, Result};

/// A signed request and the key that verified it. As JSON it is the evidence download.
#[derive(Clone, Debug, Serialize)]
pub struct Evidence {
    pub event_identifier: Uuid,
    pub client_id: String,
    pub issuer: String,
    /// When the request arrived and was checked.
    pub checked_at: Timestamp,
    /// The `request` parameter, exactly.
    pub request_object: String,
    /// The compact JWS: the same, or what it decrypted to.
    pub signed_object: String,
    /// The JWK that verifies `signed_object`.
    pub public_key: Value,
}

/// The part of an event's `details` that is evidence.
#[derive(Deserialize)]
struct Recorded {
    issuer: String,
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    checked_at: Timestamp,
    public_key: Value,
    signed_object: Option<String>,
}

impl Evidence {
    /// What an event keeps under `details.evidence`, beside `request`.
    pub(crate) fn record(signed: &SignedRequest, request: &str, issuer: &Issuer, checked_at: Timestamp) -> Value {
        let mut recorded = json!({ "issuer": issuer.as_str(), "checked_at": checked_at.as_millisecond() });
        recorded["public_key"] = serde_json::from_str(signed.key.jwk_json()).unwrap_or_default();
        if signed.object.as_str() != request {
            recorded["signed_object"] = signed.object.as_str().into();
        }
        recorded
    }

    /// The evidence in an event, if it is about an accepted request object.
    pub fn of(event: &Event) -> Option<Self> {
        let Recorded { issuer, checked_at, public_key, signed_object } =
            Recorded::deserialize(event.details.get("evidence")?).ok()?;
        let request_object = event.request_object.clone()?;
        Some(Self {
            event_identifier: event.event_identifier,
            client_id: event.client_id.clone()?,
            issuer,
            checked_at,
            signed_object: signed_object.unwrap_or_else(|| request_object.clone()),
            request_object,
            public_key,
        })
    }

    /// Repeats the checks as of [`Evidence::checked_at`], whatever has become of the client and its keys.
    pub fn verify_again(&self) -> Result<Report> {
        let keys = read_keys(self.public_key.to_string().as_bytes()).map_err(Error::internal)?;
        let issuer = Issuer::from_identifier(&self.issuer).map_err(Error::internal)?;
        Ok(verify_again(&self.signed_object, keys, &self.client_id, &issuer, self.checked_at))
    }
}
