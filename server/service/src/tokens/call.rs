//! A client's call to the token, revocation or introspection endpoint.

use jargate_oauth::{ErrorCode, Parameters, text};

use crate::{BasicCredentials, Caller, ProtocolError};

pub(super) type Result<T> = std::result::Result<T, ProtocolError>;

/// A client's POST to the token, revocation or introspection endpoint.
pub struct ClientCall {
    pub form: Parameters,
    pub basic: Option<BasicCredentials>,
    pub caller: Caller,
}

impl ClientCall {
    pub(super) fn required(&self, name: &str) -> Result<&str> {
        self.form
            .get(name)
            .ok_or_else(|| ProtocolError::new(ErrorCode::InvalidRequest, format!("The request has no {name}")))
    }

    /// RFC 6749 section 3.2.
    pub(super) fn check_no_repetition(&self) -> Result<()> {
        let sentence = |name| format!("The parameter {} was sent more than once", text::quote(name));
        self.form
            .repeated()
            .next()
            .map_or(Ok(()), |name| Err(ProtocolError::new(ErrorCode::InvalidRequest, sentence(name))))
    }
}
