//! The key policy. Every format ends in one of the two constructors here.

use std::ops::RangeInclusive;

use aws_lc_rs::digest::{SHA256, digest};
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa::PublicKeyComponents;
use aws_lc_rs::signature::ParsedPublicKey;

use super::KeyError;
use crate::algorithm::{Curve, KeyKind};
use crate::encoding::base64url;
use crate::json::JsonObject;

pub(super) const RSA_BITS: RangeInclusive<usize> = 2048..=4096;
/// With an exponent of 1 anyone can sign, and AWS-LC verifies with none that has more than 33 bits.
const RSA_EXPONENT_BITS: RangeInclusive<usize> = 2..=33;
/// The first byte of a point that has both coordinates (SEC 1 section 2.3.3).
const UNCOMPRESSED: u8 = 4;

/// The numbers of an accepted key, in their one canonical form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Material {
    numbers: Numbers,
    spki: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Numbers {
    Rsa { n: Vec<u8>, e: Vec<u8> },
    Ec { curve: Curve, x: Vec<u8>, y: Vec<u8> },
}

impl Material {
    /// An RSA key from its big-endian modulus and exponent.
    pub(crate) fn rsa(n: &[u8], e: &[u8]) -> Result<Self, KeyError> {
        let (n, e) = (without_leading_zeros(n), without_leading_zeros(e));
        if !RSA_BITS.contains(&bit_len(n)) {
            return Err(KeyError::RsaSize { bits: bit_len(n) });
        }
        if !is_odd(n) {
            return Err(KeyError::RsaModulus);
        }
        if !is_odd(e) || !RSA_EXPONENT_BITS.contains(&bit_len(e)) {
            return Err(KeyError::RsaExponent);
        }
        let spki = PublicKeyComponents { n, e }.as_der().map_err(|_| KeyError::Damaged("RSA key"))?;
        Ok(Self { numbers: Numbers::Rsa { n: n.to_vec(), e: e.to_vec() }, spki: spki.as_ref().to_vec() })
    }

    /// An EC key from a SEC 1 point, compressed or not.
    pub(crate) fn ec(curve: Curve, point: &[u8]) -> Result<Self, KeyError> {
        let on_curve = || {
            point.first().filter(|form| (2..=UNCOMPRESSED).contains(form))?;
            let parsed = ParsedPublicKey::new(curve.algorithm().verification(), point).ok()?;
            let spki = parsed.as_der().ok()?.as_ref().to_vec();
            // AWS-LC writes the point last and uncompressed.
            let mut coordinates = spki.rchunks(curve.field_len()).map(<[u8]>::to_vec);
            let (y, x) = (coordinates.next()?, coordinates.next()?);
            Some(Self { numbers: Numbers::Ec { curve, x, y }, spki })
        };
        on_curve().ok_or(KeyError::NotOnCurve(curve))
    }

    /// An EC key from big-endian coordinates. Some libraries drop their leading zeros, and others add a sign byte.
    pub(crate) fn ec_coordinates(curve: Curve, x: &[u8], y: &[u8]) -> Result<Self, KeyError> {
        let mut point = vec![UNCOMPRESSED];
        for coordinate in [x, y].map(without_leading_zeros) {
            let padding = curve.field_len().checked_sub(coordinate.len()).ok_or(KeyError::NotOnCurve(curve))?;
            point.extend(std::iter::repeat_n(0, padding));
            point.extend(coordinate);
        }
        Self::ec(curve, &point)
    }

    pub(crate) fn kind(&self) -> KeyKind {
        match &self.numbers {
            Numbers::Rsa { n, .. } => KeyKind::Rsa { bits: bit_len(n) },
            Numbers::Ec { curve, .. } => KeyKind::Ec(*curve),
        }
    }

    /// The key as a DER `SubjectPublicKeyInfo`.
    pub(crate) fn spki(&self) -> &[u8] {
        &self.spki
    }

    pub(crate) fn thumbprint(&self) -> String {
        base64url(digest(&SHA256, serde_json::Value::Object(self.jwk_members()).to_string().as_bytes()))
    }

    /// The required members of the JWK, in the order that RFC 7638 hashes them.
    pub(crate) fn jwk_members(&self) -> JsonObject {
        let members = match &self.numbers {
            Numbers::Rsa { n, e } => vec![("e", base64url(e)), ("kty", "RSA".into()), ("n", base64url(n))],
            Numbers::Ec { curve, x, y } => {
                vec![("crv", curve.name().into()), ("kty", "EC".into()), ("x", base64url(x)), ("y", base64url(y))]
            }
        };
        members.into_iter().map(|(name, value)| (name.into(), value.into())).collect()
    }
}

fn without_leading_zeros(mut number: &[u8]) -> &[u8] {
    while let [0, rest @ ..] = number {
        number = rest;
    }
    number
}

fn bit_len(number: &[u8]) -> usize {
    number.first().map_or(0, |first| number.len() * 8 - first.leading_zeros() as usize)
}

fn is_odd(number: &[u8]) -> bool {
    number.last().is_some_and(|last| last & 1 == 1)
}
