//! What a request holds, whether or not it verified.

use jargate_oauth::Report;
use leptos::prelude::*;

use crate::ui::{LabelledJson, Panel, Properties, Property};

const TIMES: [(&str, &str); 3] = [("iat", "Issued (iat)"), ("nbf", "Not before (nbf)"), ("exp", "Expires (exp)")];

#[component]
pub(super) fn Decoded(report: Report) -> impl IntoView {
    let Report { encryption_header, header, claims, mut times, ignored_parameters, .. } = report;
    let parts = [("Encryption header", encryption_header), ("Header", header), ("Claims", claims)];
    let parts = parts.into_iter().filter_map(|(label, part)| part.map(|value| html! { <LabelledJson label value /> }));
    let parts: Vec<_> = parts.collect();
    let nothing =
        parts.is_empty().then(|| html! { <p class="muted">"There is no request object that can be read."</p> });
    let times = TIMES.into_iter().filter_map(|(claim, term)| Some((term.to_owned(), times.remove(claim)?))).collect();
    html! {
        <div class="stack">
            <Panel title="Request object" description="Decoded, whether or not its signature is valid.">
                {parts} {nothing}
            </Panel>
            <Pairs title="Times" description="The object's dates, in words." pairs=times />
            <Pairs title="Ignored query parameters" description="Only the parameters inside a request object count."
                pairs=Vec::from_iter(ignored_parameters) mono=true />
        </div>
    }
}

/// A panel of names and values, or nothing if there are none.
#[component]
fn Pairs(
    title: &'static str,
    description: &'static str,
    pairs: Vec<(String, String)>,
    #[prop(optional)] mono: bool,
) -> impl IntoView {
    let property =
        |(term, value): (String, String)| html! { <Property term><span class:mono=mono>{value}</span></Property> };
    let properties: Vec<_> = pairs.into_iter().map(property).collect();
    (!properties.is_empty()).then(|| html! { <Panel title description><Properties>{properties}</Properties></Panel> })
}
