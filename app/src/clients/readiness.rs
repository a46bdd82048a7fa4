//! What a client's last seven days say about turning Require JAR on.

use jargate_service::{JarReadiness, Readiness, Traffic, Verdict};
use leptos::prelude::*;

use crate::ui::{Badge, Notice, Tone, TrafficChart, pluralize};

/// `state` is that of the saved client.
#[component]
pub(super) fn ReadinessPanel(readiness: Readiness, state: JarReadiness) -> impl IntoView {
    let (tone, verdict) = verdict(&readiness, state);
    html! {
        <div class="readiness stack">
            <h3>"Readiness " <span class="hint">"Last 7 days, UTC"</span></h3>
            <TrafficChart traffic=readiness />
            <Notice tone>{verdict}</Notice>
        </div>
    }
}

/// Nothing where there is nothing to decide, or where the client's JAR state says it all.
#[component]
pub(super) fn ReadinessBadge(state: JarReadiness, traffic: Traffic) -> impl IntoView {
    match state {
        JarReadiness::Required | JarReadiness::NoCodeGrant => None,
        JarReadiness::NoKeys | JarReadiness::Disabled | JarReadiness::NoTraffic => {
            Some(html! { <span class="muted" title=explain(state, traffic)>{label(state)}</span> })
        }
        JarReadiness::PlainTraffic | JarReadiness::KeysFailing | JarReadiness::Ready => {
            Some(html! { <span title=explain(state, traffic)><Badge tone=tone(state)>{label(state)}</Badge></span> })
        }
    }
}

pub(super) fn label(state: JarReadiness) -> &'static str {
    match state {
        JarReadiness::Required => "JAR is required",
        JarReadiness::NoCodeGrant => "No sign-ins",
        JarReadiness::NoKeys => "Needs keys",
        JarReadiness::PlainTraffic => "Plain traffic",
        JarReadiness::Disabled => "Not in use",
        JarReadiness::KeysFailing => "Keys failing",
        JarReadiness::NoTraffic => "No traffic yet",
        JarReadiness::Ready => "Ready for JAR",
    }
}

/// Why a client with this `traffic` is in this state, as a sentence.
pub(super) fn explain(state: JarReadiness, Traffic { signed, plain, refused }: Traffic) -> String {
    match state {
        JarReadiness::Required if refused > 0 => {
            format!("JAR is required. The activity log has the reason for {}.", pluralize(refused, "refusal"))
        }
        JarReadiness::Required => "JAR is required, and no request was refused.".to_owned(),
        JarReadiness::NoCodeGrant => "Without the authorization code grant, it has no requests to sign.".to_owned(),
        JarReadiness::NoKeys => "It has no keys yet, so its signed requests cannot be verified.".to_owned(),
        JarReadiness::PlainTraffic => plain_requests(plain, "in the last 7 days"),
        JarReadiness::Disabled => "It is disabled, so nothing shows that it signs today.".to_owned(),
        JarReadiness::KeysFailing => {
            "Its JWKS URI fails or has no usable key, so signed requests may be refused.".into()
        }
        JarReadiness::NoTraffic => "There is not enough traffic yet: no request was accepted.".to_owned(),
        JarReadiness::Ready => format!("Ready: {} and no plain ones.", pluralize(signed, "signed request")),
    }
}

fn tone(state: JarReadiness) -> Tone {
    match state {
        JarReadiness::Required | JarReadiness::Ready => Tone::Success,
        JarReadiness::PlainTraffic | JarReadiness::KeysFailing => Tone::Warning,
        JarReadiness::NoCodeGrant | JarReadiness::NoKeys | JarReadiness::Disabled | JarReadiness::NoTraffic => {
            Tone::Neutral
        }
    }
}

/// The form can add keys or the grant in the same save as Require JAR, so plain requests are named first.
fn verdict(readiness: &Readiness, state: JarReadiness) -> (Tone, String) {
    let total = readiness.total();
    match readiness.verdict() {
        _ if state == JarReadiness::Required && total.refused > 0 => (Tone::Warning, explain(state, total)),
        Verdict::PlainTraffic { count, first_day, .. } if state != JarReadiness::Required => {
            let is_today = readiness.days.last().is_some_and(|(today, _)| *today == first_day);
            let period = if is_today { "today".to_owned() } else { first_day.strftime("since %A").to_string() };
            (Tone::Warning, plain_requests(count, &period))
        }
        Verdict::PlainTraffic { .. } | Verdict::NoTraffic | Verdict::Ready => (tone(state), explain(state, total)),
    }
}

fn plain_requests(count: u64, period: &str) -> String {
    format!("{} {period} would have been refused.", pluralize(count, "plain request"))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn the_verdict_counts_plain_requests_from_their_first_day() {
        let plain = |plain| Traffic { plain, signed: 5, refused: 0 };
        let days = vec![(date(2027, 1, 3), plain(0)), (date(2027, 1, 4), plain(10)), (date(2027, 1, 5), plain(4))];
        let (tone, sentence) = verdict(&Readiness { days }, JarReadiness::PlainTraffic);
        assert_eq!(
            (tone, sentence.as_str()),
            (Tone::Warning, "14 plain requests since Monday would have been refused.")
        );
    }
}
