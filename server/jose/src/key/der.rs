//! Keys in DER: `SubjectPublicKeyInfo`, PKCS#1 and X.509 certificates, detected by their structure.

use jiff::Timestamp;
use x509_parser::asn1_rs::{Any, FromDer, Oid, Tag};
use x509_parser::certificate::X509Certificate;
use x509_parser::certification_request::X509CertificationRequest;
use x509_parser::x509::SubjectPublicKeyInfo;

use super::error::KeyError;
use super::material::KeyMaterial;
use super::public_key::{Certificate, PublicKey, StoredCertificate};
use crate::algorithm::Curve;

const RSA: &str = "1.2.840.113549.1.1.1";
const RSA_PSS: &str = "1.2.840.113549.1.1.10";
const EC: &str = "1.2.840.10045.2.1";

/// The key types and curves that people have, so that a refusal can name them.
const NAMES: &[(&str, &str)] = &[
    ("1.2.840.10040.4.1", "DSA"),
    ("1.2.840.10046.2.1", "Diffie-Hellman"),
    ("1.2.840.113549.1.3.1", "Diffie-Hellman"),
    ("1.3.101.110", "X25519"),
    ("1.3.101.111", "X448"),
    ("1.3.101.112", "Ed25519"),
    ("1.3.101.113", "Ed448"),
    ("2.16.840.1.101.3.4.3.17", "ML-DSA-44"),
    ("2.16.840.1.101.3.4.3.18", "ML-DSA-65"),
    ("2.16.840.1.101.3.4.3.19", "ML-DSA-87"),
    ("1.2.840.10045.3.1.1", "P-192 (secp192r1)"),
    ("1.3.132.0.33", "P-224 (secp224r1)"),
    ("1.2.840.10045.3.1.7", "P-256"),
    ("1.3.132.0.34", "P-384"),
    ("1.3.132.0.35", "P-521"),
    ("1.3.132.0.31", "secp192k1"),
    ("1.3.132.0.32", "secp224k1"),
    ("1.3.132.0.10", "secp256k1"),
    ("1.3.36.3.3.2.8.1.1.5", "brainpoolP224r1"),
    ("1.3.36.3.3.2.8.1.1.7", "brainpoolP256r1"),
    ("1.3.36.3.3.2.8.1.1.9", "brainpoolP320r1"),
    ("1.3.36.3.3.2.8.1.1.11", "brainpoolP384r1"),
    ("1.3.36.3.3.2.8.1.1.13", "brainpoolP512r1"),
    ("1.2.156.10197.1.301", "SM2"),
];

/// Whether bytes begin as a DER key does, and as no text does.
pub(crate) fn is_der(bytes: &[u8]) -> bool {
    matches!(bytes, [0x30, 0x80..=0x83, ..] | [0x30, _, 0x30, _, 0x06, ..] | [0x30, _, 0x02, ..])
}

/// One item of a key file.
pub(crate) enum Item {
    Key(PublicKey),
    /// In DER. Whether its key is the client's depends on the file's other certificates.
    Certificate(Vec<u8>),
}

/// Reads keys and certificates that follow each other.
pub(crate) fn read(mut bytes: &[u8]) -> Result<Vec<Item>, KeyError> {
    let mut items = Vec::new();
    loop {
        if is_pkcs7(bytes) {
            return Err(KeyError::Pkcs7);
        }
        let (rest, fields) = sequence(bytes).ok_or(KeyError::Damaged("key or certificate"))?;
        let tags: Vec<Tag> = fields.iter().map(Any::tag).collect();
        match tags.as_slice() {
            [_, _, Tag::BitString] => items.push(Item::Certificate(parse_certificate(bytes)?.as_raw().to_vec())),
            [Tag::Integer, _] => items.push(Item::Key(read_pkcs1(bytes)?.into())),
            // The trust settings that OpenSSL appends to a TRUSTED CERTIFICATE.
            _ if matches!(items.last(), Some(Item::Certificate(_))) && !tags.contains(&Tag::BitString) => {}
            _ => items.push(Item::Key(read_spki(bytes)?.into())),
        }
        if rest.iter().all(|byte| byte.is_ascii_whitespace() || *byte == 0) {
            return Ok(items);
        }
        bytes = rest.trim_ascii_start();
    }
}

