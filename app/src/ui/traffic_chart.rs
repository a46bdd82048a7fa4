//! Signed, plain and refused requests by day.

use jargate_service::{Readiness, Traffic};
use jiff::civil::Date;
use leptos::prelude::*;

use super::format_number;

/// In the units of a bar's own `viewBox`. The stylesheet gives the size.
const BAR_HEIGHT: f64 = 100.0;
/// One plain request among thousands of signed ones is what the chart is there to show.
const MIN_PART_HEIGHT: f64 = 4.0;

/// The totals, which are also the legend, and a bar for each day. The chart's label has every number in it.
#[component]
pub fn TrafficChart(traffic: Readiness) -> impl IntoView {
    let totals = series(traffic.total()).map(|(class, label, count)| {
        html! { <div class=class><dt>{label}</dt> <dd>{format_number(count)}</dd></div> }
    });
    let busiest = traffic.days.iter().map(|(_, day)| day.signed + day.plain + day.refused).max().unwrap_or(0).max(1);
    // Room is kept for two of the three series to be raised to the minimum height.
    let scale = (BAR_HEIGHT - 2.0 * MIN_PART_HEIGHT) / busiest as f64;
    let label = traffic.days.iter().map(|(date, day)| describe(*date, *day)).collect::<Vec<_>>().join(". ");
    let bars = traffic.days.into_iter().map(|(date, day)| bar(date, day, scale)).collect_view();
    html! {
        <div class="traffic">
            <dl class="legend">{totals}</dl>
            <div class="traffic-bars" role="img" aria-label=label>{bars}</div>
        </div>
    }
}

fn bar(date: Date, traffic: Traffic, scale: f64) -> AnyView {
    let mut top = BAR_HEIGHT;
    let parts = series(traffic).into_iter().filter(|(_, _, count)| *count > 0).map(|(class, _, count)| {
        let height = (count as f64 * scale).round().max(MIN_PART_HEIGHT);
        top -= height;
        html! { <rect class=class y=top width="1" height=height /> }
    });
    let parts = parts.collect_view();
    html! {
        <div title=describe(date, traffic)>
            <svg viewBox=format!("0 0 1 {BAR_HEIGHT}") preserveAspectRatio="none">{parts}</svg>
            <span>{date.strftime("%a").to_string()}</span>
        </div>
    }
}

/// The class, label and count of each series, from the bottom of a bar up.
fn series(traffic: Traffic) -> [(&'static str, &'static str, u64); 3] {
    [("signed", "Signed", traffic.signed), ("plain", "Plain", traffic.plain), ("refused", "Refused", traffic.refused)]
}

fn describe(date: Date, Traffic { signed, plain, refused }: Traffic) -> String {
    format!("{}: {signed} signed, {plain} plain, {refused} refused", date.strftime("%A"))
}
