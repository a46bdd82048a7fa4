//! Whether Require JAR would lock a client out.

use jargate_store::Traffic;
use jiff::{ToSpan, civil::Date, tz::TimeZone};
use tracing::instrument;

use super::stored::stored;
use crate::{Actor, Result, Service};

pub(super) const DAYS: i64 = 7;

/// A client's authorization requests over the last seven UTC days.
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

impl Readiness {
    /// The sums over all days.
    pub fn total(&self) -> Traffic {
        let sum = |count: fn(&Traffic) -> u64| self.days.iter().map(|(_, traffic)| count(traffic)).sum();
        Traffic { signed: sum(|day| day.signed), plain: sum(|day| day.plain), refused: sum(|day| day.refused) }
    }

    /// What the traffic says.
    pub fn verdict(&self) -> Verdict {
        let plain_days = || self.days.iter().filter(|(_, traffic)| traffic.plain > 0).map(|(day, _)| *day);
        match plain_days().min().zip(plain_days().max()) {
            Some((first_day, last_day)) => Verdict::PlainTraffic { count: self.total().plain, first_day, last_day },
            None if self.total().signed > 0 => Verdict::Ready,
            None => Verdict::NoTraffic,
        }
    }
}

impl Service {
    /// A client's recent traffic, from counters.
    #[instrument(level = "debug", skip_all)]
    pub async fn readiness(&self, _: &Actor, client_id: &str) -> Result<Readiness> {
        stored(self.read(), client_id).await?;
        self.flush_events().await;
        let now = self.now();
        let (today, date) = (Traffic::day_of(now), TimeZone::UTC.to_datetime(now).date());
        let counted = self.read().traffic(client_id, today - DAYS + 1).await?;
        let day =
            |ago: i64| (date.saturating_sub(ago.days()), counted.get(&(today - ago)).copied().unwrap_or_default());
        Ok(Readiness { days: (0..DAYS).rev().map(day).collect() })
    }
}
