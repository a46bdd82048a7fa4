//! A public key, as a card.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::ui::{Badge, Fact, Facts, Glyph, Icon, Tone};

/// What a card shows. The server puts it into words, so that the browser needs no key parser and no calendar.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyInfo {
    /// The key in its stored form, which a form carries from one post to the next.
    pub stored: String,
    /// "RSA 2048" or "EC P-256".
    pub kind: String,
    pub algorithms: String,
    pub kid: Option<String>,
    pub thumbprint: String,
    pub certificate: Option<CertificateInfo>,
    /// When it last verified a request: "3 minutes ago".
    pub last_use: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CertificateInfo {
    pub subject: String,
    pub expiry: String,
    /// Set when the expiry is near or past.
    pub warning: Option<String>,
}

/// One entry of a `<ul class="key-cards">`. `children` go at the end of its heading.
#[component]
pub fn KeyCard(key: KeyInfo, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let KeyInfo { kind, algorithms, kid, thumbprint, certificate, last_use, .. } = key;
    let warning = certificate.as_ref().and_then(|certificate| certificate.warning.clone());
    let fact = |term: &'static str, class: &'static str, value: String| {
        view! { <Fact term><span class=class>{value}</span></Fact> }
    };
    let mut facts = vec![
        fact("Verifies", "", algorithms),
        match kid {
            Some(kid) => fact("Key ID (kid)", "mono", kid),
            None => fact("Key ID (kid)", "muted", "None".into()),
        },
        fact("Thumbprint", "mono", thumbprint),
    ];
    if let Some(CertificateInfo { subject, expiry, .. }) = certificate {
        facts.extend([fact("Subject", "", subject), fact("Valid until", "", expiry)]);
    }
    facts.push(match last_use {
        Some(when) => fact("Last used", "", when),
        None => fact("Last used", "muted", "Never".into()),
    });
    view! {
        <li class="key-card">
            <div class="key-card-header">
                <Icon glyph=Glyph::KEY />
                <strong>{kind}</strong>
                {warning.map(|warning| view! { <Badge tone=Tone::Warning>{warning}</Badge> })}
                {children.map(|children| children())}
            </div>
            <Facts>{facts}</Facts>
        </li>
    }
    .into_any()
}
