//! Encrypts as a client does.

use aws_lc_rs::agreement::{ECDH_P256, PrivateKey};
use aws_lc_rs::cipher::{EncryptionContext, PaddedBlockEncryptingKey, UnboundCipherKey};
use aws_lc_rs::error::Unspecified;
use aws_lc_rs::key_wrap::{AesKek, BlockCipher, KeyWrap};
use aws_lc_rs::rsa::{OaepPublicEncryptingKey, PublicEncryptingKey};
use aws_lc_rs::{aead, rand};
use serde_json::{Value, json};

use super::merge::merged;
use crate::algorithm::Curve;
use crate::encoding::{base64url, decode_strict};
use crate::jwe::content::{Construction, ContentEncryption, EncryptedContent, cbc_tag};
use crate::jwe::key_management::{Agreement, KeyManagement, Mode};
use crate::key::{KeyMaterial, jwk};

/// Makes a compact JWE for `recipient_jwk`. The header has `cty` (`JWT`) and the recipient's `kid`, if it has one.
pub fn encrypt(plaintext: &[u8], recipient_jwk: &Value, alg: &str, enc: &str) -> String {
    encrypt_with_header(plaintext, recipient_jwk, alg, enc, &json!({}))
}

/// As [`encrypt`], with the members of `header` replacing the default ones; `null` removes one.
pub fn encrypt_with_header(plaintext: &[u8], recipient_jwk: &Value, alg: &str, enc: &str, header: &Value) -> String {
    let (management, encryption) = (alg.parse().expect("an accepted alg"), enc.parse().expect("an accepted enc"));
    let party = |name| header.get(name).and_then(Value::as_str).and_then(decode_strict).unwrap_or_default();
    let peer = recipient_jwk.as_object().expect("a JWK").clone();
    let recipient = Agreement { peer, apu: party("apu"), apv: party("apv") };
    let keys = content_key(management, encryption, &recipient).expect("a recipient key that fits alg");

    let defaults = json!({ "alg": alg, "enc": enc, "cty": "JWT", "kid": recipient_jwk.get("kid"), "epk": keys.epk });
    let header = base64url(merged(defaults, header).to_string());
    let content = encrypt_content(encryption, &keys.plain, header.as_bytes(), plaintext).expect("encryption");
    format!("{header}.{}", [keys.encrypted, content.iv, content.ciphertext, content.tag].map(base64url).join("."))
}

struct ContentKey {
    plain: Vec<u8>,
    encrypted: Vec<u8>,
    epk: Value,
}

fn content_key(management: KeyManagement, encryption: ContentEncryption, recipient: &Agreement) -> Option<ContentKey> {
    let mut plain = vec![0; encryption.key_len()];
    rand::fill(&mut plain).ok()?;
    let ephemeral = PrivateKey::generate(&ECDH_P256).ok()?;
    let epk = KeyMaterial::ec(Curve::P256, ephemeral.compute_public_key().ok()?.as_ref()).ok()?.jwk_members().into();
    match management.mode() {
        Mode::Oaep(padding) => {
            let key = PublicEncryptingKey::from_der(jwk::read_material(&recipient.peer).ok()?.spki()).ok()?;
            let mut encrypted = vec![0; key.key_size_bytes()];
            OaepPublicEncryptingKey::new(key).ok()?.encrypt(padding, &plain, &mut encrypted, None).ok()?;
            Some(ContentKey { plain, encrypted, epk: Value::Null })
        }
        Mode::DirectAgreement => {
            let plain = recipient.derive(&ephemeral, encryption.into(), encryption.key_len())?.to_vec();
            Some(ContentKey { plain, encrypted: Vec::new(), epk })
        }
        Mode::AgreementWithWrap(cipher) => {
            let wrapping_key = recipient.derive(&ephemeral, management.into(), cipher.key_len())?;
            let mut encrypted = vec![0; plain.len() + 8];
            AesKek::new(cipher, &wrapping_key).ok()?.wrap(&plain, &mut encrypted).ok()?;
            Some(ContentKey { plain, encrypted, epk })
        }
    }
}

fn encrypt_content(
    encryption: ContentEncryption,
    key: &[u8],
    aad: &[u8],
    plaintext: &[u8],
) -> Result<EncryptedContent, Unspecified> {
    let mut ciphertext = plaintext.to_vec();
    match encryption.construction() {
        Construction::Gcm(algorithm) => {
            let mut iv = [0; aead::NONCE_LEN];
            rand::fill(&mut iv)?;
            let key = aead::LessSafeKey::new(aead::UnboundKey::new(algorithm, key)?);
            let nonce = aead::Nonce::assume_unique_for_key(iv);
            let tag = key.seal_in_place_separate_tag(nonce, aead::Aad::from(aad), &mut ciphertext)?;
            Ok(EncryptedContent { iv: iv.to_vec(), ciphertext, tag: tag.as_ref().to_vec() })
        }
        Construction::CbcHmac(algorithm, mac) => {
            let mut iv = [0; 16];
            rand::fill(&mut iv)?;
            let (mac_key, cipher_key) = key.split_at(key.len() / 2);
            let key = PaddedBlockEncryptingKey::cbc_pkcs7(UnboundCipherKey::new(algorithm, cipher_key)?)?;
            key.less_safe_encrypt(&mut ciphertext, EncryptionContext::Iv128(iv.into()))?;
            Ok(EncryptedContent { tag: cbc_tag(mac, mac_key, aad, &iv, &ciphertext), iv: iv.to_vec(), ciphertext })
        }
    }
}
