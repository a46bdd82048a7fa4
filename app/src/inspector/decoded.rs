//! What a request or a JWT holds, whether or not it verified.

use leptos::prelude::*;

use super::{explanation::Content, kind::Kind};
use crate::ui::{LabelledJson, Panel, Properties, Property, WithTimes};

const TIMES: [(&str, &str); 3] = [("iat", "Issued (iat)"), ("nbf", "Not before (nbf)"), ("exp", "Expires (exp)")];

#[component]
pub(super) fn Decoded(kind: Kind, content: Content) -> impl IntoView {
    let Content { encryption_header, header, claims, mut times, ignored_parameters } = content;
    let parts = [("Encryption header", encryption_header), ("Header", header), ("Claims", claims)];
    let parts = parts.into_iter().filter_map(|(label, part)| part.map(|value| html! { <LabelledJson label value /> }));
    let parts: Vec<_> = parts.collect();
    let (title, unreadable) = if kind.is_credential() {
        (kind.label(), "There is no JWT that can be shown.")
    } else {
        ("Request object", "There is no request object that can be read.")
    };
    let nothing = parts.is_empty().then(|| html! { <p class="muted">{unreadable}</p> });
    let times = TIMES.into_iter().filter_map(|(claim, term)| Some((term.to_owned(), times.remove(claim)?))).collect();
    html! {
        <div class="stack">
            <Panel title description="Decoded, whether or not its signature is valid.">
                {parts} {nothing}
            </Panel>
            <Pairs title="Times" description="Its dates, in words." pairs=times />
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
    let property = |(term, text): (String, String)| {
        let value = if mono {
            html! { <span class="mono">{text}</span> }
        } else {
            html! { <WithTimes text /> }
        };
        html! { <Property term>{value}</Property> }
    };
    let properties: Vec<_> = pairs.into_iter().map(property).collect();
    (!properties.is_empty()).then(|| html! { <Panel title description><Properties>{properties}</Properties></Panel> })
}
