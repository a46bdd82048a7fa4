//! The keys that protect stored secrets. Each master key gives one generation of them.

use aws_lc_rs::{
    aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey},
    constant_time,
    hmac::{self, HMAC_SHA256},
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use zeroize::Zeroizing;

use super::master_key::MasterKey;
use crate::{Error, Result, secret::hmac_parts};

const KEY_BYTES: usize = 32;

pub(super) struct DataKeys {
    /// Both keys, for the next master key to encrypt.
    bytes: Zeroizing<Vec<u8>>,
    encryption: RandomizedNonceKey,
    hashing: hmac::Key,
}

impl DataKeys {
    pub(super) fn derive(master: &MasterKey) -> Result<Self> {
        Self::new([master.derive("private keys").as_ref(), master.derive("client secrets").as_ref()].concat().into())
    }

    fn new(bytes: Zeroizing<Vec<u8>>) -> Result<Self> {
        let (encryption, hashing) =
            bytes.split_at_checked(KEY_BYTES).ok_or_else(|| Error::internal("a data key is too short"))?;
        let encryption = RandomizedNonceKey::new(&AES_256_GCM, encryption).map_err(Error::internal)?;
        Ok(Self { encryption, hashing: hmac::Key::new(HMAC_SHA256, hashing), bytes })
    }

    pub(super) fn same_as(&self, other: &Self) -> bool {
        constant_time::verify_slices_are_equal(&self.bytes, &other.bytes).is_ok()
    }

    pub(super) fn seal(&self, label: &str, secret: &[u8]) -> Result<String> {
        let mut sealed = secret.to_vec();
        let nonce = self.encryption.seal_in_place_append_tag(Aad::from(label), &mut sealed).map_err(Error::internal)?;
        Ok(BASE64_URL_SAFE_NO_PAD.encode([nonce.as_ref().as_slice(), &sealed].concat()))
    }

    pub(super) fn unseal(&self, label: &str, sealed: &str) -> Result<Zeroizing<Vec<u8>>> {
        let damaged = || Error::internal(format!("the stored key {label} is damaged"));
        let mut bytes = Zeroizing::new(BASE64_URL_SAFE_NO_PAD.decode(sealed).map_err(|_| damaged())?);
        let (nonce, ciphertext) = bytes.split_first_chunk_mut::<NONCE_LEN>().ok_or_else(damaged)?;
        let opened = self.encryption.open_in_place(Nonce::assume_unique_for_key(*nonce), Aad::from(label), ciphertext);
        Ok(Zeroizing::new(opened.map_err(|_| damaged())?.to_vec()))
    }

    pub(super) fn hash(&self, parts: &[&str]) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(hmac_parts(&self.hashing, parts))
    }

    /// Encrypts the keys of an earlier generation.
    pub(super) fn wrap(&self, generation: usize, keys: &Self) -> Result<String> {
        self.seal(&label(generation), &keys.bytes)
    }

    /// The reverse of [`DataKeys::wrap`].
    pub(super) fn unwrap(&self, generation: usize, wrapped: &str) -> Result<Self> {
        Self::new(self.unseal(&label(generation), wrapped)?)
    }
}

fn label(generation: usize) -> String {
    format!("of generation {generation}")
}
