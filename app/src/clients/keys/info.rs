//! Keys and JWKS fetches as text. The server writes it, so that the browser needs no key parser and no calendar.

use serde::{Deserialize, Serialize};

/// What a key's card shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyInfo {
    /// The key in its stored form, which a form carries from one post to the next.
    pub stored: String,
    /// "RSA 2048" or "EC P-256".
    pub kind: String,
    pub algorithms: String,
    pub kid: Option<String>,
    pub thumbprint: String,
    pub certificate: Option<CertificateInfo>,
    /// When it last verified a request: "3 minutes ago".
    pub last_use: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CertificateInfo {
    pub subject: String,
    pub expiry: String,
    /// Set when the expiry is near or past.
    pub warning: Option<String>,
}

/// The result of one fetch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JwksInfo {
    /// "Last fetched 3 minutes ago: 2 keys found, 1 skipped."
    pub summary: String,
    pub error: Option<String>,
    pub keys: Vec<KeyInfo>,
    /// A sentence for each key that cannot be used.
    pub skipped: Vec<String>,
}
