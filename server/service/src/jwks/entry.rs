//! When a key set is fetched, and for how long it serves. No I/O: the time is an argument.

use std::sync::Arc;

use jargate_jose::KeySet;
use jiff::{SignedDuration, Timestamp};

const DEFAULT_LIFETIME: SignedDuration = SignedDuration::from_mins(5);
const SHORTEST_LIFETIME: SignedDuration = SignedDuration::from_mins(1);
const LONGEST_LIFETIME: SignedDuration = SignedDuration::from_hours(24);
/// How long past its expiry the last good set serves while the host is down.
const GRACE: SignedDuration = SignedDuration::from_hours(1);
/// The least time between fetches that anonymous callers or a failing host can cause.
const PAUSE: SignedDuration = SignedDuration::from_secs(10);

/// A key set, and the `max-age` that came with it.
pub(super) struct Fetched {
    pub(super) set: KeySet,
    pub(super) max_age: Option<SignedDuration>,
}

/// Why a fetch is wanted.
#[derive(Clone, Copy)]
pub(super) enum FetchReason {
    /// There may be no fresh set.
    Expiry,
    /// An object had an unknown `kid` or a signature that failed.
    Mismatch,
}

#[derive(Default)]
pub(super) struct CacheEntry {
    fetches: u64,
    /// The last good set and its expiry.
    good: Option<(Arc<KeySet>, Timestamp)>,
    /// Why and when the last fetch failed, if it did.
    failure: Option<(String, Timestamp)>,
    last_mismatch: Option<Timestamp>,
}

impl CacheEntry {
    /// How many fetches have ended.
    pub(super) fn fetches(&self) -> u64 {
        self.fetches
    }

    pub(super) fn allows(&self, reason: FetchReason, now: Timestamp) -> bool {
        match reason {
            FetchReason::Expiry => {
                self.good.as_ref().is_none_or(|(_, expiry)| now >= *expiry)
                    && self.failure.as_ref().is_none_or(|(_, failed_at)| now >= *failed_at + PAUSE)
            }
            FetchReason::Mismatch => self.last_mismatch.is_none_or(|last| now >= last + PAUSE),
        }
    }

    /// Whether the caller, who last saw `fetches_before`, is to fetch now.
    pub(super) fn claim(&mut self, fetches_before: u64, reason: FetchReason, now: Timestamp) -> bool {
        let granted = self.fetches == fetches_before && self.allows(reason, now);
        if granted && matches!(reason, FetchReason::Mismatch) {
            self.last_mismatch = Some(now);
        }
        granted
    }

    pub(super) fn store_fetch_result(&mut self, outcome: Result<Fetched, String>, now: Timestamp) {
        self.fetches += 1;
        match outcome {
            Ok(Fetched { set, max_age }) => {
                let lifetime = max_age.unwrap_or(DEFAULT_LIFETIME).clamp(SHORTEST_LIFETIME, LONGEST_LIFETIME);
                (self.good, self.failure) = (Some((Arc::new(set), now + lifetime)), None);
            }
            Err(cause) => self.failure = Some((cause, now)),
        }
    }

    /// The set to verify with, or why there is none.
    pub(super) fn usable(&self, now: Timestamp) -> Result<Arc<KeySet>, String> {
        match (&self.good, &self.failure) {
            (Some((set, expiry)), _) if now < *expiry + GRACE => Ok(set.clone()),
            (_, Some((cause, _))) => Err(cause.clone()),
            _ => Err("It has not been fetched yet".to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(second: i64) -> Timestamp {
        Timestamp::from_second(second).unwrap()
    }

    fn fetched(max_age: Option<i64>) -> CacheEntry {
        let mut entry = CacheEntry::default();
        entry.store_fetch_result(
            Ok(Fetched { set: KeySet::default(), max_age: max_age.map(SignedDuration::from_secs) }),
            at(0),
        );
        entry
    }

    #[test]
    fn max_age_is_held_between_a_minute_and_a_day() {
        for (max_age, lifetime) in [(None, 300), (Some(0), 60), (Some(600), 600), (Some(1 << 40), 86_400)] {
            let entry = fetched(max_age);
            assert!(!entry.allows(FetchReason::Expiry, at(lifetime - 1)), "{max_age:?}");
            assert!(entry.allows(FetchReason::Expiry, at(lifetime)), "{max_age:?}");
        }
    }

    #[test]
    fn the_last_good_set_serves_for_an_hour_past_its_expiry() {
        let mut entry = fetched(None);
        entry.store_fetch_result(Err("down".into()), at(300));
        assert!(entry.usable(at(3899)).is_ok());
        assert_eq!(entry.usable(at(3900)).unwrap_err(), "down");
    }

    #[test]
    fn a_failing_host_is_left_alone_for_ten_seconds() {
        let mut entry = CacheEntry::default();
        entry.store_fetch_result(Err("down".into()), at(0));
        assert_eq!([9, 10].map(|second| entry.allows(FetchReason::Expiry, at(second))), [false, true]);
    }

    #[test]
    fn mismatches_cause_one_fetch_in_ten_seconds() {
        let mut entry = fetched(None);
        assert_eq!([0, 9, 10].map(|second| entry.claim(1, FetchReason::Mismatch, at(second))), [true, false, true]);
    }

    #[test]
    fn nobody_fetches_what_someone_else_just_has() {
        assert!(!fetched(None).claim(0, FetchReason::Mismatch, at(0)));
    }
}
