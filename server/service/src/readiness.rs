//! Whether Require JAR would lock a client out. Its form, the list, the overview and the roll-out all ask here.

use std::collections::HashMap;

use jargate_oauth::{Client, GrantType, Requirement};
use jargate_store::{JwksFetch, Traffic};
use jiff::{Timestamp, ToSpan, civil::Date, tz::TimeZone};
use strum::{EnumString, IntoStaticStr, VariantArray};

use crate::key_health::KeyCondition;

pub(crate) const DAYS: i64 = 7;

/// The first of the [`DAYS`] that count, as [`Traffic::day_of`] gives it.
pub(crate) fn first_day(now: Timestamp) -> i64 {
    Traffic::day_of(now) - DAYS + 1
}

/// The date of a day that [`Traffic::day_of`] gave.
pub(crate) fn date_of(day: i64, now: Timestamp) -> Date {
    TimeZone::UTC.to_datetime(now).date().saturating_sub((Traffic::day_of(now) - day).days())
}

/// Authorization requests over the last seven UTC days.
#[derive(Clone, Debug)]
pub struct Readiness {
    /// Oldest first, ending today.
    pub days: Vec<(Date, Traffic)>,
}

/// What the traffic says about turning Require JAR on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Nothing has been accepted, so there is not enough traffic yet.
    NoTraffic,
    /// Every accepted request was signed.
    Ready,
    /// These plain requests would have been refused. Turning Require JAR on needs confirmation.
    PlainTraffic { count: u64, first_day: Date, last_day: Date },
}

/// Whether a client can require JAR today without one refused request. If several apply, it is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum JarReadiness {
    /// It does already, by itself or through its profile.
    Required,
    /// It sends no authorization requests, so it cannot.
    NoCodeGrant,
    /// It cannot until it has a key source. A test key is none.
    NoKeys,
    /// It has sent plain requests, which would be refused.
    PlainTraffic,
    Disabled,
    /// Its JWKS URI fails or has no usable key, so signed requests may be refused too.
    KeysFailing,
    /// None of its own requests was accepted, so nothing shows that it signs.
    NoTraffic,
    /// Every accepted request was signed.
    Ready,
}

/// What [`JarReadiness`] follows from, apart from the traffic.
#[derive(Clone, Debug)]
pub(crate) struct JarSettings {
    pub(crate) is_enabled: bool,
    pub(crate) is_required: bool,
    pub(crate) has_code_grant: bool,
    pub(crate) keys: Option<KeyCondition>,
}

impl JarSettings {
    pub(crate) fn of(client: &Client, fetch: Option<&JwksFetch>) -> Self {
        Self {
            is_enabled: client.enabled,
            is_required: client.requires(Requirement::SignedRequest),
            has_code_grant: client.has_grant(GrantType::AuthorizationCode),
            keys: KeyCondition::of(client, fetch),
        }
    }

    pub(crate) fn has_failing_keys(&self) -> bool {
        matches!(self.keys, Some(KeyCondition::JwksFailing(_) | KeyCondition::NoUsableKeys))
    }

    pub(crate) fn readiness(&self, traffic: Traffic) -> JarReadiness {
        match JarReadiness::of_traffic(traffic) {
            _ if self.is_required => JarReadiness::Required,
            _ if !self.has_code_grant => JarReadiness::NoCodeGrant,
            _ if self.keys.is_none() => JarReadiness::NoKeys,
            JarReadiness::PlainTraffic => JarReadiness::PlainTraffic,
            _ if !self.is_enabled => JarReadiness::Disabled,
            _ if self.has_failing_keys() => JarReadiness::KeysFailing,
            of_traffic => of_traffic,
        }
    }
}

impl JarReadiness {
    /// What is refused today is refused either way, so it does not count.
    fn of_traffic(traffic: Traffic) -> Self {
        match traffic {
            Traffic { plain: 1.., .. } => Self::PlainTraffic,
            Traffic { signed: 1.., .. } => Self::Ready,
            Traffic { .. } => Self::NoTraffic,
        }
    }
}

impl Readiness {
    /// `counted` is by [`Traffic::day_of`].
    pub(crate) fn new(counted: &HashMap<i64, Traffic>, now: Timestamp) -> Self {
        let day = |day| (date_of(day, now), counted.get(&day).copied().unwrap_or_default());
        Self { days: (first_day(now)..=Traffic::day_of(now)).map(day).collect() }
    }

    /// The sums over all days.
    pub fn total(&self) -> Traffic {
        let sum = |count: fn(&Traffic) -> u64| self.days.iter().map(|(_, traffic)| count(traffic)).sum();
        Traffic { signed: sum(|day| day.signed), plain: sum(|day| day.plain), refused: sum(|day| day.refused) }
    }

    /// What the traffic says.
    pub fn verdict(&self) -> Verdict {
        let days_that_are = |readiness| {
            let days = self.days.iter().filter(move |(_, traffic)| JarReadiness::of_traffic(*traffic) == readiness);
            days.map(|(day, _)| *day)
        };
        let plain_days = || days_that_are(JarReadiness::PlainTraffic);
        match plain_days().min().zip(plain_days().max()) {
            Some((first_day, last_day)) => Verdict::PlainTraffic { count: self.total().plain, first_day, last_day },
            None if days_that_are(JarReadiness::Ready).next().is_some() => Verdict::Ready,
            None => Verdict::NoTraffic,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIGNED: Traffic = Traffic { signed: 3, plain: 0, refused: 2 };
    const MIXED: Traffic = Traffic { signed: 3000, plain: 1, refused: 0 };
    const ONLY_REFUSED: Traffic = Traffic { signed: 0, plain: 0, refused: 5 };

    #[test]
    fn only_an_enabled_client_that_signs_everything_with_working_keys_is_ready() {
        let usual = JarSettings {
            is_enabled: true,
            is_required: false,
            has_code_grant: true,
            keys: Some(KeyCondition::NotFetched),
        };
        let with_keys = |keys| JarSettings { keys, ..usual.clone() };
        for (settings, traffic, expected) in [
            (usual.clone(), SIGNED, JarReadiness::Ready),
            (usual.clone(), MIXED, JarReadiness::PlainTraffic),
            (usual.clone(), ONLY_REFUSED, JarReadiness::NoTraffic),
            (JarSettings { is_required: true, ..usual.clone() }, MIXED, JarReadiness::Required),
            (JarSettings { has_code_grant: false, ..usual.clone() }, SIGNED, JarReadiness::NoCodeGrant),
            (JarSettings { is_enabled: false, ..usual.clone() }, SIGNED, JarReadiness::Disabled),
            (JarSettings { is_enabled: false, ..usual.clone() }, MIXED, JarReadiness::PlainTraffic),
            (with_keys(None), SIGNED, JarReadiness::NoKeys),
            (with_keys(Some(KeyCondition::JwksFailing("down".into()))), SIGNED, JarReadiness::KeysFailing),
            (with_keys(Some(KeyCondition::NoUsableKeys)), SIGNED, JarReadiness::KeysFailing),
            (with_keys(Some(KeyCondition::Usable(Some(Timestamp::MIN)))), SIGNED, JarReadiness::Ready),
        ] {
            assert_eq!(settings.readiness(traffic), expected, "{settings:?} {traffic:?}");
        }
    }
}
