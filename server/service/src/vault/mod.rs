//! Everything that is protected with the master key.
//!
//! A hash cannot be made again under another key, so a rotation rewrites no stored secret. The new master key encrypts
//! the data keys of the earlier ones, and each stored value names its generation. New values use the newest.

mod data_keys;
mod master_key;
mod open;

use aws_lc_rs::hmac::{self, HMAC_SHA256};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use data_keys::DataKeys;
use jargate_store::{Settings, StoreError};
pub(crate) use master_key::MasterKey;
use serde::{Serialize, de::DeserializeOwned};
use zeroize::Zeroizing;

use crate::{
    Error, Result,
    secret::{self, hmac_parts},
};

pub(crate) struct Vault {
    check: String,
    current: DataKeys,
    /// By generation.
    retired: Vec<DataKeys>,
    /// It has no generations, so that whoever has an earlier master key can forge no ticket.
    tickets: hmac::Key,
}

impl Vault {
    /// `retired` is what [`Vault::wrap_for`] gave at the last rotation.
    pub(crate) fn new(master: &MasterKey, retired: &[String]) -> Result<Self> {
        let current = DataKeys::derive(master)?;
        let retired = retired.iter().enumerate().map(|(generation, keys)| current.unwrap(generation, keys));
        Ok(Self {
            check: master.check(),
            retired: retired.collect::<Result<_>>()?,
            current,
            tickets: hmac::Key::new(HMAC_SHA256, master.derive("tickets").as_ref()),
        })
    }

    /// A value that identifies the master key and tells nothing about it.
    pub(crate) fn check(&self) -> &str {
        &self.check
    }

    /// Fails if the database has been given another master key.
    pub(crate) fn check_current(&self, settings: &Settings) -> Result<()> {
        if settings.master_key_check == self.check { Ok(()) } else { Err(StoreError::MasterKeyChanged.into()) }
    }

    /// The data keys of every generation, encrypted for the next. `None` if that master key has been used before.
    pub(crate) fn wrap_for(&self, next: &Self) -> Result<Option<Vec<String>>> {
        if self.generations().any(|keys| keys.same_as(&next.current)) {
            return Ok(None);
        }
        let wrapped = self.generations().enumerate().map(|(generation, keys)| next.current.wrap(generation, keys));
        wrapped.collect::<Result<_>>().map(Some)
    }

    fn generations(&self) -> impl Iterator<Item = &DataKeys> {
        self.retired.iter().chain([&self.current])
    }

    /// Puts the generation before a value. The first has no number, as in format 1.
    fn numbered(&self, value: String) -> String {
        match self.retired.len() {
            0 => value,
            generation => format!("{generation}.{value}"),
        }
    }

    /// The keys that a stored value was made with, and the value without its number.
    fn keys_of<'a>(&self, stored: &'a str) -> Result<(&DataKeys, &'a str)> {
        let (generation, value) = stored.split_once('.').unwrap_or(("0", stored));
        let generation = generation.parse().map_err(|_| Error::internal("a stored secret is damaged"))?;
        Ok((self.generations().nth(generation).ok_or(StoreError::MasterKeyChanged)?, value))
    }

    /// Encrypts a secret for the row that `label` names.
    pub(crate) fn seal(&self, label: &str, secret: &[u8]) -> Result<String> {
        Ok(self.numbered(self.current.seal(label, secret)?))
    }

    /// The reverse of [`Vault::seal`].
    pub(crate) fn unseal(&self, label: &str, sealed: &str) -> Result<Zeroizing<Vec<u8>>> {
        let (keys, sealed) = self.keys_of(sealed)?;
        keys.unseal(label, sealed)
    }

    /// What is stored in place of a client secret. People choose these, so the hash is keyed: a copy of the database
    /// does not allow guessing, and the token endpoint needs no slow hash.
    pub(crate) fn hash_client_secret(&self, client_id: &str, client_secret: &str) -> String {
        self.numbered(self.current.hash(&[client_id, client_secret]))
    }

    /// Whether `stored` is the hash of this secret. Comparing hashes would miss one of an earlier generation.
    pub(crate) fn is_client_secret(&self, stored: &str, client_id: &str, client_secret: &str) -> Result<bool> {
        let (keys, hash) = self.keys_of(stored)?;
        Ok(secret::same(hash, &keys.hash(&[client_id, client_secret])))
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

#[cfg(test)]
mod tests {
    use super::*;

    fn master_key() -> MasterKey {
        MasterKey::new(&secret::random::<32>().unwrap())
    }

    fn vault() -> Vault {
        Vault::new(&master_key(), &[]).unwrap()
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

    /// The vault after a rotation.
    fn rotated(vault: &Vault) -> Vault {
        let master = master_key();
        Vault::new(&master, &vault.wrap_for(&Vault::new(&master, &[]).unwrap()).unwrap().unwrap()).unwrap()
    }

    #[test]
    fn a_later_generation_opens_what_an_earlier_one_sealed() {
        let first = vault();
        let sealed = first.seal("one", b"private").unwrap();
        assert_eq!(*rotated(&rotated(&first)).unseal("one", &sealed).unwrap(), b"private");
    }

    #[test]
    fn an_earlier_generation_has_no_key_to_later_values() {
        let first = vault();
        let sealed = rotated(&first).seal("one", b"private").unwrap();
        assert!(first.unseal("one", sealed.strip_prefix("1.").unwrap()).is_err());
    }
}
