//! The check `decryption`. Whoever sent the object gets one answer for every cryptographic failure. An administrator
//! also gets what the header shows, which is public and so cannot serve as an oracle.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::{DecryptionKey, JsonObject, Jwe, JweError, KeyKind, parse_json_object};
use serde_json::Value;

use super::{check::Check, examination::Examination};
use crate::{Encryption, Fault, text};

const FETCH_KEYS: &str = "Have the client fetch this server's jwks_uri again and encrypt to a key with use 'enc'";

impl Examination {
    pub(super) fn decrypt(&mut self, request: &str, encryption: &Encryption) -> Option<Vec<u8>> {
        let parsed = Jwe::parse(request);
        let header = parsed.as_ref().map_or_else(|_| decode_header(request), |jwe| Some(jwe.header().clone()));
        let header = header.map(|header| &*self.encryption_header.insert(header));
        let error = match parsed {
            Err(error @ JweError::Format(_)) => error,
            _ if !encryption.settings.enabled => {
                return self.findings.record(Check::Decryption, Err(Fault::EncryptionDisabled));
            }
            parsed => match parsed.and_then(|jwe| jwe.decrypt(&encryption.keys)) {
                Ok(plaintext) => return self.findings.record(Check::Decryption, Ok(plaintext)),
                Err(error) => error,
            },
        };
        let advice = match &error {
            JweError::Format(cause) => return self.findings.record(Check::Format, Err(Fault::malformed(cause))),
            JweError::KeyManagement(_) => "Set the client's encryption algorithm (alg) to one of those".to_owned(),
            JweError::ContentEncryption(_) => "Set the client's content encryption (enc) to one of those".to_owned(),
            JweError::Compressed => "Turn compression off in the client".to_owned(),
            JweError::Undecryptable => header.map(|header| key_advice(header, &encryption.keys)).unwrap_or_default(),
        };
        self.findings.fail(Check::Decryption, Fault::DecryptionFailed { cause: error.to_string() }, Some(advice));
        None
    }
}

/// The header of a JWS or JWE, whatever is wrong with the rest.
pub(super) fn decode_header(object: &str) -> Option<JsonObject> {
    parse_json_object(&BASE64_URL_SAFE_NO_PAD.decode(object.split('.').next()?).ok()?).ok()
}

fn key_advice(header: &JsonObject, keys: &[DecryptionKey]) -> String {
    let Some(kid) = header.get("kid").and_then(Value::as_str).filter(|kid| !kid.is_empty()) else {
        return wrong_curve(header).unwrap_or_else(|| {
            format!(
                "The header has no kid, and none of this server's encryption keys decrypts the object: it was \
                 encrypted to another key, or altered. {FETCH_KEYS}"
            )
        });
    };
    let Some(key) = keys.iter().find(|key| key.kid() == kid) else {
        let (kid, known) = (text::quote(kid), text::list(keys.iter().map(|key| text::quote(key.kid()))));
        return format!(
            "The header's kid is {kid}, and this server's encryption keys are {known}. The client uses a deleted \
             key, a signing key or another server's key. {FETCH_KEYS}"
        );
    };
    wrong_key_type(header, key).or_else(|| wrong_curve(header)).unwrap_or_else(|| {
        format!(
            "The header's kid names one of this server's keys, so the object was altered, or encrypted to another \
             key under that id. {FETCH_KEYS}"
        )
    })
}

fn wrong_key_type(header: &JsonObject, key: &DecryptionKey) -> Option<String> {
    let (alg, kind) = (header.get("alg")?.as_str()?, key.public().kind());
    let fitting: &[&str] = match kind {
        KeyKind::Rsa { .. } => &["RSA-OAEP", "RSA-OAEP-256"],
        KeyKind::Ec(_) => &["ECDH-ES", "ECDH-ES+A128KW", "ECDH-ES+A256KW"],
    };
    (!fitting.contains(&alg)).then(|| {
        format!("alg is {alg}, and kid names the {kind} key. Use the other key, or one of {}", text::list(fitting))
    })
}

fn wrong_curve(header: &JsonObject) -> Option<String> {
    let curve = header.get("epk")?.get("crv")?.as_str().filter(|curve| *curve != "P-256")?;
    Some(format!("The header's epk is on {}, and this server's EC key is on P-256. {FETCH_KEYS}", text::quote(curve)))
}
