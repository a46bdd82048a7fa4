//! Client authentication with `private_key_jwt` (RFC 7523, OpenID Connect Core section 9).

mod error;
mod pipeline;
#[cfg(test)]
mod tests;

pub use error::AssertionError;
use jargate_jose::Jws;
use jiff::Timestamp;
pub use pipeline::{AssertionContext, AssertionExamination, VerifiedAssertion, examine_assertion};

use crate::{ClientKeys, Fault, Issuer};

/// The value of `client_assertion_type`.
pub const ASSERTION_TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

/// A client assertion that has not been verified.
#[derive(Debug)]
pub struct Assertion(Jws);

impl Assertion {
    /// Reads the `client_assertion` parameter.
    pub fn parse(compact: &str) -> Result<Self, AssertionError> {
        Ok(Self(Jws::parse(compact).map_err(Fault::malformed)?))
    }

    /// The client that the assertion claims to be from.
    pub fn client_id(&self) -> Result<&str, AssertionError> {
        pipeline::subject(&self.0)
    }

    /// Checks the assertion for the endpoint named `endpoint`, with the keys of [`Assertion::client_id`]. Unlike
    /// [`examine_assertion`], it leaves the client and its profile to the caller.
    pub fn verify(
        &self,
        keys: &ClientKeys,
        issuer: &Issuer,
        endpoint: &str,
        now: Timestamp,
    ) -> Result<VerifiedAssertion, AssertionError> {
        let context = AssertionContext { issuer, endpoint, now, client: None, keys: Some(keys) };
        pipeline::examine_without_client(self.0.clone(), context).verdict()
    }
}
