//! A client's call to the token, revocation or introspection endpoint.

use jargate_oauth::Parameters;
use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

use super::fault::CallFault;
use crate::{BasicCredentials, Caller};

const CREDENTIAL_PARAMETERS: &[&str] = &["client_id", "client_secret", "client_assertion", "client_assertion_type"];

/// A client's POST to the token, PAR, revocation or introspection endpoint.
pub struct ClientCall {
    pub form: Parameters,
    pub basic: Option<BasicCredentials>,
    pub caller: Caller,
}

/// An endpoint that clients call. Its name is the last segment of its URL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum ClientEndpoint {
    Token,
    Introspect,
    Revoke,
    Par,
    Userinfo,
}

/// Why an HTTP request is no complete [`ClientCall`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnreadableCall {
    /// The `Authorization` header has the scheme Basic, and no id and secret.
    Header,
    /// The body is not a form.
    Body,
}

impl From<UnreadableCall> for CallFault {
    fn from(cause: UnreadableCall) -> Self {
        match cause {
            UnreadableCall::Header => Self::MalformedBasic,
            UnreadableCall::Body => Self::NotAForm,
        }
    }
}

impl ClientEndpoint {
    /// What it reads besides the client's credentials.
    fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Token => &["grant_type", "code", "redirect_uri", "code_verifier", "refresh_token", "scope"],
            Self::Introspect | Self::Revoke => &["token", "token_type_hint"],
            // Those of a pushed request are the request pipeline's to check.
            Self::Par | Self::Userinfo => &[],
        }
    }
}

impl ClientCall {
    pub(super) fn required(&self, name: &'static str) -> Result<&str, CallFault> {
        self.form.get(name).ok_or(CallFault::ParameterMissing { name })
    }

    /// RFC 6749 section 3.2.
    pub(super) fn check_not_repeated(&self, endpoint: ClientEndpoint) -> Result<(), CallFault> {
        self.form.check_not_repeated(CREDENTIAL_PARAMETERS)?;
        Ok(self.form.check_not_repeated(endpoint.parameters())?)
    }
}
