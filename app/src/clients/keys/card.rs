//! A public key, as a card.

use leptos::prelude::*;

use super::info::{CertificateInfo, KeyInfo};
use crate::ui::{Badge, Glyph, Icon, Properties, Property, Tone, WithTimes};

/// One entry of a `<ul class="key-cards">`. `children` go at the end of its heading.
#[component]
pub fn KeyCard(key: KeyInfo, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let KeyInfo { kind, algorithms, kid, thumbprint, certificate, last_use, .. } = key;
    let warning = certificate.as_ref().and_then(|certificate| certificate.warning.clone());
    let property = |term: &'static str, class: &'static str, value: String| {
        view! { <Property term><span class=class>{value}</span></Property> }.into_any()
    };
    let mut properties = vec![
        property("Verifies", "", algorithms),
        match kid {
            Some(kid) => property("Key ID (kid)", "mono", kid),
            None => property("Key ID (kid)", "muted", "None".into()),
        },
        property("Thumbprint", "mono", thumbprint),
    ];
    if let Some(CertificateInfo { subject, expiry, .. }) = certificate {
        let expiry = view! { <Property term="Valid until"><WithTimes text=expiry /></Property> };
        properties.extend([property("Subject", "", subject), expiry.into_any()]);
    }
    properties.push(match last_use {
        Some(when) => property("Last used", "", when),
        None => property("Last used", "muted", "Never".into()),
    });
    view! {
        <li class="key-card">
            <div class="key-card-header">
                <Icon glyph=Glyph::KEY />
                <strong>{kind}</strong>
                {warning.map(|warning| view! { <Badge tone=Tone::Warning>{warning}</Badge> })}
                {children.map(|children| children())}
            </div>
            <Properties>{properties}</Properties>
        </li>
    }
    .into_any()
}
