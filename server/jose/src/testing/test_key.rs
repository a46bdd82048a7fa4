//! A generated key pair that signs as a client does.

use std::sync::Arc;

use aws_lc_rs::encoding::{AsDer, Pkcs8V1Der};
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::KeySize;
use aws_lc_rs::signature::{self, EcdsaKeyPair, KeyPair, RsaEncoding, RsaKeyPair};
use serde_json::{Value, json};

use super::merge::merged;
use crate::algorithm::Algorithm;
use crate::encoding::{base64url, pem};
use crate::key::{Metadata, PublicKey, der};

/// A client's key pair.
#[derive(Clone, Debug)]
pub struct TestKey {
    algorithm: Algorithm,
    pair: Arc<Pair>,
    kid: Option<String>,
}

#[derive(Debug)]
enum Pair {
    Rsa(RsaKeyPair, &'static dyn RsaEncoding),
    Ec(EcdsaKeyPair),
}

impl TestKey {
    /// Makes a key that signs with `algorithm`. RSA keys have 2048 bits.
    pub fn generate(algorithm: Algorithm) -> Self {
        let rsa = |padding| Pair::Rsa(RsaKeyPair::generate(KeySize::Rsa2048).expect("an RSA key"), padding);
        let ec = |curve| Pair::Ec(EcdsaKeyPair::generate(curve).expect("an EC key"));
        let pair = match algorithm {
            Algorithm::Rs256 => rsa(&signature::RSA_PKCS1_SHA256),
            Algorithm::Rs384 => rsa(&signature::RSA_PKCS1_SHA384),
            Algorithm::Rs512 => rsa(&signature::RSA_PKCS1_SHA512),
            Algorithm::Es256 => ec(&signature::ECDSA_P256_SHA256_FIXED_SIGNING),
            Algorithm::Es384 => ec(&signature::ECDSA_P384_SHA384_FIXED_SIGNING),
            Algorithm::Es512 => ec(&signature::ECDSA_P521_SHA512_FIXED_SIGNING),
            Algorithm::Ps256 => rsa(&signature::RSA_PSS_SHA256),
            Algorithm::Ps384 => rsa(&signature::RSA_PSS_SHA384),
            Algorithm::Ps512 => rsa(&signature::RSA_PSS_SHA512),
        };
        Self { algorithm, pair: Arc::new(pair), kid: None }
    }

    /// Gives the key an id, which its JWK and the headers that it signs then carry.
    #[must_use]
    pub fn with_kid(self, kid: &str) -> Self {
        Self { kid: Some(kid.to_owned()), ..self }
    }

    /// The public key as a `PUBLIC KEY` block.
    pub fn pem(&self) -> String {
        self.public().to_pem()
    }

    /// The public key as a JWK, with no `alg` or `use`.
    pub fn jwk(&self) -> Value {
        Value::Object(self.public().to_jwk())
    }

    /// The public key, as it is read from [`Self::jwk`].
    pub fn public(&self) -> PublicKey {
        let spki = match &*self.pair {
            Pair::Rsa(pair, _) => pair.public_key().as_der(),
            Pair::Ec(pair) => pair.public_key().as_der(),
        };
        let material = der::read_spki(spki.expect("DER").as_ref()).expect("an accepted key");
        PublicKey::new(material, Metadata { kid: self.kid.clone(), ..Metadata::default() })
    }

    /// The private key as a PKCS#8 `PRIVATE KEY` block.
    pub fn private_pem(&self) -> String {
        match &*self.pair {
            Pair::Rsa(pair, _) => pem("PRIVATE KEY", AsDer::<Pkcs8V1Der<'_>>::as_der(pair).expect("PKCS#8").as_ref()),
            Pair::Ec(pair) => pem("PRIVATE KEY", pair.to_pkcs8v1().expect("PKCS#8").as_ref()),
        }
    }

    /// Signs `claims` under a header with `alg`, `typ` (`JWT`) and the key's `kid`.
    pub fn sign(&self, claims: &Value) -> String {
        self.sign_with_header(&json!({}), claims)
    }

    /// Signs with the members of `header` replacing the default ones; `null` removes one.
    ///
    /// The signature is made with the key's own algorithm, whatever the header says.
    pub fn sign_with_header(&self, header: &Value, claims: &Value) -> String {
        let header = merged(json!({ "alg": self.algorithm, "kid": self.kid, "typ": "JWT" }), header);
        let message = format!("{}.{}", base64url(header.to_string()), base64url(claims.to_string()));
        let random = SystemRandom::new();
        let signature = match &*self.pair {
            Pair::Rsa(pair, padding) => {
                let mut signature = vec![0; pair.public_modulus_len()];
                pair.sign(*padding, &random, message.as_bytes(), &mut signature).expect("a signature");
                base64url(signature)
            }
            Pair::Ec(pair) => base64url(pair.sign(&random, message.as_bytes()).expect("a signature")),
        };
        format!("{message}.{signature}")
    }
}
