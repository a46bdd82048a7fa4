//! Reads a private key file into a form that the Web Cryptography API imports.

use base64::{Engine, prelude::BASE64_STANDARD};

use super::algorithm::{Curve, Scheme};

const SEQUENCE: u8 = 0x30;
const OCTET_STRING: u8 = 0x04;
const VERSION_0: &[u8] = b"\x02\x01\x00";
/// `rsaEncryption` with its NULL parameters (RFC 8017 appendix A.1).
const RSA: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01\x05\x00";
/// `id-ecPublicKey` and the curves (RFC 5480 section 2.1.1).
const EC: &[u8] = b"\x06\x07\x2a\x86\x48\xce\x3d\x02\x01";
const P256: &[u8] = b"\x06\x08\x2a\x86\x48\xce\x3d\x03\x01\x07";
const P384: &[u8] = b"\x06\x05\x2b\x81\x04\x00\x22";
const P521: &[u8] = b"\x06\x05\x2b\x81\x04\x00\x23";

pub(super) enum PrivateKey {
    Jwk(String),
    Der(Der),
}

pub(super) enum Der {
    Pkcs8(Vec<u8>),
    /// PKCS#1 or SEC 1, which older `openssl` commands write and browsers do not import.
    Traditional(Vec<u8>),
}

impl PrivateKey {
    pub(super) fn read(file: &[u8]) -> Result<Self, &'static str> {
        if file.first() == Some(&SEQUENCE) {
            return Ok(Self::Der(Der::Pkcs8(file.to_vec())));
        }
        let text = String::from_utf8_lossy(file);
        let text = text.trim_start_matches('\u{feff}').trim();
        if text.starts_with('{') {
            return Ok(Self::Jwk(text.to_owned()));
        }
        if text.contains("ENCRYPTED") {
            return Err(
                "This key has a passphrase; make a copy without one with: openssl pkey -in key.pem -out copy.pem",
            );
        }
        let traditional = || pem_block(text, "RSA PRIVATE KEY").or_else(|| pem_block(text, "EC PRIVATE KEY"));
        let der = pem_block(text, "PRIVATE KEY").map(Der::Pkcs8).or_else(|| traditional().map(Der::Traditional));
        der.map(Self::Der).ok_or("This file holds no private key; choose a PEM, PKCS#8 or JWK private key")
    }
}

impl Der {
    /// The `PrivateKeyInfo` of RFC 5208 section 5. A traditional key is taken to be of the type that `scheme` needs.
    pub(super) fn to_pkcs8(&self, scheme: Scheme) -> Vec<u8> {
        let key = match self {
            Self::Pkcs8(der) => return der.clone(),
            Self::Traditional(key) => key,
        };
        let identifier: &[&[u8]] = match scheme {
            Scheme::Ecdsa(Curve::P256) => &[EC, P256],
            Scheme::Ecdsa(Curve::P384) => &[EC, P384],
            Scheme::Ecdsa(Curve::P521) => &[EC, P521],
            Scheme::RsaPkcs1 | Scheme::RsaPss => &[RSA],
        };
        element(SEQUENCE, &[VERSION_0, &element(SEQUENCE, identifier), &element(OCTET_STRING, &[key])])
    }
}

fn pem_block(text: &str, label: &str) -> Option<Vec<u8>> {
    let (_, rest) = text.split_once(&format!("-----BEGIN {label}-----"))?;
    let digits: Vec<u8> = rest.bytes().take_while(|&byte| byte != b'-').filter(u8::is_ascii_graphic).collect();
    BASE64_STANDARD.decode(digits).ok()
}

/// A DER element (X.690 section 8.1).
fn element(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    let mut length: Vec<u8> = content.len().to_be_bytes().into_iter().skip_while(|&byte| byte == 0).collect();
    if !matches!(length[..], [..0x80]) {
        length.insert(0, 0x80 | length.len() as u8);
    }
    [vec![tag], length, content].concat()
}

#[cfg(test)]
mod tests {
    use aws_lc_rs::{
        encoding::AsDer,
        signature::{ECDSA_P521_SHA512_FIXED_SIGNING as ES512, EcdsaKeyPair, KeyPair},
    };

    use super::*;

    #[test]
    fn a_sec1_key_is_wrapped_as_pkcs8() {
        let pair = EcdsaKeyPair::generate(&ES512).unwrap();
        let sec1 = BASE64_STANDARD.encode(pair.private_key().as_der().unwrap().as_ref());
        let label = "EC PRIVATE KEY";
        let file = format!("-----BEGIN {label}-----\r\n{sec1}\r\n-----END {label}-----");
        let Ok(PrivateKey::Der(der)) = PrivateKey::read(file.as_bytes()) else { panic!("not read") };
        let wrapped = EcdsaKeyPair::from_pkcs8(&ES512, &der.to_pkcs8(Scheme::Ecdsa(Curve::P521))).unwrap();
        assert_eq!(wrapped.public_key().as_ref(), pair.public_key().as_ref());
    }

    #[test]
    fn a_public_or_encrypted_key_is_refused_with_the_cause() {
        let refusal = |label| PrivateKey::read(format!("-----BEGIN {label}-----\nAAAA\n").as_bytes()).err().unwrap();
        assert!(refusal("PUBLIC KEY").contains("no private key"));
        assert!(refusal("ENCRYPTED PRIVATE KEY").contains("passphrase"));
    }
}
