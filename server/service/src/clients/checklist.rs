//! What a profile or a switch would have refused of a client's recent traffic.

use jargate_oauth::{Requirement, Requirements};
use jargate_store::{CallClass, CallKind, Traffic};
use tracing::instrument;

use super::{readiness::DAYS, stored::stored};
use crate::{Actor, Result, Service};

/// A client's accepted calls over the last seven UTC days.
#[derive(Clone, Debug, Default)]
pub struct RecentCalls(Vec<(CallClass, u64)>);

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

    fn count(&self, is_counted: impl Fn(Requirements) -> bool) -> CallCount {
        let mut total = CallCount::default();
        for (class, count) in self.0.iter().filter(|(class, _)| is_counted(class.unmet)) {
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
        Ok(RecentCalls(self.read().calls(client_id, Traffic::day_of(self.now()) - DAYS + 1).await?))
    }
}

#[cfg(test)]
mod tests {
    use Requirement::{Dpop, Jarm, Pkce, PushedRequest};

    use super::*;

    #[test]
    fn a_call_that_fails_two_requirements_counts_for_each_and_once_in_all() {
        let counter = |kind, unmet, count| (CallClass { kind, unmet }, count);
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
