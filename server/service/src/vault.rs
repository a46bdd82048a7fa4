//! The master key, and everything that is protected with it.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use aws_lc_rs::{
    aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey},
    hmac::{self, HMAC_SHA256},
};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD},
};
use serde::{Serialize, de::DeserializeOwned};
use zeroize::Zeroizing;

use crate::{
    Error, Result, StartError,
    secret::{self, hmac_parts},
};

const MASTER_KEY_BYTES: usize = 32;

/// The keys that are derived from the master key, one for each purpose.
pub(crate) struct Vault {
    check: String,
    private_keys: RandomizedNonceKey,
    client_secrets: hmac::Key,
    tickets: hmac::Key,
}

impl Vault {
    /// Reads the master key. A missing one is made, unless the database already depends on one.
    pub(crate) fn open(path: &Path, may_create: bool) -> Result<Self, StartError> {
        let file_error = |cause| StartError::MasterKeyFile { path: path.to_owned(), cause };
        if !path.try_exists().map_err(file_error)? {
            if !may_create {
                return Err(StartError::MissingMasterKey(path.to_owned()));
            }
            create(path, &Zeroizing::new(secret::random()?)).map_err(file_error)?;
        }
        let text = Zeroizing::new(fs::read(path).map_err(file_error)?);
        match BASE64_STANDARD.decode(text.trim_ascii()).map(Zeroizing::new) {
            Ok(master) if master.len() == MASTER_KEY_BYTES => Ok(Self::derive(&master)?),
            _ => Err(StartError::MalformedMasterKey(path.to_owned())),
        }
    }

    fn derive(master: &[u8]) -> Result<Self> {
        // The master key is uniformly random, so HMAC alone is a sound derivation (RFC 5869 section 3.3).
        let master = hmac::Key::new(HMAC_SHA256, master);
        let derive = |purpose: &str| hmac::sign(&master, purpose.as_bytes());
        Ok(Self {
            check: BASE64_URL_SAFE_NO_PAD.encode(derive("check")),
            private_keys: RandomizedNonceKey::new(&AES_256_GCM, derive("private keys").as_ref())
                .map_err(Error::internal)?,
            client_secrets: hmac::Key::new(HMAC_SHA256, derive("client secrets").as_ref()),
            tickets: hmac::Key::new(HMAC_SHA256, derive("tickets").as_ref()),
        })
    }

    /// A value that identifies the master key and tells nothing about it.
    pub(crate) fn check(&self) -> &str {
        &self.check
    }

    /// Encrypts a private key for the row that `label` names.
    pub(crate) fn seal(&self, label: &str, private_key: &[u8]) -> Result<String> {
        let mut sealed = private_key.to_vec();
        let nonce =
            self.private_keys.seal_in_place_append_tag(Aad::from(label), &mut sealed).map_err(Error::internal)?;
        Ok(BASE64_URL_SAFE_NO_PAD.encode([nonce.as_ref().as_slice(), &sealed].concat()))
    }

    /// The reverse of [`Vault::seal`].
    pub(crate) fn unseal(&self, label: &str, sealed: &str) -> Result<Zeroizing<Vec<u8>>> {
        let damaged = || Error::internal(format!("the stored key {label} is damaged"));
        let mut bytes = Zeroizing::new(BASE64_URL_SAFE_NO_PAD.decode(sealed).map_err(|_| damaged())?);
        let (nonce, ciphertext) = bytes.split_first_chunk_mut::<NONCE_LEN>().ok_or_else(damaged)?;
        let opened =
            self.private_keys.open_in_place(Nonce::assume_unique_for_key(*nonce), Aad::from(label), ciphertext);
        Ok(Zeroizing::new(opened.map_err(|_| damaged())?.to_vec()))
    }

    /// What is stored in place of a client secret. People choose these, so the hash is keyed: a copy of the database
    /// does not allow guessing, and the token endpoint needs no slow hash.
    pub(crate) fn hash_client_secret(&self, client_id: &str, client_secret: &str) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(hmac_parts(&self.client_secrets, &[client_id, client_secret]))
    }

    /// State for a hidden form field, which only `browser` can bring back, unaltered, for the same `purpose`.
    /// `attachment` travels as it is, which spares a long request object a second encoding.
    pub(crate) fn issue_ticket(
        &self,
        purpose: &str,
        browser: &str,
        state: &impl Serialize,
        attachment: &str,
    ) -> Result<String> {
        let state = BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(state).map_err(Error::internal)?);
        let tag = BASE64_URL_SAFE_NO_PAD.encode(hmac_parts(&self.tickets, &[purpose, browser, &state, attachment]));
        Ok([&tag, &state, attachment].join("."))
    }

    /// The reverse of [`Vault::issue_ticket`].
    pub(crate) fn read_ticket<'a, T: DeserializeOwned>(
        &self,
        purpose: &str,
        browser: &str,
        ticket: &'a str,
    ) -> Option<(T, &'a str)> {
        let (given, rest) = ticket.split_once('.')?;
        let (state, attachment) = rest.split_once('.')?;
        if !secret::same(
            given,
            &BASE64_URL_SAFE_NO_PAD.encode(hmac_parts(&self.tickets, &[purpose, browser, state, attachment])),
        ) {
            return None;
        }
        Some((serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(state).ok()?).ok()?, attachment))
    }
}

/// Writes the file whole or not at all, for its owner alone. Of processes that start together, the first wins.
fn create(path: &Path, key: &[u8; MASTER_KEY_BYTES]) -> io::Result<()> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::NamedTempFile::new_in(directory)?;
    writeln!(file, "{}", *Zeroizing::new(BASE64_STANDARD.encode(key)))?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Err(lost) if lost.error.kind() != io::ErrorKind::AlreadyExists => Err(lost.error),
        _ if cfg!(unix) => fs::File::open(directory)?.sync_all(),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vault() -> Vault {
        Vault::derive(&secret::random::<32>().unwrap()).unwrap()
    }

    #[test]
    fn a_sealed_key_opens_only_under_its_label_and_master_key() {
        let own = vault();
        let sealed = own.seal("one", b"private").unwrap();
        assert_eq!(*own.unseal("one", &sealed).unwrap(), b"private");
        assert!(own.unseal("two", &sealed).is_err());
        assert!(vault().unseal("one", &sealed).is_err());
        assert!(own.unseal("one", "AAAA").is_err());
    }

    #[test]
    fn a_ticket_is_bound_to_its_purpose_browser_and_content() {
        let vault = vault();
        let ticket = vault.issue_ticket("sign-in", "browser", &1, "a.b").unwrap();
        assert_eq!(vault.read_ticket("sign-in", "browser", &ticket), Some((1, "a.b")));
        assert_eq!(vault.read_ticket::<u8>("logout", "browser", &ticket), None);
        assert_eq!(vault.read_ticket::<u8>("sign-in", "other", &ticket), None);
        assert_eq!(vault.read_ticket::<u8>("sign-in", "browser", &ticket.replace(".MQ.", ".Mg.")), None);
        assert_eq!(vault.read_ticket::<u8>("sign-in", "browser", &ticket.replace("a.b", "a.c")), None);
    }
}
