//! Times, exact or relative.

use jargate_oauth::text::duration;
use jiff::Timestamp;
use leptos::prelude::*;

/// A time as "3 minutes ago", with the exact time on hover; or, with `exact`, the other way round. A browser that runs
/// scripts puts it in the reader's zone, with UTC on hover.
#[component]
pub fn Time(at: Timestamp, #[prop(optional)] exact: bool) -> impl IntoView {
    let (from_now, in_utc) = (relative(at, Timestamp::now()), utc(at));
    let (text, title) = if exact { (in_utc, from_now) } else { (from_now, in_utc) };
    html! { <time datetime=format!("{at:.0}") title=title data-relative=!exact>{text}</time> }
}

/// "2027-01-05 14:03:09 UTC", for a sentence that [`WithTimes`](super::WithTimes) shows.
pub fn in_sentence(at: Timestamp) -> String {
    at.strftime("%F %T UTC").to_string()
}

/// "5 Jan 2027, 14:03:09 UTC"
pub fn utc(at: Timestamp) -> String {
    at.strftime("%-d %b %Y, %H:%M:%S UTC").to_string()
}

/// "just now", "3 minutes ago" or "in 2 days".
pub fn relative(at: Timestamp, now: Timestamp) -> String {
    match at.duration_since(now).as_secs() {
        -4..=0 => "just now".to_owned(),
        seconds @ ..0 => format!("{} ago", duration(seconds.unsigned_abs())),
        seconds => format!("in {}", duration(seconds.unsigned_abs())),
    }
}

/// The time between two steps: "40 ms", "3.2 seconds" or "5 minutes".
pub fn elapsed(from: Timestamp, to: Timestamp) -> String {
    let time = to.duration_since(from).unsigned_abs();
    match time.as_secs() {
        0 => format!("{} ms", time.as_millis()),
        1..10 => format!("{:.1} seconds", time.as_secs_f64()),
        seconds => duration(seconds),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_shown_in_the_largest_unit_that_fits() {
        let shown = |second| relative(Timestamp::from_second(second).unwrap(), Timestamp::UNIX_EPOCH);
        assert_eq!(
            [-2, -59, -120, 900, 172_800].map(shown),
            ["just now", "59 seconds ago", "2 minutes ago", "in 15 minutes", "in 2 days"]
        );
    }

    #[test]
    fn a_short_time_between_steps_is_shown_precisely() {
        let shown = |millisecond| elapsed(Timestamp::UNIX_EPOCH, Timestamp::from_millisecond(millisecond).unwrap());
        assert_eq!([40, 3240, 59_900, 300_000].map(shown), ["40 ms", "3.2 seconds", "59 seconds", "5 minutes"]);
    }
}
