//! A client's last seven days as a chart, and what they say about turning Require JAR on.

use jargate_service::{Readiness, Traffic, Verdict};
use jiff::civil::Date;
use leptos::prelude::*;

use crate::ui::{Notice, Tone, format_number, pluralize};

const DAY_WIDTH: f64 = 40.0;
const BAR_WIDTH: f64 = 24.0;
const CHART_HEIGHT: f64 = 56.0;
const LABEL_HEIGHT: f64 = 18.0;
/// One plain request among thousands of signed ones is what the chart is there to show.
const MIN_BAR_HEIGHT: f64 = 3.0;

/// `enforced` is whether the saved client has Require JAR.
#[component]
pub(super) fn ReadinessPanel(readiness: Readiness, enforced: bool) -> impl IntoView {
    let (tone, verdict) = verdict(&readiness, enforced);
    let totals = series(readiness.total()).map(|(class, label, count)| {
        html! { <div class=class><dt>{label}</dt> <dd>{format_number(count)}</dd></div> }
    });
    html! {
        <div class="readiness stack">
            <h3>"Readiness " <span class="hint">"Last 7 days, UTC"</span></h3>
            <div class="readiness-figure"><dl class="legend">{totals}</dl> <Chart days=readiness.days /></div>
            <Notice tone>{verdict}</Notice>
        </div>
    }
}

fn verdict(readiness: &Readiness, enforced: bool) -> (Tone, String) {
    let Traffic { signed, refused, .. } = readiness.total();
    match (readiness.verdict(), enforced) {
        (_, true) if refused > 0 => (
            Tone::Warning,
            format!("JAR is required. The activity log has the reason for {}.", pluralize(refused, "refusal")),
        ),
        (_, true) => (Tone::Success, "JAR is required, and no request was refused.".to_owned()),
        (Verdict::NoTraffic, _) => {
            (Tone::Neutral, "There is not enough traffic yet: no request was accepted.".to_owned())
        }
        (Verdict::Ready, _) => {
            (Tone::Success, format!("Ready: {} and no plain ones.", pluralize(signed, "signed request")))
        }
        (Verdict::PlainTraffic { count, first_day, .. }, _) => {
            let is_today = readiness.days.last().is_some_and(|(today, _)| *today == first_day);
            let period = if is_today { "today".to_owned() } else { first_day.strftime("since %A").to_string() };
            (Tone::Warning, format!("{} {period} would have been refused.", pluralize(count, "plain request")))
        }
    }
}

#[component]
fn Chart(days: Vec<(Date, Traffic)>) -> impl IntoView {
    let busiest = days.iter().map(|(_, day)| day.signed + day.plain + day.refused).max().unwrap_or(0).max(1);
    // Room is kept for two of the three series to be raised to the minimum height.
    let scale = (CHART_HEIGHT - 2.0 * MIN_BAR_HEIGHT) / busiest as f64;
    let label = days.iter().map(|(date, traffic)| describe(*date, *traffic)).collect::<Vec<_>>().join(". ");
    let view_box = format!("0 0 {} {}", days.len() as f64 * DAY_WIDTH, CHART_HEIGHT + LABEL_HEIGHT);
    let columns = days.into_iter().enumerate().map(|(index, (date, traffic))| {
        let middle = (index as f64 + 0.5) * DAY_WIDTH;
        let (left, mut top) = (middle - BAR_WIDTH / 2.0, CHART_HEIGHT);
        let bars = series(traffic).into_iter().filter(|(_, _, count)| *count > 0).map(|(class, _, count)| {
            let height = (count as f64 * scale).round().max(MIN_BAR_HEIGHT);
            top -= height;
            html! { <rect class=class x=left y=top width=BAR_WIDTH height=height /> }
        });
        let bars = bars.collect_view();
        html! {
            <g>
                <title>{describe(date, traffic)}</title>
                <rect x=left y=CHART_HEIGHT width=BAR_WIDTH height="1" />
                {bars}
                <text x=middle y={CHART_HEIGHT + LABEL_HEIGHT - 3.0}>{date.strftime("%a").to_string()}</text>
            </g>
        }
    });
    html! { <svg role="img" aria-label=label viewBox=view_box>{columns.collect_view()}</svg> }
}

/// The class, label and count of each series, from the bottom of a bar up.
fn series(traffic: Traffic) -> [(&'static str, &'static str, u64); 3] {
    [("signed", "Signed", traffic.signed), ("plain", "Plain", traffic.plain), ("refused", "Refused", traffic.refused)]
}

fn describe(date: Date, Traffic { signed, plain, refused }: Traffic) -> String {
    format!("{}: {signed} signed, {plain} plain, {refused} refused", date.strftime("%A"))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn the_verdict_counts_plain_requests_from_their_first_day() {
        let plain = |plain| Traffic { plain, signed: 5, refused: 0 };
        let days = vec![(date(2027, 1, 3), plain(0)), (date(2027, 1, 4), plain(10)), (date(2027, 1, 5), plain(4))];
        let (tone, sentence) = verdict(&Readiness { days }, false);
        assert_eq!(
            (tone, sentence.as_str()),
            (Tone::Warning, "14 plain requests since Monday would have been refused.")
        );
    }
}
