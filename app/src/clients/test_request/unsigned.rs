//! A test request as the server hands it to the browser.

use serde::{Deserialize, Serialize};

use super::webcrypto::Recipient;

/// A request that lacks only its signature.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnsignedRequest {
    /// The authorization endpoint, with `client_id` in its query.
    pub url: String,
    /// As JSON.
    pub claims: String,
    /// Present when the request object must be encrypted.
    pub recipient: Option<Recipient>,
    /// Whether the client requires PAR.
    pub must_be_pushed: bool,
}
