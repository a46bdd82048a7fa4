//! One JSON Web Key (RFC 7517), uploaded or fetched.

use serde_json::Value;

use super::der;
use super::error::{KeyError, Secret};
use super::material::KeyMaterial;
use super::public_key::{Metadata, PublicKey, StoredCertificate};
use crate::algorithm::{Algorithm, Curve, KeyKind};
use crate::encoding::decode_lenient;
use crate::json::{JsonObject, type_name};

/// The members that only a private key has (RFC 7518 sections 6.2.2 and 6.3.2).
pub(crate) const PRIVATE_MEMBERS: [&str; 6] = ["d", "p", "q", "dp", "dq", "qi"];
const ENCRYPTION_OPERATIONS: [&str; 6] = ["encrypt", "decrypt", "wrapKey", "unwrapKey", "deriveKey", "deriveBits"];
/// The registered JWE algorithms that use an RSA or EC key.
const ENCRYPTION_ALGORITHMS: [&str; 9] = [
    "RSA1_5",
    "RSA-OAEP",
    "RSA-OAEP-256",
    "RSA-OAEP-384",
    "RSA-OAEP-512",
    "ECDH-ES",
    "ECDH-ES+A128KW",
    "ECDH-ES+A192KW",
    "ECDH-ES+A256KW",
];

/// Reads a key that may verify signatures.
pub(crate) fn read(jwk: &Value) -> Result<PublicKey, KeyError> {
    let jwk = without_secret(jwk)?;
    check_purpose(jwk)?;
    let material = read_material(jwk)?;
    let metadata =
        Metadata { kid: kid(jwk)?, alg: algorithm(jwk, material.kind())?, certificate: certificate(jwk, &material)? };
    Ok(PublicKey::new(material, metadata))
}

impl PublicKey {
    /// Reads the `jwk` of a JWS header, such as a DPoP proof's. Only its numbers count, as the sender chose the rest.
    pub fn from_header_jwk(jwk: &Value) -> Result<Self, KeyError> {
        read_material(without_secret(jwk)?).map(Self::from)
    }
}

fn without_secret(jwk: &Value) -> Result<&JsonObject, KeyError> {
    let jwk = jwk.as_object().ok_or(KeyError::NotAJwk(type_name(jwk)))?;
    if PRIVATE_MEMBERS.iter().any(|name| member(jwk, name).is_some()) {
        return Err(Secret::Jwk.into());
    }
    if string(jwk, "kty")? == Some("oct") {
        return Err(KeyError::Symmetric);
    }
    Ok(jwk)
}

/// Reads the numbers of a key, whatever it is for.
pub(crate) fn read_material(jwk: &JsonObject) -> Result<KeyMaterial, KeyError> {
    match required_string(jwk, "kty")? {
        "RSA" => KeyMaterial::rsa(&number(jwk, "n")?, &number(jwk, "e")?),
        "EC" => {
            let name = required_string(jwk, "crv")?;
            let curve = Curve::from_name(name).ok_or_else(|| KeyError::Curve(name.into()))?;
            KeyMaterial::ec_coordinates(curve, &number(jwk, "x")?, &number(jwk, "y")?)
        }
        "OKP" => Err(KeyError::KeyType(required_string(jwk, "crv")?.into())),
        other => Err(KeyError::JwkType(other.into())),
    }
}

fn check_purpose(jwk: &JsonObject) -> Result<(), KeyError> {
    match string(jwk, "use")? {
        None | Some("sig") => {}
        Some("enc") => return Err(KeyError::ForEncryption("use")),
        Some(other) => return Err(KeyError::Use(other.into())),
    }
    if string(jwk, "alg")?.is_some_and(|alg| ENCRYPTION_ALGORITHMS.contains(&alg)) {
        return Err(KeyError::ForEncryption("alg"));
    }
    let Some(operations) = array(jwk, "key_ops")? else { return Ok(()) };
    let allows = |name: &str| operations.iter().any(|operation| operation == name);
    if allows("verify") {
        Ok(())
    } else if ENCRYPTION_OPERATIONS.into_iter().any(allows) {
        Err(KeyError::ForEncryption("key_ops"))
    } else {
        Err(KeyError::Operations)
    }
}

fn kid(jwk: &JsonObject) -> Result<Option<String>, KeyError> {
    let kid = string(jwk, "kid")?;
    // An id that was garbled by a legacy code page would never match a request's.
    if kid.is_some_and(|kid| kid.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER)) {
        return Err(KeyError::InvalidMember { name: "kid", expected: "printable text, in a file saved as UTF-8" });
    }
    Ok(kid.map(str::to_owned))
}

fn algorithm(jwk: &JsonObject, kind: KeyKind) -> Result<Option<Algorithm>, KeyError> {
    match string(jwk, "alg")?.map(str::parse).transpose()? {
        Some(alg) if !kind.fits(alg) => Err(KeyError::AlgorithmMismatch { alg, kind }),
        alg => Ok(alg),
    }
}

/// The certificate in `x5c` that holds the JWK's own key. RFC 7517 section 4.7 puts it first, and some tools last.
fn certificate(jwk: &JsonObject, material: &KeyMaterial) -> Result<Option<StoredCertificate>, KeyError> {
    let Some(chain) = array(jwk, "x5c")?.filter(|chain| !chain.is_empty()) else { return Ok(None) };
    let invalid = || KeyError::InvalidMember { name: "x5c", expected: "a list of certificates in base64 DER" };
    for entry in chain {
        match der::read_certificate(&entry.as_str().and_then(decode_lenient).ok_or_else(invalid)?) {
            Ok((certified, certificate)) if certified == *material => return Ok(Some(certificate)),
            Err(KeyError::Damaged(_) | KeyError::SigningRequest) => return Err(invalid()),
            Ok(_) | Err(_) => {}
        }
    }
    Err(KeyError::CertificateMismatch)
}

