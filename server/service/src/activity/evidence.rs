//! The proof that a client made a request, which needs nothing but its event.

use jargate_jose::read_keys;
use jargate_oauth::{Issuer, Report, SignedRequest, verify_again};
use jargate_store::Event;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::{Value, value::RawValue};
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

/// What an event keeps under `details.evidence`, beside its request object.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredEvidence<'a, Jwk> {
    issuer: &'a str,
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    checked_at: Timestamp,
    public_key: Jwk,
    /// Only where it differs from the request object, which was then encrypted.
    #[serde(skip_serializing_if = "Option::is_none")]
    signed_object: Option<&'a str>,
}

impl<'a> StoredEvidence<'a, &'a RawValue> {
    pub(crate) fn new(
        signed: &'a SignedRequest,
        request: &str,
        issuer: &'a Issuer,
        checked_at: Timestamp,
    ) -> Result<Self> {
        Ok(Self {
            issuer: issuer.as_str(),
            checked_at,
            public_key: serde_json::from_str(signed.key.jwk_json()).map_err(Error::internal)?,
            signed_object: Some(signed.object.as_str()).filter(|object| *object != request),
        })
    }
}

impl Evidence {
    /// The evidence in an event, if it is about an accepted request object.
    pub fn of(event: &Event) -> Option<Self> {
        let StoredEvidence { issuer, checked_at, public_key, signed_object } =
            StoredEvidence::deserialize(event.details.get("evidence")?).ok()?;
        let request_object = event.request_object.clone()?;
        Some(Self {
            event_identifier: event.event_identifier,
            client_id: event.client_id.clone()?,
            issuer: issuer.to_owned(),
            checked_at,
            signed_object: signed_object.unwrap_or(&request_object).to_owned(),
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
