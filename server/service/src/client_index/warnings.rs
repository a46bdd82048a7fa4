//! What needs an administrator's attention.

use jargate_store::{ClientKind, LastCalls, TrafficSum};
use jiff::{SignedDuration, Timestamp};
use strum::{EnumDiscriminants, EnumString, IntoStaticStr, VariantArray};

use crate::{key_health::KeyHealth, readiness::DAYS};

/// How long before its end an overlap is shown.
pub(super) const OVERLAP_WARNING: SignedDuration = SignedDuration::from_hours(7 * 24);

/// Fewer refusals in a day are no jump, as anyone can cause some.
const MIN_REFUSALS: u64 = 10;
const JUMP_FACTOR: u64 = 3;
/// The days before yesterday.
const EARLIER_DAYS: u64 = DAYS as u64 - 2;
/// A client that is refused only some of the time has not recovered with its next accepted request.
const RECOVERY: SignedDuration = SignedDuration::from_mins(15);

/// A problem of one Web Client or API client.
#[derive(Clone, Debug)]
pub struct Warning {
    pub client_kind: ClientKind,
    pub client_id: String,
    pub client_name: String,
    pub problem: Problem,
}

/// What is wrong. What refuses requests now comes before what will, or may.
#[derive(Clone, Debug, PartialEq, Eq, EnumDiscriminants)]
#[strum_discriminants(
    name(WarningKind),
    doc = "A [`Problem`] without its details.",
    derive(PartialOrd, Ord, EnumString, IntoStaticStr, VariantArray),
    strum(serialize_all = "snake_case")
)]
pub enum Problem {
    /// The last fetch failed, for this reason.
    JwksUriFailing(String),
    NoUsableKeys,
    /// The refusals since yesterday, and those of the five days before.
    RefusalsJumped {
        recent: u64,
        earlier: u64,
    },
    /// The previous secret stops working at this time.
    SecretOverlapEnding(Timestamp),
    CertificateExpired(Timestamp),
    CertificateExpiring(Timestamp),
}

impl Warning {
    /// The kind of its problem.
    pub fn kind(&self) -> WarningKind {
        (&self.problem).into()
    }
}

impl Problem {
    pub(super) fn of_keys(health: KeyHealth) -> Option<Self> {
        match health {
            KeyHealth::Healthy | KeyHealth::NotFetched => None,
            KeyHealth::JwksFailing(cause) => Some(Self::JwksUriFailing(cause)),
            KeyHealth::NoUsableKeys => Some(Self::NoUsableKeys),
            KeyHealth::CertificateExpiring(end) => Some(Self::CertificateExpiring(end)),
            KeyHealth::CertificateExpired(end) => Some(Self::CertificateExpired(end)),
        }
    }

    /// Yesterday counts too, so that a jump does not end at midnight.
    pub(super) fn of_refusals(sum: TrafficSum) -> Option<Self> {
        let (peak, recent) = (sum.refused_today.max(sum.refused_yesterday), sum.refused_today + sum.refused_yesterday);
        let earlier = sum.total.refused.saturating_sub(recent);
        let has_jumped = peak >= MIN_REFUSALS && peak * EARLIER_DAYS > earlier * JUMP_FACTOR;
        has_jumped.then_some(Self::RefusalsJumped { recent, earlier })
    }

    /// Among problems of one kind, the lowest is the most urgent.
    pub(super) fn rank(&self) -> i64 {
        match self {
            Self::JwksUriFailing(_) | Self::NoUsableKeys => 0,
            Self::RefusalsJumped { recent, .. } => -recent.cast_signed(),
            Self::SecretOverlapEnding(end) | Self::CertificateExpired(end) | Self::CertificateExpiring(end) => {
                end.as_second()
            }
        }
    }
}

/// Whether a client's refusals have stopped, and a request has been accepted since.
pub(super) fn has_recovered(last: LastCalls, now: Timestamp) -> bool {
    last.accepted_request > last.refused_request && last.refused_request.is_none_or(|at| at + RECOVERY <= now)
}

#[cfg(test)]
mod tests {
    use jargate_store::Traffic;

    use super::*;

    #[test]
    fn a_jump_is_ten_refusals_in_a_day_and_more_than_three_times_the_earlier_average() {
        for (today, yesterday, earlier, expected) in
            [(9, 9, 0, false), (10, 0, 0, true), (0, 10, 0, true), (30, 0, 50, false), (31, 0, 50, true)]
        {
            let total = Traffic { signed: 0, plain: 0, refused: today + yesterday + earlier };
            let sum = TrafficSum { total, refused_today: today, refused_yesterday: yesterday, last_day: None };
            assert_eq!(Problem::of_refusals(sum).is_some(), expected, "{sum:?}");
        }
    }
}
