//! Content encryption: AES-GCM and AES-CBC with HMAC (RFC 7518 section 5).

use aws_lc_rs::cipher::{self, DecryptionContext, PaddedBlockDecryptingKey, UnboundCipherKey};
use aws_lc_rs::error::Unspecified;
use aws_lc_rs::{aead, constant_time, hmac};

/// A value of the `enc` header.
#[derive(Clone, Copy, Debug, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
pub(crate) enum ContentEncryption {
    #[strum(serialize = "A128GCM")]
    A128Gcm,
    #[strum(serialize = "A192GCM")]
    A192Gcm,
    #[strum(serialize = "A256GCM")]
    A256Gcm,
    #[strum(serialize = "A128CBC-HS256")]
    A128CbcHs256,
    #[strum(serialize = "A192CBC-HS384")]
    A192CbcHs384,
    #[strum(serialize = "A256CBC-HS512")]
    A256CbcHs512,
}

pub(crate) enum Construction {
    Gcm(&'static aead::Algorithm),
    CbcHmac(&'static cipher::Algorithm, hmac::Algorithm),
}

/// The last three parts of a JWE.
#[derive(Clone, Debug)]
pub(crate) struct EncryptedContent {
    pub(crate) iv: Vec<u8>,
    pub(crate) ciphertext: Vec<u8>,
    pub(crate) tag: Vec<u8>,
}

impl ContentEncryption {
    pub(crate) fn construction(self) -> Construction {
        match self {
            Self::A128Gcm => Construction::Gcm(&aead::AES_128_GCM),
            Self::A192Gcm => Construction::Gcm(&aead::AES_192_GCM),
            Self::A256Gcm => Construction::Gcm(&aead::AES_256_GCM),
            Self::A128CbcHs256 => Construction::CbcHmac(&cipher::AES_128, hmac::HMAC_SHA256),
            Self::A192CbcHs384 => Construction::CbcHmac(&cipher::AES_192, hmac::HMAC_SHA384),
            Self::A256CbcHs512 => Construction::CbcHmac(&cipher::AES_256, hmac::HMAC_SHA512),
        }
    }

    pub(crate) fn key_len(self) -> usize {
        match self.construction() {
            Construction::Gcm(algorithm) => algorithm.key_len(),
            Construction::CbcHmac(_, mac) => mac.digest_algorithm().output_len(),
        }
    }

    pub(super) fn decrypt(self, key: &[u8], aad: &[u8], content: &EncryptedContent) -> Result<Vec<u8>, Unspecified> {
        let EncryptedContent { iv, ciphertext, tag } = content;
        match self.construction() {
            Construction::Gcm(algorithm) => {
                if tag.len() != algorithm.tag_len() {
                    return Err(Unspecified);
                }
                let key = aead::LessSafeKey::new(aead::UnboundKey::new(algorithm, key)?);
                let nonce = aead::Nonce::try_assume_unique_for_key(iv)?;
                let mut buffer = [ciphertext.as_slice(), tag].concat();
                Ok(key.open_in_place(nonce, aead::Aad::from(aad), &mut buffer)?.to_vec())
            }
            Construction::CbcHmac(algorithm, mac) => {
                let (mac_key, cipher_key) = key.split_at(key.len() / 2);
                // The tag comes first, so that bad padding is never seen in forged input.
                constant_time::verify_slices_are_equal(&cbc_tag(mac, mac_key, aad, iv, ciphertext), tag)?;
                let key = PaddedBlockDecryptingKey::cbc_pkcs7(UnboundCipherKey::new(algorithm, cipher_key)?)?;
                let context = DecryptionContext::Iv128(iv.as_slice().try_into()?);
                Ok(key.decrypt(&mut ciphertext.clone(), context)?.to_vec())
            }
        }
    }
}

/// RFC 7518 section 5.2.2.1. The tag is as long as the MAC key.
pub(crate) fn cbc_tag(mac: hmac::Algorithm, key: &[u8], aad: &[u8], iv: &[u8], ciphertext: &[u8]) -> Vec<u8> {
    let aad_bits = (aad.len() as u64 * 8).to_be_bytes();
    let full = hmac::sign(&hmac::Key::new(mac, key), &[aad, iv, ciphertext, &aad_bits].concat());
    full.as_ref().iter().copied().take(key.len()).collect()
}
