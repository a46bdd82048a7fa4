//! The server's own keys, which sign its tokens and decrypt request objects.

use std::fmt;

use aws_lc_rs::agreement::{self, ECDH_P256};
use aws_lc_rs::encoding::{AsDer, Pkcs8V1Der};
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::{self, KeySize, OaepPrivateDecryptingKey, PrivateDecryptingKey};
use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair, RSA_PKCS1_SHA256, RSA_PSS_SHA256, RsaEncoding,
};
use jsonwebtoken::Algorithm::{ES256, PS256, RS256};
use jsonwebtoken::errors::{Error as JwtError, ErrorKind};
use jsonwebtoken::{EncodingKey, Header};
use serde::Serialize;
use serde_json::Value;
use zeroize::Zeroizing;

use crate::algorithm::{Algorithm, Curve};
use crate::encoding::base64url;
use crate::key::{KeyMaterial, Metadata, PublicKey, der};

/// The types of key that the server makes for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ServerKeyType {
    /// RSA with 2048 bits.
    Rsa,
    /// EC on P-256.
    Ec,
}

/// Why one of the server's keys cannot be made or used.
#[derive(Debug, thiserror::Error)]
pub enum ServerKeyError {
    #[error("A new key could not be generated; check that the system has a source of randomness")]
    Generate,
    #[error("The stored key is not an RSA or P-256 private key in PKCS#8; restore it from a backup or rotate the keys")]
    Unreadable,
    #[error("The token could not be signed: {0}")]
    Sign(#[source] jsonwebtoken::errors::Error),
}

/// Makes a private key, as PKCS#8 DER.
pub fn generate_private_key(key_type: ServerKeyType) -> Result<Zeroizing<Vec<u8>>, ServerKeyError> {
    let pkcs8 = match key_type {
        ServerKeyType::Rsa => rsa::KeyPair::generate(KeySize::Rsa2048)
            .and_then(|pair| AsDer::<Pkcs8V1Der<'_>>::as_der(&pair))
            .map(|der| der.as_ref().to_vec()),
        ServerKeyType::Ec => EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)
            .and_then(|pair| pair.to_pkcs8v1())
            .map(|der| der.as_ref().to_vec()),
    };
    pkcs8.map(Zeroizing::new).map_err(|_| ServerKeyError::Generate)
}

/// A key that signs the server's tokens, with RS256, PS256 or ES256.
pub struct SigningKey {
    private: Signer,
    algorithm: Algorithm,
    header: Header,
    public: PublicKey,
}

enum Signer {
    /// `jsonwebtoken` parses and validates an RSA key for each token, which takes longer than the signature.
    Rsa(rsa::KeyPair, &'static dyn RsaEncoding),
    Ec(EncodingKey),
}

impl SigningKey {
    /// Loads a key that [`generate_private_key`] made. It signs with RS256 or ES256, as its type says.
    pub fn from_pkcs8(pkcs8: &[u8]) -> Result<Self, ServerKeyError> {
        Self::for_algorithm(pkcs8, None)
    }

    /// Like [`SigningKey::from_pkcs8`], with `algorithm` if there is one. It has to fit the key.
    pub fn for_algorithm(pkcs8: &[u8], algorithm: Option<Algorithm>) -> Result<Self, ServerKeyError> {
        let (key_type, material) = public_half(pkcs8).ok_or(ServerKeyError::Unreadable)?;
        let rsa = |padding| {
            rsa::KeyPair::from_pkcs8(pkcs8)
                .map(|pair| Signer::Rsa(pair, padding))
                .map_err(|_| ServerKeyError::Unreadable)
        };
        let (algorithm, header, private) = match (key_type, algorithm) {
            (ServerKeyType::Rsa, None | Some(Algorithm::Rs256)) => (Algorithm::Rs256, RS256, rsa(&RSA_PKCS1_SHA256)?),
            (ServerKeyType::Rsa, Some(Algorithm::Ps256)) => (Algorithm::Ps256, PS256, rsa(&RSA_PSS_SHA256)?),
            (ServerKeyType::Ec, None | Some(Algorithm::Es256)) => {
                (Algorithm::Es256, ES256, Signer::Ec(EncodingKey::from_ec_der(pkcs8)))
            }
            (ServerKeyType::Rsa | ServerKeyType::Ec, Some(_)) => return Err(ServerKeyError::Unreadable),
        };
        Ok(Self {
            private,
            algorithm,
            header: Header::new(header),
            public: with_thumbprint_as_kid(material, Some(algorithm)),
        })
    }

