//! Signed objects in compact form (RFC 7515).

use serde_json::Value;

use crate::algorithm::Algorithm;
use crate::compact;
use crate::format_error::FormatError;
use crate::json::JsonObject;
use crate::key::{PublicKey, der};

/// A well-formed JWS with a JSON payload. Nothing in it can be trusted until [`Jws::verify`] says so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jws {
    text: String,
    /// The length of `header.payload`, which is what the signature covers.
    signed_len: usize,
    header: JsonObject,
    claims: JsonObject,
    signature: Vec<u8>,
}

impl Jws {
    /// Checks the form only: an unsigned object or an unknown `alg` parses, so that the caller can say what is wrong.
    pub fn parse(text: &str) -> Result<Self, FormatError> {
        let [header, payload, signature] = compact::split(text, "JWS")?;
        Ok(Self {
            signed_len: header.len() + 1 + payload.len(),
            header: compact::decode_header(header)?,
            claims: compact::decode_object(payload, "payload")?,
            signature: compact::decode(signature, "signature")?,
            text: text.to_owned(),
        })
    }

    /// The protected header.
    pub fn header(&self) -> &JsonObject {
        &self.header
    }

    /// The payload.
    pub fn claims(&self) -> &JsonObject {
        &self.claims
    }

    /// The `alg` header as it was sent, which may name any algorithm.
    pub fn alg(&self) -> &str {
        self.header_string("alg").unwrap_or_default()
    }

    /// The `kid` header, unless it is empty.
    pub fn kid(&self) -> Option<&str> {
        compact::kid(&self.header)
    }

    /// The `typ` header.
    pub fn typ(&self) -> Option<&str> {
        self.header_string("typ")
    }

    /// The exact text that was parsed.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether `key` signed this object, with the header's algorithm. False if that is no [`Algorithm`] that fits it.
    pub fn verify(&self, key: &PublicKey) -> bool {
        let (Ok(algorithm), Some(signed)) = (self.alg().parse(), self.text.get(..self.signed_len)) else {
            return false;
        };
        key.verify(algorithm, signed.as_bytes(), &self.signature)
    }

    /// Whether an ECDSA signature is in DER, as OpenSSL and Java write it, where RFC 7518 section 3.4 requires R and S.
    pub fn has_der_signature(&self) -> bool {
        self.alg().parse().ok().and_then(Algorithm::curve).is_some() && der::is_integer_pair(&self.signature)
    }

    fn header_string(&self, name: &str) -> Option<&str> {
        self.header.get(name).and_then(Value::as_str)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;
    use crate::encoding::base64url;
    use crate::fixtures::{EC, Edit, RSA, run, seeded};
    use crate::read_keys;
    use crate::testing::TestKey;

    fn with_header(header: Value) -> Result<Jws, FormatError> {
        Jws::parse(&RSA.sign_with_header(&header, &json!({})))
    }

    fn signed_by_openssl(key: &TestKey, alg: &str) -> Jws {
        let message = format!("{}.e30", base64url(json!({ "alg": alg }).to_string()));
        let (family, bits) = alg.split_at(2);
        let padding = if family == "PS" { "-sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:digest" } else { "" };
        let signature = run(key, &format!("printf {message} | openssl dgst -sha{bits} {padding} -sign key.pem"));
        Jws::parse(&format!("{message}.{}", base64url(signature))).unwrap()
    }

    #[test]
    fn each_algorithm_verifies_with_its_own_key_only() {
        let keys = Algorithm::SUPPORTED.map(|algorithm| TestKey::generate(algorithm).with_kid("k"));
        for (signer, algorithm) in keys.iter().zip(Algorithm::SUPPORTED) {
            let text = signer.sign(&json!({ "scope": "openid" }));
            let jws = Jws::parse(&text).unwrap();
            assert_eq!((jws.alg(), jws.kid(), jws.typ()), (algorithm.name(), Some("k"), Some("JWT")));
            assert_eq!((jws.as_str(), &jws.claims()["scope"]), (text.as_str(), &json!("openid")));
            assert!(!jws.has_der_signature());
            for key in &keys {
                assert_eq!(jws.verify(&key.public()), key.pem() == signer.pem());
            }
        }
    }

    #[test]
    fn one_rsa_key_verifies_every_hash_and_padding_unless_its_jwk_names_one() {
        let mut jwk = RSA.jwk();
        jwk["alg"] = "RS384".into();
        let (unrestricted, restricted) = (RSA.public(), read_keys(jwk.to_string().as_bytes()).unwrap().remove(0));
        for alg in ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"] {
            let jws = signed_by_openssl(&RSA, alg);
            assert!(jws.verify(&unrestricted), "{alg}");
            assert_eq!(jws.verify(&restricted), alg == "RS384", "{alg}");
        }
    }