/// Serialisers write unset fields as `null` or `""`; both count as absent.
fn member<'a>(jwk: &'a JsonObject, name: &str) -> Option<&'a Value> {
    jwk.get(name).filter(|value| !value.is_null() && *value != "")
}

fn string<'a>(jwk: &'a JsonObject, name: &'static str) -> Result<Option<&'a str>, KeyError> {
    let invalid = KeyError::InvalidMember { name, expected: "a string" };
    member(jwk, name).map(|value| value.as_str().ok_or(invalid)).transpose()
}

fn array<'a>(jwk: &'a JsonObject, name: &'static str) -> Result<Option<&'a [Value]>, KeyError> {
    let invalid = KeyError::InvalidMember { name, expected: "an array" };
    member(jwk, name).map(|value| value.as_array().map(Vec::as_slice).ok_or(invalid)).transpose()
}

fn required_string<'a>(jwk: &'a JsonObject, name: &'static str) -> Result<&'a str, KeyError> {
    string(jwk, name)?.ok_or(KeyError::MissingMember(name))
}

fn number(jwk: &JsonObject, name: &'static str) -> Result<Vec<u8>, KeyError> {
    decode_lenient(required_string(jwk, name)?).ok_or(KeyError::InvalidMember { name, expected: "base64url" })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::encoding::base64url;
    use crate::fixtures::{CERTIFICATE, EC, RSA, body, run_text};
    use crate::testing::{TestKey, merged};

    #[test]
    fn metadata_is_kept_and_unknown_members_dropped() {
        let metadata = json!({ "kid": "2026", "alg": "RS384", "use": "sig", "key_ops": ["verify"], "ext": true });
        let key = read(&merged(RSA.jwk(), &metadata)).unwrap();
        assert_eq!((key.kid(), key.algorithms()), (Some("2026"), vec![Algorithm::Rs384]));
        assert_eq!(key.jwk_json(), merged(RSA.jwk(), &json!({ "kid": "2026", "alg": "RS384" })).to_string());
    }

    #[test]
    fn unset_members_count_as_absent() {
        let mut jwk = merged(EC.jwk(), &json!({ "kid": "", "x5c": [] }));
        for name in ["d", "alg", "use", "key_ops"] {
            jwk[name] = Value::Null;
        }
        assert_eq!(read(&jwk), Ok(EC.public()));
    }

    #[test]
    fn numbers_may_have_a_sign_byte_padding_or_the_standard_alphabet() {
        for (key, name) in [(&RSA, "n"), (&EC, "x")] {
            let signed = [vec![0, 0], number(key.jwk().as_object().unwrap(), name).unwrap()].concat();
            let padded = body(&crate::encoding::pem("NUMBER", &signed));
            assert_eq!(read(&merged(key.jwk(), &json!({ name: padded }))), Ok(key.public()));
        }
    }

    #[test]
    fn a_coordinate_may_lack_its_leading_zero() {
        let x = |key: &TestKey| number(key.jwk().as_object().unwrap(), "x").unwrap();
        let key = std::iter::repeat_with(|| TestKey::generate(Algorithm::Es512)).find(|key| x(key)[0] == 0).unwrap();
        assert_eq!(read(&merged(key.jwk(), &json!({ "x": base64url(&x(&key)[1..]) }))), Ok(key.public()));
    }

    #[test]
    fn x5c_gives_the_certificate_if_it_holds_the_same_key() {
        let x5c = json!({ "x5c": [body(&run_text(&EC, CERTIFICATE))] });
        let key = read(&merged(EC.jwk(), &x5c)).unwrap();
        assert_eq!(key.certificate().unwrap().subject, "CN=client.example");
        assert_eq!(key.jwk_json(), EC.public().jwk_json());
        assert_eq!(read(&merged(RSA.jwk(), &x5c)), Err(KeyError::CertificateMismatch));
    }

    #[test]
    fn an_invalid_member_is_named() {
        for (changes, words) in [
            (json!({ "kty": null }), "no \"kty\""),
            (json!({ "kty": "ec" }), "\"ec\"; it must be exactly \"RSA\" or \"EC\""),
            (json!({ "y": null }), "no \"y\""),
            (json!({ "x": "!" }), "\"x\" must be base64url"),
            (json!({ "kid": 7 }), "\"kid\" must be a string"),
            (json!({ "kid": "cl\u{fffd}" }), "UTF-8"),
            (json!({ "x5c": ["AAAA"] }), "\"x5c\" must be"),
            (json!({ "crv": "secp256k1" }), "secp256k1"),
            (json!({ "kty": "OKP", "crv": "Ed25519" }), "Ed25519"),
            (json!({ "kty": "oct" }), "shared secret"),
            (json!({ "d": "AQAB" }), "private"),
            (json!({ "use": "enc" }), "encryption"),
            (json!({ "alg": "ECDH-ES" }), "encryption"),
            (json!({ "key_ops": ["deriveBits"] }), "encryption"),
            (json!({ "key_ops": ["sign"] }), "\"verify\""),
            (json!({ "use": "tls" }), "\"tls\""),
            (json!({ "alg": "PS256" }), "PS256"),
            (json!({ "alg": "ES384" }), "ES384, which an EC P-256 key cannot verify"),
        ] {
            let message = read(&merged(EC.jwk(), &changes)).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