    /// The key's id, which is its thumbprint.
    pub fn kid(&self) -> &str {
        self.public.thumbprint()
    }

    /// The algorithm that it signs with.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The public half, with its `kid` and `alg`.
    pub fn public(&self) -> &PublicKey {
        &self.public
    }

    /// The entry for the server's JWK Set.
    pub fn published_jwk(&self) -> Value {
        published(&self.public, "sig")
    }

    /// Signs `claims` as a compact JWS whose header has `typ`, `alg` and `kid`.
    pub fn sign(&self, typ: &str, claims: &impl Serialize) -> Result<String, ServerKeyError> {
        let mut header = self.header.clone();
        header.typ = Some(typ.to_owned());
        header.kid = Some(self.kid().to_owned());
        let signed = match &self.private {
            Signer::Rsa(pair, padding) => sign_with_rsa(pair, *padding, &header, claims),
            Signer::Ec(key) => jsonwebtoken::encode(&header, claims, key),
        };
        signed.map_err(ServerKeyError::Sign)
    }
}

fn sign_with_rsa(
    pair: &rsa::KeyPair,
    padding: &'static dyn RsaEncoding,
    header: &Header,
    claims: &impl Serialize,
) -> Result<String, JwtError> {
    let signed = [serde_json::to_vec(header)?, serde_json::to_vec(claims)?].map(base64url).join(".");
    let mut signature = vec![0; pair.public_modulus_len()];
    pair.sign(padding, &SystemRandom::new(), signed.as_bytes(), &mut signature)
        .map_err(|cause| ErrorKind::Signing(cause.to_string()))?;
    Ok([signed, base64url(signature)].join("."))
}

impl fmt::Debug for SigningKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SigningKey").field("public", &self.public).finish_non_exhaustive()
    }
}

/// A key that clients encrypt request objects to.
pub struct DecryptionKey {
    private: Decrypter,
    public: PublicKey,
}

pub(crate) enum Decrypter {
    Rsa(OaepPrivateDecryptingKey),
    Ec(agreement::PrivateKey),
}

impl Decrypter {
    pub(crate) fn rsa(&self) -> Option<&OaepPrivateDecryptingKey> {
        match self {
            Self::Rsa(key) => Some(key),
            Self::Ec(_) => None,
        }
    }

    pub(crate) fn ec(&self) -> Option<&agreement::PrivateKey> {
        match self {
            Self::Rsa(_) => None,
            Self::Ec(key) => Some(key),
        }
    }
}

impl DecryptionKey {
    /// Loads a key that [`generate_private_key`] made.
    pub fn from_pkcs8(pkcs8: &[u8]) -> Result<Self, ServerKeyError> {
        let (key_type, material) = public_half(pkcs8).ok_or(ServerKeyError::Unreadable)?;
        let private = match key_type {
            ServerKeyType::Rsa => PrivateDecryptingKey::from_pkcs8(pkcs8)
                .ok()
                .and_then(|key| OaepPrivateDecryptingKey::new(key).ok())
                .map(Decrypter::Rsa),
            ServerKeyType::Ec => agreement::PrivateKey::from_private_key_der(&ECDH_P256, pkcs8).ok().map(Decrypter::Ec),
        };
        Ok(Self { private: private.ok_or(ServerKeyError::Unreadable)?, public: with_thumbprint_as_kid(material, None) })
    }

    /// The key's id, which is its thumbprint.
    pub fn kid(&self) -> &str {
        self.public.thumbprint()
    }

    /// The public half, with its `kid`.
    pub fn public(&self) -> &PublicKey {
        &self.public
    }

    /// The entry for the server's JWK Set. It has no `alg`, because the key serves several.
    pub fn published_jwk(&self) -> Value {
        published(&self.public, "enc")
    }

    pub(crate) fn private(&self) -> &Decrypter {
        &self.private
    }
}