pub(super) fn parse_certificate(bytes: &[u8]) -> Result<X509Certificate<'_>, KeyError> {
    X509Certificate::from_der(bytes).map(|(_, certificate)| certificate).map_err(|_| {
        let is_request = X509CertificationRequest::from_der(bytes).is_ok();
        if is_request { KeyError::SigningRequest } else { KeyError::Damaged("certificate") }
    })
}

pub(super) fn read_certificate(bytes: &[u8]) -> Result<(KeyMaterial, StoredCertificate), KeyError> {
    let certificate = parse_certificate(bytes)?;
    // "No expiry" is the last second of 9999 (RFC 5280 section 4.1.2.5), a day past the range of `Timestamp`.
    let not_after = certificate.validity().not_after.timestamp().min(Timestamp::MAX.as_second());
    let summary = Certificate {
        subject: certificate.subject().to_string(),
        not_after: Timestamp::from_second(not_after).map_err(|_| KeyError::Damaged("certificate"))?,
    };
    Ok((read_spki(certificate.public_key().raw)?, StoredCertificate { summary, der: certificate.as_raw().to_vec() }))
}

pub(crate) fn read_spki(bytes: &[u8]) -> Result<KeyMaterial, KeyError> {
    let (_, spki) = SubjectPublicKeyInfo::from_der(bytes).map_err(|_| KeyError::Damaged("public key"))?;
    let key = &spki.subject_public_key.data;
    match spki.algorithm.algorithm.to_id_string().as_str() {
        RSA => read_pkcs1(key),
        EC => KeyMaterial::ec(named_curve(spki.algorithm.parameters.as_ref())?, key),
        RSA_PSS => Err(KeyError::RsaPssOnly),
        other => Err(KeyError::KeyType(name_of(other).into())),
    }
}

fn read_pkcs1(bytes: &[u8]) -> Result<KeyMaterial, KeyError> {
    let (_, [n, e]) = integer_pair(bytes).ok_or(KeyError::Damaged("RSA key"))?;
    KeyMaterial::rsa(n, e)
}

fn named_curve(parameters: Option<&Any<'_>>) -> Result<Curve, KeyError> {
    let oid = match parameters {
        Some(any) if any.tag() == Tag::Oid => Oid::new(any.data.into()).to_id_string(),
        Some(any) if any.tag() == Tag::Sequence => return Err(KeyError::ExplicitCurve),
        _ => return Err(KeyError::Damaged("EC key")),
    };
    let name = name_of(&oid);
    Curve::from_name(name).ok_or_else(|| KeyError::Curve(name.into()))
}

fn name_of(oid: &str) -> &str {
    NAMES.iter().find(|(known, _)| *known == oid).map_or(oid, |(_, name)| name)
}

/// Looks at the start only, because these bundles are often BER with no lengths.
fn is_pkcs7(bytes: &[u8]) -> bool {
    const SIGNED_DATA: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02";
    (2..=5).filter_map(|header_len| bytes.get(header_len..)).any(|content| content.starts_with(SIGNED_DATA))
}

/// Whether bytes are exactly a sequence of two integers, as a DER ECDSA signature is.
pub(crate) fn is_integer_pair(bytes: &[u8]) -> bool {
    integer_pair(bytes).is_some_and(|(rest, _)| rest.is_empty())
}

fn integer_pair(bytes: &[u8]) -> Option<(&[u8], [&[u8]; 2])> {
    let (rest, fields) = sequence(bytes)?;
    match fields.as_slice() {
        [a, b] if a.tag() == Tag::Integer && b.tag() == Tag::Integer => Some((rest, [a.data, b.data])),
        _ => None,
    }
}

