//! Signs and encrypts a request object with the browser's Web Cryptography API. No private key leaves this module.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64_URL};
use js_sys::{JSON, Object, Promise, Reflect, Uint8Array};
use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{CryptoKey, CryptoKeyPair, SubtleCrypto};

use super::{
    algorithm::{Scheme, SigningAlgorithm},
    private_key::PrivateKey,
};
use crate::ui::random_bytes;

const GCM_IV_BYTES: usize = 12;
const GCM_TAG_BYTES: usize = 16;

type Result<T> = std::result::Result<T, JsValue>;

/// A private key that the browser will not export, and the JWS algorithm that it signs with.
#[derive(Clone)]
pub(super) struct Signer {
    pub(super) algorithm: SigningAlgorithm,
    key: CryptoKey,
}

impl Signer {
    /// A new key pair. Its public half is returned as a JWK.
    pub(super) async fn generate(algorithm: &SigningAlgorithm) -> Result<(Self, String)> {
        let generated = subtle()?.generate_key_with_object(&parameters(algorithm)?, false, &usage("sign")?)?;
        let pair: CryptoKeyPair = resolved(generated).await?;
        let jwk: Object = resolved(subtle()?.export_key("jwk", &pair.get_public_key())?).await?;
        // Only "sign" was asked for, so the browser says that the public half may do nothing.
        Reflect::delete_property(&jwk, &"key_ops".into())?;
        Ok((Self { algorithm: algorithm.clone(), key: pair.get_private_key() }, JSON::stringify(&jwk)?.into()))
    }

    /// Fails unless the key fits the algorithm.
    pub(super) async fn import(key: &PrivateKey, algorithm: &SigningAlgorithm) -> Result<Self> {
        let (format, data) = match key {
            PrivateKey::Jwk(json) => ("jwk", object(json)?),
            PrivateKey::Der(der) => ("pkcs8", Uint8Array::from(&*der.to_pkcs8(algorithm.scheme)).into()),
        };
        let imported =
            subtle()?.import_key_with_object(format, &data, &parameters(algorithm)?, false, &usage("sign")?)?;
        Ok(Self { algorithm: algorithm.clone(), key: resolved(imported).await? })
    }

    /// A compact JWS with no `kid`, so that the server tries every key that fits.
    pub(super) async fn sign(&self, claims: &str) -> Result<String> {
        let header = format!(r#"{{"alg":"{}","typ":"oauth-authz-req+jwt"}}"#, self.algorithm.name);
        let input = format!("{}.{}", BASE64_URL.encode(header), BASE64_URL.encode(claims));
        let signed =
            subtle()?.sign_with_object_and_u8_array(&parameters(&self.algorithm)?, &self.key, input.as_bytes())?;
        Ok(format!("{input}.{}", BASE64_URL.encode(bytes(signed).await?)))
    }
}

/// The server's RSA encryption key.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Recipient {
    pub jwk: String,
}

impl Recipient {
    /// A compact JWE, with RSA-OAEP-256 and A256GCM (RFC 7516 section 5.1).
    pub(super) async fn encrypt(&self, jws: &str) -> Result<String> {
        let header = BASE64_URL.encode(r#"{"alg":"RSA-OAEP-256","enc":"A256GCM","cty":"JWT"}"#);
        let (content_key, iv) = (random_bytes::<32>()?, random_bytes::<GCM_IV_BYTES>()?);

        let oaep = object(r#"{"name":"RSA-OAEP","hash":"SHA-256"}"#)?;
        let wrapped_key = encrypt("jwk", &object(&self.jwk)?, &oaep, &content_key).await?;

        let gcm = object(r#"{"name":"AES-GCM"}"#)?;
        set_bytes(&gcm, "iv", &iv)?;
        set_bytes(&gcm, "additionalData", header.as_bytes())?;
        let encrypted = encrypt("raw", &Uint8Array::from(&content_key[..]), &gcm, jws.as_bytes()).await?;
        let (ciphertext, tag) = encrypted.split_last_chunk::<GCM_TAG_BYTES>().ok_or(JsValue::NULL)?;

        let parts = [&wrapped_key, &iv[..], ciphertext, tag].map(|part| BASE64_URL.encode(part));
        Ok(format!("{header}.{}", parts.join(".")))
    }
}

async fn encrypt(key_format: &str, key: &Object, parameters: &Object, plaintext: &[u8]) -> Result<Vec<u8>> {
    let imported = subtle()?.import_key_with_object(key_format, key, parameters, false, &usage("encrypt")?)?;
    let key = resolved(imported).await?;
    bytes(subtle()?.encrypt_with_object_and_u8_array(parameters, &key, plaintext)?).await
}

/// One dictionary serves generating, importing and signing: each reads the members that it knows.
fn parameters(algorithm: &SigningAlgorithm) -> Result<Object> {
    let scheme = match algorithm.scheme {
        Scheme::RsaPkcs1 => r#""name":"RSASSA-PKCS1-v1_5","modulusLength":2048"#.to_owned(),
        // RFC 7518 section 3.5: the salt is as long as the hash.
        Scheme::RsaPss => format!(r#""name":"RSA-PSS","modulusLength":2048,"saltLength":{}"#, algorithm.hash_bits / 8),
        Scheme::Ecdsa(curve) => format!(r#""name":"ECDSA","namedCurve":"{}""#, curve.name()),
    };
    let parameters = object(&format!(r#"{{{scheme},"hash":"SHA-{}"}}"#, algorithm.hash_bits))?;
    set_bytes(&parameters, "publicExponent", &[1, 0, 1])?;
    Ok(parameters)
}

fn subtle() -> Result<SubtleCrypto> {
    Ok(window().crypto()?.subtle())
}

fn usage(operation: &str) -> Result<JsValue> {
    JSON::parse(&format!(r#"["{operation}"]"#))
}

fn object(json: &str) -> Result<Object> {
    JSON::parse(json)?.dyn_into()
}

fn set_bytes(object: &Object, member: &str, bytes: &[u8]) -> Result<bool> {
    Reflect::set(object, &member.into(), &Uint8Array::from(bytes))
}

async fn resolved<T: JsCast>(promise: Promise) -> Result<T> {
    Ok(JsFuture::from(promise).await?.unchecked_into())
}

async fn bytes(promise: Promise) -> Result<Vec<u8>> {
    Ok(Uint8Array::new(&JsFuture::from(promise).await?).to_vec())
}