impl fmt::Debug for DecryptionKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DecryptionKey").field("public", &self.public).finish_non_exhaustive()
    }
}

fn public_half(pkcs8: &[u8]) -> Option<(ServerKeyType, KeyMaterial)> {
    if let Ok(pair) = EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, pkcs8) {
        return Some((ServerKeyType::Ec, KeyMaterial::ec(Curve::P256, pair.public_key().as_ref()).ok()?));
    }
    let spki = rsa::KeyPair::from_pkcs8(pkcs8).ok()?.public_key().as_der().ok()?;
    Some((ServerKeyType::Rsa, der::read_spki(spki.as_ref()).ok()?))
}

fn with_thumbprint_as_kid(material: KeyMaterial, alg: Option<Algorithm>) -> PublicKey {
    let kid = Some(material.thumbprint());
    PublicKey::new(material, Metadata { kid, alg, certificate: None })
}

fn published(key: &PublicKey, purpose: &str) -> Value {
    let mut jwk = key.to_jwk();
    jwk.insert("use".into(), purpose.into());
    Value::Object(jwk)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::fixtures::{EC, run};
    use crate::{Jws, read_key_set};

    const TYPES: [(ServerKeyType, Option<Algorithm>, &str, &str); 3] = [
        (ServerKeyType::Rsa, None, "RSA 2048", "RS256"),
        (ServerKeyType::Rsa, Some(Algorithm::Ps256), "RSA 2048", "PS256"),
        (ServerKeyType::Ec, None, "EC P-256", "ES256"),
    ];

    #[test]
    fn a_token_verifies_with_the_published_key() {
        for (key_type, chosen, kind, alg) in TYPES {
            let key = SigningKey::for_algorithm(&generate_private_key(key_type).unwrap(), chosen).unwrap();
            let jwk = key.published_jwk();
            assert_eq!([&jwk["kid"], &jwk["use"], &jwk["alg"]], [key.public().thumbprint(), "sig", alg]);
            let published = read_key_set(json!({ "keys": [jwk] }).to_string().as_bytes()).unwrap().keys.remove(0);
            assert_eq!((published.kind().to_string().as_str(), key.algorithm().name()), (kind, alg));

            let token = Jws::parse(&key.sign("at+jwt", &json!({ "sub": "ada" })).unwrap()).unwrap();
            assert_eq!((token.alg(), token.kid(), token.typ()), (alg, Some(key.kid()), Some("at+jwt")));
            assert!(token.verify(&published));
        }
    }

    #[test]
    fn a_decryption_key_shows_only_its_public_half() {
        let key = DecryptionKey::from_pkcs8(&generate_private_key(ServerKeyType::Ec).unwrap()).unwrap();
        let jwk = key.published_jwk();
        assert_eq!(jwk.as_object().unwrap().keys().collect::<Vec<_>>(), ["crv", "kty", "x", "y", "kid", "use"]);
        assert_eq!([&jwk["kid"], &jwk["use"]], [key.kid(), "enc"]);
        assert_eq!(format!("{key:?}"), format!("DecryptionKey {{ public: {:?}, .. }}", key.public()));
    }

    #[test]
    fn other_bytes_are_unreadable() {
        let p384 =
            run(&EC, "openssl genpkey -algorithm EC -pkeyopt group:P-384 | openssl pkcs8 -topk8 -nocrypt -outform DER");
        for pkcs8 in [&[][..], b"key", &p384] {
            assert!(matches!(SigningKey::from_pkcs8(pkcs8), Err(ServerKeyError::Unreadable)));
            assert!(matches!(DecryptionKey::from_pkcs8(pkcs8), Err(ServerKeyError::Unreadable)));
        }
    }

    #[test]
    fn keys_can_be_shared_between_threads() {
        let key = SigningKey::from_pkcs8(&generate_private_key(ServerKeyType::Ec).unwrap()).unwrap();
        let decryption = DecryptionKey::from_pkcs8(&generate_private_key(ServerKeyType::Ec).unwrap()).unwrap();
        assert!(std::thread::scope(|scope| scope.spawn(|| key.kid() != decryption.kid()).join().unwrap()));
    }
}
