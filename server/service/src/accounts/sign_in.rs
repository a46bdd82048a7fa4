//! Checking a name and password, throttled.
//!
//! Failures count against the pair of account and address, and against the address alone. They never count against
//! the account alone, so a stranger cannot lock its owner out.

use std::net::IpAddr;

use ipnet::Ipv6Net;
use jargate_store::{Administrator, Transaction, User};
use jiff::SignedDuration;

use super::password;
use crate::{Caller, Error, Result, Service, secret};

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
    secret::hash_parts(&[A::KIND, &name.trim().to_lowercase()])
}

/// One IPv6 subscriber has a whole /64.
fn address_key(address: Option<IpAddr>) -> String {
    match address {
        Some(IpAddr::V6(address)) => format!("[{}]", Ipv6Net::new(address, 64).map_or(address, |net| net.network())),
        Some(IpAddr::V4(address)) => format!("[{address}]"),
        None => "[]".to_owned(),
    }
}

/// Lets the owner of a new password in at once, from wherever they had been failing.
pub(super) async fn forgive<A: Account>(transaction: &Transaction, name: &str) -> Result<()> {
    Ok(transaction.clear_sign_in_failures(&account_key::<A>(name)).await?)
}

impl Service {
    /// Succeeds if `account`, which `name` was looked up as, exists and has this password.
    pub(crate) async fn check_password<'a, A: Account>(
        &self,
        account: Option<&'a A>,
        name: &str,
        password: &str,
        caller: &Caller,
    ) -> Result<&'a A> {
        let from = address_key(caller.address);
        let (pair, address) = (format!("{}{from}", account_key::<A>(name)), format!("{}{from}", A::KIND));
        // Once to keep throttled callers out of the line, and again at its head, so that a burst gains nothing.
        self.check_throttle(&pair, &address).await?;
        let turn = self.0.password_workers.turn().await?;
        let had_failed = self.check_throttle(&pair, &address).await?;

        let matches = password::verify(&turn, password, account.and_then(A::password_hash).map(str::to_owned)).await?;
        if had_failed || !matches {
            let (transaction, now) = (self.0.store.begin().await?, self.now());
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
        let now = self.now();
        let of_pair = self.read().sign_in_failures(pair, now).await?;
        let of_address = self.read().sign_in_failures(address, now).await?;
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
