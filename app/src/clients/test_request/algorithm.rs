//! A JWS algorithm in the terms of the Web Cryptography API. The JOSE crate is not in the WebAssembly.

#[cfg(feature = "ssr")]
use jargate_jose::Algorithm;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SigningAlgorithm {
    /// The value of the `alg` header.
    pub name: String,
    pub scheme: Scheme,
    pub hash_bits: u16,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Scheme {
    RsaPkcs1,
    RsaPss,
    Ecdsa(Curve),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Curve {
    P256,
    P384,
    P521,
}

impl Curve {
    pub fn name(self) -> &'static str {
        match self {
            Self::P256 => "P-256",
            Self::P384 => "P-384",
            Self::P521 => "P-521",
        }
    }
}

/// RFC 7518 section 3.1.
#[cfg(feature = "ssr")]
impl From<Algorithm> for SigningAlgorithm {
    fn from(algorithm: Algorithm) -> Self {
        let (scheme, hash_bits) = match algorithm {
            Algorithm::Rs256 => (Scheme::RsaPkcs1, 256),
            Algorithm::Rs384 => (Scheme::RsaPkcs1, 384),
            Algorithm::Rs512 => (Scheme::RsaPkcs1, 512),
            Algorithm::Es256 => (Scheme::Ecdsa(Curve::P256), 256),
            Algorithm::Es384 => (Scheme::Ecdsa(Curve::P384), 384),
            Algorithm::Es512 => (Scheme::Ecdsa(Curve::P521), 512),
            Algorithm::Ps256 => (Scheme::RsaPss, 256),
            Algorithm::Ps384 => (Scheme::RsaPss, 384),
            Algorithm::Ps512 => (Scheme::RsaPss, 512),
        };
        Self { name: algorithm.name().to_owned(), scheme, hash_bits }
    }
}
