//! Pushed authorization requests (RFC 9126): the rules that only they have, and the `request_uri` that refers to one.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{check::Check, examination::Examination, outer};
use crate::{Client, Fault, Parameters, Requirements, text};

/// What every `request_uri` from this server starts with. No other is ever looked up or fetched.
pub const REQUEST_URI_PREFIX: &str = "urn:ietf:params:oauth:request_uri:";

/// How long after a push a browser can bring its `request_uri`.
pub const REQUEST_URI_LIFETIME: SignedDuration = SignedDuration::from_secs(90);

/// The parameters of a push that authenticate the client, and are no part of its authorization request.
const CREDENTIALS: [&str; 3] = ["client_secret", "client_assertion", "client_assertion_type"];

/// What is known of the call that pushed a request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Push {
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    pub at: Timestamp,
    /// False for a public client, in whose name anyone can push.
    pub authenticated: bool,
    /// The thumbprint of the key that signed its DPoP proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dpop_jkt: Option<String>,
    /// The requirements that its authentication and its proof did not meet.
    pub unmet: Requirements,
}

impl Push {
    /// A push that an administrator makes or inspects in the client's place, with nothing wrong in the call itself.
    pub fn on_behalf_of_client(at: Timestamp) -> Self {
        Self { at, authenticated: true, dpop_jkt: None, unmet: Requirements::NONE }
    }

    /// The client's settings may have become stricter since the call was accepted.
    pub(super) fn check_still_allowed(&self, client: &Client) -> Result<(), Fault> {
        let is_authenticated_enough = self.authenticated || client.is_public();
        let is_allowed = is_authenticated_enough && (self.unmet & client.requirements()).is_empty();
        if is_allowed { Ok(()) } else { Err(Fault::PushNoLongerAllowed) }
    }

    /// The key that the code is bound to (RFC 9449 section 10.1).
    pub(super) fn bound_key(&self, requested: Option<String>) -> Result<Option<String>, Fault> {
        match (requested, &self.dpop_jkt) {
            (Some(requested), Some(proven)) if requested != *proven => {
                Err(Fault::DpopJktMismatch { actual: text::quote(&requested), expected: text::quote(proven) })
            }
            (requested, proven) => Ok(requested.or_else(|| proven.clone())),
        }
    }
}

impl Parameters {
    /// Whether the form has a client's secret or assertion, as only a push would.
    pub fn has_client_credentials(&self) -> bool {
        CREDENTIALS.iter().any(|name| self.get(name).is_some())
    }

    /// The authorization request in the form of a push. A form without a `client_id` gets this one.
    #[must_use]
    pub fn into_pushed_request(mut self, client_id: &str) -> Self {
        for name in CREDENTIALS {
            self.remove(name);
        }
        self.insert_if_absent("client_id", client_id);
        self
    }

    /// The `request_uri`, if it has the form of this server's. It fails if it is not clear what the browser asks for.
    pub fn pushed_request_uri(&self) -> Option<Result<&str, Fault>> {
        let request_uri = self.get("request_uri").filter(|uri| uri.starts_with(REQUEST_URI_PREFIX))?;
        let is_alone = if self.get("request").is_none() { Ok(request_uri) } else { Err(Fault::RequestAndRequestUri) };
        Some(outer::check_not_repeated(self, &["client_id", "request_uri"]).and(is_alone))
    }
}

impl Examination {
    /// The examination of `parameters` whose `request_uri` leads to no request, because of `fault`.
    pub fn of_unusable_request_uri(parameters: &Parameters, client: Option<&Client>, fault: Fault) -> Self {
        let mut examination = Self::default();
        examination.findings.record(Check::Client, outer::check_client(parameters, client));
        examination.findings.fail(Check::Format, fault, None);
        examination
    }
}
