//! What some requirements would have refused of a client's last seven days, in words.

use jargate_oauth::Requirements;
use jargate_service::{CallCount, Checklist, Verdict};
use jiff::civil::Date;

use super::{context::Saved, control::Control};
use crate::ui::{format_number, pluralize};

impl Saved {
    /// What choosing `control` requires that the saved client does not.
    pub(super) fn added_by(&self, control: Control) -> Requirements {
        control.requirements() - self.details.client.requirements()
    }

    /// The calls that choosing `control` would have refused, if any. Require JAR follows the client's readiness.
    pub(super) fn refused_by(&self, control: Control) -> Option<String> {
        let added = self.added_by(control);
        if !matches!(control, Control::RequireJar) || added.is_empty() {
            return self.failures(added);
        }
        let Verdict::PlainTraffic { count, last_day, .. } = self.readiness.verdict() else { return None };
        let requests = |requests| CallCount { requests, token_calls: 0 };
        Some(self.describe(requests(count), requests(count + self.readiness.total().signed), last_day))
    }

    /// The calls that did not meet `requirements`, if there were any: "3 of 5 requests, most recently on Monday".
    pub(super) fn failures(&self, requirements: Requirements) -> Option<String> {
        let last_day = self.calls.last_failure(requirements)?;
        let Checklist { failing, total, .. } = self.calls.checklist(requirements);
        Some(self.describe(failing, total, last_day))
    }

    fn describe(&self, failing: CallCount, total: CallCount, last_day: Date) -> String {
        let is_today = self.readiness.days.last().is_some_and(|(today, _)| *today == last_day);
        let day = if is_today { "today".to_owned() } else { last_day.strftime("on %A").to_string() };
        format!("{}, most recently {day}", share(failing, total))
    }
}

fn share(part: CallCount, total: CallCount) -> String {
    let kinds = [(part.requests, total.requests, "request"), (part.token_calls, total.token_calls, "token call")];
    let share = |(part, total, noun)| format!("{} of {}", format_number(part), pluralize(total, noun));
    kinds.into_iter().filter(|(part, ..)| *part > 0).map(share).collect::<Vec<_>>().join(" and ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_names_only_the_kinds_of_call_that_failed() {
        let count = |requests, token_calls| CallCount { requests, token_calls };
        assert_eq!(share(count(1200, 0), count(5000, 9)), "1,200 of 5,000 requests");
        assert_eq!(share(count(2, 1), count(3, 1)), "2 of 3 requests and 1 of 1 token call");
    }
}
