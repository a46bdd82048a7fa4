//! Signed objects in compact form (RFC 7515).

use serde_json::Value;

use crate::algorithm::Algorithm;
use crate::compact::{self, FormatError};
use crate::json::JsonObject;
use crate::key::{PublicKey, der};

/// A well-formed JWS with a JSON payload. Nothing in it can be trusted until [`Jws::verify`] says so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jws {
    text: String,
    /// The length of `header.payload`, which is what the signature covers.
    signed_len: usize,
    header: JsonObject,
    claims: JsonObject,
    signature: Vec<u8>,
}

impl Jws {
    /// Checks the form only: an unsigned object or an unknown `alg` parses, so that the caller can say what is wrong.
    pub fn parse(text: &str) -> Result<Self, FormatError> {
        let [header, payload, signature] = compact::split(text, "JWS")?;
        Ok(Self {
            signed_len: header.len() + 1 + payload.len(),
            header: compact::decode_header(header)?,
            claims: compact::decode_object(payload, "payload")?,
            signature: compact::decode(signature, "signature")?,
            text: text.to_owned(),
        })
    }

    /// The protected header.
    pub fn header(&self) -> &JsonObject {
        &self.header
    }

    /// The payload.
    pub fn claims(&self) -> &JsonObject {
        &self.claims
    }

    /// The `alg` header as it was sent, which may name any algorithm.
    pub fn alg(&self) -> &str {
        self.header_string("alg").unwrap_or_default()
    }

    /// The `kid` header.
    pub fn kid(&self) -> Option<&str> {
        self.header_string("kid")
    }

    /// The `typ` header.
    pub fn typ(&self) -> Option<&str> {
        self.header_string("typ")
    }

    /// The exact text that was parsed.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether `key` signed this object, with the header's algorithm. False if that is no [`Algorithm`] that fits it.
    pub fn verify(&self, key: &PublicKey) -> bool {
        let (Ok(algorithm), Some(signed)) = (self.alg().parse(), self.text.get(..self.signed_len)) else {
            return false;
        };
        key.verify(algorithm, signed.as_bytes(), &self.signature)
    }

    /// Whether an ECDSA signature is in DER, as OpenSSL and Java write it, where RFC 7518 section 3.4 wants R and S.
    pub fn has_der_signature(&self) -> bool {
        self.alg().parse().ok().and_then(Algorithm::curve).is_some() && der::is_integer_pair(&self.signature)
    }

    fn header_string(&self, name: &str) -> Option<&str> {
        self.header.get(name).and_then(Value::as_str)
    }
}