    #[test]
    fn other_algorithms_parse_and_never_verify() {
        for alg in ["none", "HS256", "PS256", "rs256", "RS384", "ES256"] {
            assert!(!with_header(json!({ "alg": alg })).unwrap().verify(&RSA.public()));
        }
        for alg in ["none", "RS256"] {
            let unsigned = format!("{}.e30.", base64url(json!({ "alg": alg }).to_string()));
            assert!(!Jws::parse(&unsigned).unwrap().verify(&RSA.public()));
        }
    }

    #[test]
    fn a_der_signature_is_recognised_and_not_accepted() {
        let jws = signed_by_openssl(&EC, "ES256");
        assert!(jws.has_der_signature());
        assert!(!jws.verify(&EC.public()));
    }

    #[test]
    fn a_signature_of_zeros_is_not_accepted() {
        let text = format!("{}.e30.{}", base64url(r#"{"alg":"ES256"}"#), base64url([0; 64]));
        assert!(!Jws::parse(&text).unwrap().verify(&EC.public()));
    }

    #[test]
    fn a_null_kid_or_typ_is_absent() {
        let jws = Jws::parse(&format!("{}.e30.AA", base64url(r#"{"alg":"ES256","kid":null,"typ":null}"#))).unwrap();
        assert_eq!((jws.kid(), jws.typ()), (None, None));
    }

    #[test]
    fn an_empty_kid_is_absent() {
        assert_eq!(with_header(json!({ "kid": "" })).unwrap().kid(), None);
    }

    #[test]
    fn an_invalid_header_member_is_named() {
        for (header, words) in [
            (json!({ "alg": null }), "no \"alg\""),
            (json!({ "alg": 256 }), "\"alg\" is a number"),
            (json!({ "kid": ["a"] }), "\"kid\" is an array"),
            (json!({ "typ": true }), "\"typ\" is a boolean"),
            (json!({ "crit": ["b64"] }), "\"crit\" requires \"b64\""),
            (json!({ "crit": [] }), "\"crit\""),
        ] {
            let message = with_header(header).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }

    #[test]
    fn only_three_parts_of_canonical_base64url_parse() {
        let header = base64url(r#"{"alg":"RS256"}"#);
        assert!(Jws::parse(&format!("{header}.e30.AA")).is_ok());
        for (rest, part) in [
            ("e30=.AA", "payload"),
            ("e31.AA", "payload"),
            ("e30.AB", "signature"),
            ("e30.+A", "signature"),
            ("e30.AA\n", "signature"),
        ] {
            assert_eq!(Jws::parse(&format!("{header}.{rest}")), Err(FormatError::NotBase64 { part }));
        }
        for (text, actual) in [("", 1), ("a.b", 2), ("a.b.c.d", 4)] {
            assert_eq!(Jws::parse(text), Err(FormatError::PartCount { form: "JWS", expected: 3, actual }));
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_altered_object_verifies(edit in Edit::any(), rsa: bool) {
            let key = if rsa { &RSA } else { &EC };
            let original = key.sign(&json!({ "client_id": "shop" }));
            let altered = String::from_utf8_lossy(&edit.apply(original.as_bytes())).into_owned();
            prop_assert_eq!(Jws::parse(&altered).is_ok_and(|jws| jws.verify(&key.public())), altered == original);
        }

        #[test]
        fn no_arbitrary_payload_and_signature_verify(payload in "\\{(\"[a-c]\":[0-9\\[\\]{}\",]{1,6})?\\}|.*", signature: Vec<u8>) {
            let text = format!("{}.{}.{}", base64url(r#"{"alg":"ES256"}"#), base64url(&payload), base64url(signature));
            prop_assert!(!Jws::parse(&text).is_ok_and(|jws| jws.verify(&EC.public())));
            prop_assert!(Jws::parse(&payload).is_err());
        }
    }
}
