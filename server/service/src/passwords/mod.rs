//! Accepting new passwords, and checking passwords under a throttle.
//!
//! Failures count against the pair of account and address, and against the address alone. They never count against
//! the account alone, so nobody else can lock its owner out.

mod hash;

use std::{net::IpAddr, sync::Arc};

use ipnet::Ipv6Net;
use jargate_oauth::{FieldErrors, text::unicode};
use jargate_store::{Administrator, Store, Transaction, User};
use jiff::SignedDuration;

use crate::{Caller, Clock, Error, Result, blocking_pool::Workers, secret};

/// The fewest characters in a password.
pub const MIN_PASSWORD_LENGTH: usize = 8;
const MAX_PASSWORD_LENGTH: usize = 1024;
const WINDOW: SignedDuration = SignedDuration::from_mins(15);
const FAILURES_PER_ACCOUNT_AND_ADDRESS: i64 = 5;
const FAILURES_PER_ADDRESS: i64 = 100;

/// Something with a password.
pub(crate) trait Account {
    /// Keeps the failures of users and of administrators apart.
    const KIND: &str;

    /// The hash to compare with, unless the account may not sign in.
    fn password_hash(&self) -> Option<&str>;
}

impl Account for User {
    const KIND: &str = "user";

    fn password_hash(&self) -> Option<&str> {
        self.enabled.then_some(&self.password_hash)
    }
}

impl Account for Administrator {
    const KIND: &str = "administrator";

    fn password_hash(&self) -> Option<&str> {
        Some(&self.password_hash)
    }
}

/// Hashed, because people type passwords into name fields.
fn account_key<A: Account>(name: &str) -> String {
    secret::hash_parts(&[A::KIND, &unicode::composed(&name.trim().to_lowercase())])
}

/// One IPv6 subscriber has a whole /64.
pub(crate) fn address_key(address: Option<IpAddr>) -> String {
    match address {
        Some(IpAddr::V6(address)) => format!("[{}]", Ipv6Net::new(address, 64).map_or(address, |net| net.network())),
        Some(IpAddr::V4(address)) => format!("[{address}]"),
        None => "[]".to_owned(),
    }
}

/// Lets the owner of a new password in at once, from wherever they had been failing.
pub(crate) async fn clear_failures<A: Account>(transaction: &Transaction, name: &str) -> Result<()> {
    Ok(transaction.clear_sign_in_failures(&account_key::<A>(name)).await?)
}

/// Hashes and checks the passwords of users and administrators.
pub(crate) struct Passwords {
    store: Store,
    clock: Arc<dyn Clock>,
    workers: Workers,
}

impl Passwords {
    pub(crate) fn new(store: Store, clock: Arc<dyn Clock>) -> Self {
        Self { store, clock, workers: Workers::new() }
    }

    /// Hashes a new password. Fails if it is not acceptable, or if `errors` already holds other fields' faults.
    pub(crate) async fn hash_new(&self, password: &str, mut errors: FieldErrors) -> Result<String> {
        if !(MIN_PASSWORD_LENGTH..=MAX_PASSWORD_LENGTH).contains(&unicode::composed(password).chars().count()) {
            errors.add("password", format!("A password has {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH} characters"));
        }
        errors.or(())?;
        hash::create(&self.workers.acquire().await?, password).await
    }

    /// Succeeds if `account`, which `name` was looked up as, exists and has this password.
    pub(crate) async fn check<'a, A: Account>(
        &self,
        account: Option<&'a A>,
        name: &str,
        password: &str,
        caller: &Caller,
    ) -> Result<&'a A> {
        let from = address_key(caller.address);
        let (pair, address) = (format!("{}{from}", account_key::<A>(name)), format!("{}{from}", A::KIND));
        // Once to keep throttled callers out of the queue, and again at its head, so that a burst gains nothing.
        self.check_throttle(&pair, &address).await?;
        let permit = self.workers.acquire().await?;
        let had_failed = self.check_throttle(&pair, &address).await?;

        let matches = hash::verify(&permit, password, account.and_then(A::password_hash).map(str::to_owned)).await?;
        if had_failed || !matches {
            let (transaction, now) = (self.store.begin().await?, self.clock.now());
            if matches {
                transaction.clear_sign_in_failures(&pair).await?;
            } else {
                transaction.count_sign_in_failure(&pair, now, now + WINDOW).await?;
                transaction.count_sign_in_failure(&address, now, now + WINDOW).await?;
            }
            transaction.commit().await?;
        }
        account.filter(|_| matches).ok_or(Error::Unauthorized)
    }

    /// Fails while either limit is reached. Returns whether the pair has failures.
    async fn check_throttle(&self, pair: &str, address: &str) -> Result<bool> {
        let now = self.clock.now();
        let of_pair = self.store.read().sign_in_failures(pair, now).await?;
        let of_address = self.store.read().sign_in_failures(address, now).await?;
        let limits = [(of_pair, FAILURES_PER_ACCOUNT_AND_ADDRESS), (of_address, FAILURES_PER_ADDRESS)];
        let reached = limits.into_iter().filter_map(|(failures, limit)| failures.filter(|it| it.count >= limit));
        match reached.map(|failures| failures.window_ends_at).max() {
            Some(end) => {
                Err(Error::Throttled { retry_after_seconds: end.duration_since(now).unsigned_abs().as_secs() + 1 })
            }
            None => Ok(of_pair.is_some()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ipv6_subnet_counts_as_one_address() {
        let key = |address: &str| address_key(address.parse().ok());
        assert_eq!(key("2001:db8::1"), key("2001:db8::ffff:2"));
        assert_ne!(key("2001:db8::1"), key("2001:db8:0:1::1"));
        assert!(!key("192.0.2.10").starts_with(&key("192.0.2.1")));
    }
}
