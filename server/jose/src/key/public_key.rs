//! A public key with its id, algorithm and certificate.

use std::fmt;
use std::sync::{Arc, OnceLock};

use aws_lc_rs::signature::ParsedPublicKey;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::material::KeyMaterial;
use crate::algorithm::{Algorithm, KeyKind};
use crate::encoding::pem;
use crate::json::JsonObject;

/// An RSA or EC public key that meets the key policy. Clones share their parsed form.
#[derive(Clone)]
pub struct PublicKey(Arc<Inner>);

struct Inner {
    material: KeyMaterial,
    metadata: Metadata,
    thumbprint: String,
    jwk_json: String,
    /// One for each [`Algorithm`], made on first use.
    verifiers: [OnceLock<Option<ParsedPublicKey>>; Algorithm::SUPPORTED.len()],
}

/// What came with a key.
#[derive(Default, PartialEq, Eq)]
pub(crate) struct Metadata {
    pub(crate) kid: Option<String>,
    pub(crate) alg: Option<Algorithm>,
    pub(crate) certificate: Option<StoredCertificate>,
}

#[derive(PartialEq, Eq)]
pub(crate) struct StoredCertificate {
    pub(super) summary: Certificate,
    pub(super) der: Vec<u8>,
}

/// The X.509 certificate that carried a key. It is shown, never validated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The subject's distinguished name.
    pub subject: String,
    /// The end of its validity.
    pub not_after: Timestamp,
}

impl PublicKey {
    pub(crate) fn new(material: KeyMaterial, metadata: Metadata) -> Self {
        let thumbprint = material.thumbprint();
        let jwk_json = Value::Object(jwk_with_metadata(&material, &metadata)).to_string();
        Self(Arc::new(Inner { material, metadata, thumbprint, jwk_json, verifiers: Default::default() }))
    }

    /// The key's own id. Only a JWK can have one.
    pub fn kid(&self) -> Option<&str> {
        self.0.metadata.kid.as_deref()
    }

    /// The SHA-256 thumbprint of RFC 7638, in base64url.
    pub fn thumbprint(&self) -> &str {
        &self.0.thumbprint
    }

    /// The type, with the size or curve.
    pub fn kind(&self) -> KeyKind {
        self.0.material.kind()
    }

    /// Whether the key's type and curve, and its own `alg` if it has one, allow `algorithm`.
    pub fn fits(&self, algorithm: Algorithm) -> bool {
        self.kind().fits(algorithm) && self.0.metadata.alg.is_none_or(|own| own == algorithm)
    }

    /// The algorithms that the key [fits](Self::fits).
    pub fn algorithms(&self) -> Vec<Algorithm> {
        Algorithm::SUPPORTED.into_iter().filter(|&algorithm| self.fits(algorithm)).collect()
    }

    /// The certificate that the key came in.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.0.metadata.certificate.as_ref().map(|stored| &stored.summary)
    }

    /// The key as a compact JWK, with its `kid` and `alg` and without its certificate.
    pub fn jwk_json(&self) -> &str {
        &self.0.jwk_json
    }

    /// The key as a `PUBLIC KEY` block.
    pub fn to_pem(&self) -> String {
        pem("PUBLIC KEY", self.0.material.spki())
    }

    /// The key as a JWK with all that is known about it.
    pub(crate) fn to_jwk(&self) -> JsonObject {
        let mut jwk = jwk_with_metadata(&self.0.material, &self.0.metadata);
        if let Some(certificate) = &self.0.metadata.certificate {
            jwk.insert("x5c".into(), json!([STANDARD.encode(&certificate.der)]));
        }
        jwk
    }

    pub(crate) fn verify(&self, algorithm: Algorithm, message: &[u8], signature: &[u8]) -> bool {
        let parse = || ParsedPublicKey::new(algorithm.verification(), self.0.material.spki()).ok();
        let cell = self.0.verifiers.get(algorithm as usize).filter(|_| self.fits(algorithm));
        let verifier = cell.and_then(|cell| cell.get_or_init(parse).as_ref());
        verifier.is_some_and(|verifier| verifier.verify_sig(message, signature).is_ok())
    }
}

impl From<KeyMaterial> for PublicKey {
    fn from(material: KeyMaterial) -> Self {
        Self::new(material, Metadata::default())
    }
}

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.material == other.0.material && self.0.metadata == other.0.metadata
    }
}

impl Eq for PublicKey {}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PublicKey")
            .field("kind", &self.kind())
            .field("kid", &self.kid())
            .field("thumbprint", &self.thumbprint())
            .finish_non_exhaustive()
    }
}

fn jwk_with_metadata(material: &KeyMaterial, metadata: &Metadata) -> JsonObject {
    let mut jwk = material.jwk_members();
    jwk.extend(metadata.kid.as_deref().map(|kid| ("kid".into(), kid.into())));
    jwk.extend(metadata.alg.map(|alg| ("alg".into(), alg.name().into())));
    jwk
}

/// Drops each key that verifies exactly what an earlier one does, and keeps a certificate if either has one.
pub(crate) fn distinct(keys: Vec<PublicKey>) -> Vec<PublicKey> {
    let mut kept: Vec<PublicKey> = Vec::new();
    for key in keys {
        match kept.iter_mut().find(|earlier| earlier.jwk_json() == key.jwk_json()) {
            Some(earlier) if earlier.certificate().is_none() => *earlier = key,
            Some(_) => {}
            None => kept.push(key),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::base64url;
    use crate::fixtures::{EC, RSA, run, run_text};

    #[test]
    fn the_thumbprint_hashes_the_required_members_in_order() {
        let (rsa, ec) = (RSA.jwk(), EC.jwk());
        for (key, canonical) in [
            (&RSA, format!(r#"{{"e":"AQAB","kty":"RSA","n":{}}}"#, rsa["n"])),
            (&EC, format!(r#"{{"crv":"P-256","kty":"EC","x":{},"y":{}}}"#, ec["x"], ec["y"])),
        ] {
            let hash = run(key, &format!("printf %s '{canonical}' | openssl dgst -sha256 -binary"));
            assert_eq!((**key).clone().with_kid("ignored").public().thumbprint(), base64url(hash));
        }
    }

    #[test]
    fn the_pem_is_what_openssl_writes() {
        for key in [&RSA, &EC] {
            assert_eq!(key.public().to_pem(), run_text(key, "openssl pkey -in key.pem -pubout"));
        }
    }

    #[test]
    fn a_key_fits_the_algorithms_of_its_type_and_curve() {
        assert_eq!(json!(RSA.public().algorithms()), json!(["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"]));
        assert_eq!(EC.public().algorithms(), [Algorithm::Es256]);
    }
}
