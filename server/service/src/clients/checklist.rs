//! What a profile or a switch would have refused of a client's recent traffic.

use jargate_oauth::{Requirement, Requirements};
use jargate_store::{CallCounter, CallKind};
use jiff::{Span, civil::Date};
use tracing::instrument;

use super::stored::stored;
use crate::{Actor, Result, Service, readiness::first_day};

/// A client's accepted calls over the last seven UTC days.
#[derive(Clone, Debug, Default)]
pub struct RecentCalls(pub(super) Vec<CallCounter>);

/// A number of calls of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CallCount {
    /// Authorization requests, pushed or not.
    pub requests: u64,
    /// Calls to the token endpoint.
    pub token_calls: u64,
}

/// How a client's recent calls compare with a set of requirements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checklist {
    /// Each requirement, with the calls that would have failed it.
    pub items: Vec<(Requirement, CallCount)>,
    /// The calls that would have failed at least one.
    pub failing: CallCount,
    /// All accepted calls.
    pub total: CallCount,
}

impl CallCount {
    /// Both kinds together.
    pub fn sum(self) -> u64 {
        self.requests + self.token_calls
    }
}

impl RecentCalls {
    /// What would have happened if the client had had the requirements `proposed`.
    pub fn checklist(&self, proposed: Requirements) -> Checklist {
        let item = |requirement| (requirement, self.count(|unmet| unmet.contains(requirement)));
        Checklist {
            items: proposed.iter().map(item).collect(),
            failing: self.count(|unmet| !(unmet & proposed).is_empty()),
            total: self.count(|_| true),
        }
    }

    /// The last UTC day with a call that would have failed one of `proposed`.
    pub fn last_failure(&self, proposed: Requirements) -> Option<Date> {
        let failing = self.0.iter().filter(|counter| !(counter.class.unmet & proposed).is_empty());
        let day = failing.map(|counter| counter.day).max()?;
        Date::constant(1970, 1, 1).checked_add(Span::new().try_days(day).ok()?).ok()
    }

    fn count(&self, is_counted: impl Fn(Requirements) -> bool) -> CallCount {
        let mut total = CallCount::default();
        for CallCounter { class, count, .. } in self.0.iter().filter(|counter| is_counted(counter.class.unmet)) {
            match class.kind {
                CallKind::AuthorizationRequest => total.requests += count,
                CallKind::TokenCall => total.token_calls += count,
            }
        }
        total
    }
}

impl Service {
    /// A client's recent calls, from counters.
    #[instrument(level = "debug", skip_all)]
    pub async fn recent_calls(&self, _: &Actor, client_id: &str) -> Result<RecentCalls> {
        stored(self.read(), client_id).await?;
        self.flush_events().await;
        Ok(RecentCalls(self.read().calls(client_id, first_day(self.now())).await?))
    }
}

#[cfg(test)]
mod tests {
    use Requirement::{Dpop, Jarm, Pkce, PushedRequest};
    use jargate_store::CallClass;

    use super::*;

    #[test]
    fn the_last_failure_is_that_of_the_proposed_requirements() {
        let counter = |day, unmet| CallCounter { day, class: CallClass { kind: CallKind::TokenCall, unmet }, count: 1 };
        let calls =
            RecentCalls(vec![counter(31, [Dpop].into()), counter(2, [Dpop].into()), counter(40, [Pkce].into())]);
        assert_eq!(calls.last_failure([Dpop].into()), Some(Date::constant(1970, 2, 1)));
        assert_eq!(calls.last_failure([Jarm].into()), None);
    }

    #[test]
    fn a_call_that_fails_two_requirements_counts_for_each_and_once_in_all() {
        let counter = |kind, unmet, count| CallCounter { day: 0, class: CallClass { kind, unmet }, count };
        let calls = RecentCalls(vec![
            counter(CallKind::AuthorizationRequest, [PushedRequest, Pkce].into(), 3),
            counter(CallKind::AuthorizationRequest, [PushedRequest].into(), 4),
            counter(CallKind::AuthorizationRequest, [Jarm].into(), 10),
            counter(CallKind::TokenCall, [Dpop].into(), 5),
        ]);
        let count = |requests, token_calls| CallCount { requests, token_calls };
        let items = vec![(PushedRequest, count(7, 0)), (Pkce, count(3, 0)), (Dpop, count(0, 5))];
        let expected = Checklist { items, failing: count(7, 5), total: count(17, 5) };
        assert_eq!(calls.checklist([PushedRequest, Pkce, Dpop].into()), expected);
    }
}
