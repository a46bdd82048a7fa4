//! Times, exact or relative.

use jargate_oauth::text::duration;
use jiff::Timestamp;
use leptos::prelude::*;

/// A time as "3 minutes ago", with the exact time on hover; or, with `exact`, the other way round.
#[component]
pub fn Time(at: Timestamp, #[prop(optional)] exact: bool) -> impl IntoView {
    let (from_now, in_utc) = (relative(at, Timestamp::now()), utc(at));
    let (text, title) = if exact { (in_utc, from_now) } else { (from_now, in_utc) };
    html! { <time datetime=format!("{at:.0}") title=title>{text}</time> }
}

/// "5 Jan 2027, 14:03:09 UTC"
pub fn utc(at: Timestamp) -> String {
    at.strftime("%-d %b %Y, %H:%M:%S UTC").to_string()
}

/// "5 Jan 2027"
pub fn date(at: Timestamp) -> String {
    at.strftime("%-d %b %Y").to_string()
}

/// "just now", "3 minutes ago" or "in 2 days".
pub fn relative(at: Timestamp, now: Timestamp) -> String {
    match at.duration_since(now).as_secs() {
        -4..=0 => "just now".to_owned(),
        seconds @ ..0 => format!("{} ago", duration(seconds.unsigned_abs())),
        seconds => format!("in {}", duration(seconds.unsigned_abs())),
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
}
