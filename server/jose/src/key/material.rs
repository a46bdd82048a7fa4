//! The key policy. Every format ends in one of the two constructors here.

use std::ops::RangeInclusive;

use aws_lc_rs::digest::{SHA256, digest};
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa::PublicKeyComponents;
use aws_lc_rs::signature::ParsedPublicKey;

use super::error::KeyError;
use crate::algorithm::{Curve, KeyKind};
use crate::encoding::base64url;
use crate::json::JsonObject;
use crate::limits::RSA_BITS;

/// With an exponent of 1 anyone can sign, and AWS-LC verifies with none that has more than 33 bits.
const RSA_EXPONENT_BITS: RangeInclusive<usize> = 2..=33;
/// The first byte of a point that has both coordinates (SEC 1 section 2.3.3).
const UNCOMPRESSED: u8 = 4;

/// The numbers of an accepted key, in their one canonical form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeyMaterial {
    numbers: Numbers,
    spki: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Numbers {
    Rsa { n: Vec<u8>, e: Vec<u8> },
    Ec { curve: Curve, x: Vec<u8>, y: Vec<u8> },
}

impl KeyMaterial {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::decode_strict;
    use crate::fixtures::EC;

    const F4: &[u8] = &[1, 0, 1];

    fn modulus(bits: usize) -> Vec<u8> {
        let mut n = vec![0xff; bits.div_ceil(8)];
        n[0] >>= n.len() * 8 - bits;
        n
    }

    #[test]
    fn rsa_has_2048_to_4096_bits_not_counting_leading_zeros() {
        let padded = |bits| KeyMaterial::rsa(&[vec![0; 200], modulus(bits)].concat(), F4);
        for bits in [2048, 2049, 3072, 4096] {
            assert_eq!(padded(bits).unwrap().kind(), KeyKind::Rsa { bits });
            assert_eq!(padded(bits), KeyMaterial::rsa(&modulus(bits), F4));
        }
        for bits in [1024, 2047, 4097, 4104] {
            assert_eq!(
                padded(bits).unwrap_err().to_string(),
                format!("RSA key has {bits} bits; 2048 to 4096 are accepted")
            );
        }
    }

    #[test]
    fn impossible_rsa_numbers_are_refused() {
        for e in [&[][..], &[1], &[2], &[1, 0, 0], &[2, 0, 0, 0, 1]] {
            assert_eq!(KeyMaterial::rsa(&modulus(2048), e), Err(KeyError::RsaExponent));
        }
        for e in [&[3][..], &[1, 0xff, 0xff, 0xff, 0xff]] {
            assert!(KeyMaterial::rsa(&modulus(2048), e).is_ok());
        }
        assert_eq!(KeyMaterial::rsa(&[0xfe; 256], F4), Err(KeyError::RsaModulus));
    }

    #[test]
    fn a_point_must_be_on_its_curve() {
        let [x, y] = ["x", "y"].map(|name| decode_strict(EC.jwk()[name].as_str().unwrap()).unwrap());
        assert_eq!(KeyMaterial::ec_coordinates(Curve::P256, &x, &y).unwrap().thumbprint(), EC.public().thumbprint());
        assert_eq!(KeyMaterial::ec_coordinates(Curve::P256, &y, &x), Err(KeyError::NotOnCurve(Curve::P256)));
        assert_eq!(KeyMaterial::ec_coordinates(Curve::P384, &x, &y), Err(KeyError::NotOnCurve(Curve::P384)));
        for point in [&[][..], &[0], &[4], &[[4].as_slice(), &[0; 64]].concat()] {
            assert_eq!(KeyMaterial::ec(Curve::P256, point), Err(KeyError::NotOnCurve(Curve::P256)));
        }
    }
}