/// What follows the sequence that `bytes` start with, and its fields.
pub(crate) fn sequence(bytes: &[u8]) -> Option<(&[u8], Vec<Any<'_>>)> {
    let (rest, outer) = Any::from_der(bytes).ok().filter(|(_, outer)| outer.tag() == Tag::Sequence)?;
    let (mut content, mut fields) = (outer.data, Vec::new());
    while !content.is_empty() {
        let (after, field) = Any::from_der(content).ok()?;
        fields.push(field);
        content = after;
    }
    Some((rest, fields))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{CERTIFICATE, EC, RSA, assert_reads, assert_refuses, body, run, run_text};
    use crate::testing::TestKey;
    use crate::{Algorithm, read_keys};

    #[test]
    fn each_structure_reads_as_pem_der_and_bare_base64() {
        let (p384, p521) = (TestKey::generate(Algorithm::Es384), TestKey::generate(Algorithm::Es512));
        let mut cases = vec![(&*RSA, "openssl rsa -in key.pem -RSAPublicKey_out")];
        for key in [&*EC, &p384, &p521] {
            cases.push((key, "openssl ec -in key.pem -pubout -conv_form compressed"));
        }
        for key in [&*RSA, &*EC, &p384, &p521] {
            cases.extend([(key, "openssl pkey -in key.pem -pubout"), (key, CERTIFICATE)]);
        }
        for (key, command) in cases {
            let pem = run_text(key, command);
            assert_reads(&pem, &[key]);
            assert_reads(body(&pem), &[key]);
            assert_reads(body(&pem).replace('+', "-").replace('/', "_").replace(['=', '\n'], ""), &[key]);
            assert_reads(run(key, &format!("{command} -outform DER; echo")), &[key]);
        }
    }

    #[test]
    fn a_certificate_gives_its_subject_and_expiry_even_when_expired() {
        let script =
            "openssl req -new -key key.pem -subj /O=Shop/CN=old | openssl x509 -req -key key.pem -set_serial 1 -days 0";
        let keys = read_keys(&run(&EC, script)).unwrap();
        let certificate = keys[0].certificate().unwrap();
        assert_eq!(certificate.subject, "O=Shop, CN=old");
        assert!((0..600).contains(&(Timestamp::now().as_second() - certificate.not_after.as_second())));
    }

    #[test]
    fn a_certificate_that_never_expires_is_read() {
        let mut der = run(&EC, &format!("{CERTIFICATE} -days 36500 -outform DER"));
        let time = der.windows(3).position(|window| window == b"\x18\x0f2").unwrap() + 2;
        der[time..time + 15].copy_from_slice(b"99991231235959Z");
        assert_eq!(
            read_keys(&der).unwrap()[0].certificate().unwrap().not_after.as_second(),
            Timestamp::MAX.as_second()
        );
    }

    #[test]
    fn other_key_types_and_curves_are_named() {
        for (options, words) in [
            ("ed25519", "Ed25519"),
            ("ed448", "Ed448"),
            ("x25519", "X25519"),
            ("RSA -pkeyopt rsa_keygen_bits:1024", "1024 bits"),
            ("RSA-PSS -pkeyopt rsa_keygen_bits:1024", "RSA-PSS"),
            ("EC -pkeyopt group:secp256k1", "secp256k1"),
            ("EC -pkeyopt group:secp224r1", "P-224 (secp224r1)"),
            ("EC -pkeyopt group:prime192v1", "P-192"),
            ("EC -pkeyopt group:brainpoolP256r1", "brainpoolP256r1"),
            ("EC -pkeyopt group:secp160r1", "1.3.132.0.8"),
            ("EC -pkeyopt group:P-256 -pkeyopt ec_param_enc:explicit", "explicit curve parameters"),
        ] {
            assert_refuses(run(&EC, &format!("openssl genpkey -algorithm {options} | openssl pkey -pubout")), words);
        }
        assert_refuses(run(&EC, "openssl dsaparam -genkey -noout 1024 | openssl pkey -pubout"), "DSA");
    }

    #[test]
    fn requests_and_bundles_are_refused_with_the_command_that_unpacks_them() {
        let bundle = format!("{CERTIFICATE} -out c.pem; openssl crl2pkcs7 -nocrl -certfile c.pem");
        for form in ["PEM", "DER"] {
            assert_refuses(
                run(&EC, &format!("openssl req -new -key key.pem -subj /CN=a -outform {form}")),
                "openssl req",
            );
            assert_refuses(run(&EC, &format!("{bundle} -outform {form}")), "openssl pkcs7");
        }
    }

    #[test]
    fn truncated_der_and_trailing_bytes_are_refused() {
        let der = run(&RSA, "openssl pkey -in key.pem -pubout -outform DER");
        assert_refuses(&der[..der.len() - 1], "damaged");
        assert_refuses([&der, &b"more"[..]].concat(), "damaged");
    }
}
