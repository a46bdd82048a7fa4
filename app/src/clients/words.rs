//! What the console calls a client's states.

use jargate_oauth::{GrantType, JarState, KeySource};
use jargate_service::KeyHealth;
use leptos::prelude::*;

use crate::ui::{Badge, Tone, date};

pub(super) fn grant_type(grant: GrantType) -> &'static str {
    match grant {
        GrantType::AuthorizationCode => "Authorization code",
        GrantType::ClientCredentials => "Client credentials",
    }
}

pub(super) fn key_source(source: KeySource<'_>) -> &'static str {
    match source {
        KeySource::JwksUri(_) => "JWKS URI",
        KeySource::PlainPublicKey => "Plain public key",
    }
}

pub(super) fn jar_state(state: JarState) -> &'static str {
    match state {
        JarState::Required => "Required",
        JarState::Optional => "Optional",
        JarState::NoKeys => "No keys",
    }
}

pub(super) fn key_health(health: &KeyHealth) -> &'static str {
    match health {
        KeyHealth::Healthy => "Healthy",
        KeyHealth::NotFetched => "Not fetched yet",
        KeyHealth::JwksFailing(_) => "JWKS URI failing",
        KeyHealth::NoUsableKeys => "No usable keys",
        KeyHealth::CertificateExpiring(_) => "Certificate expiring",
        KeyHealth::CertificateExpired(_) => "Certificate expired",
    }
}

#[component]
pub(super) fn JarBadge(state: JarState) -> impl IntoView {
    let tone = match state {
        JarState::Required => Tone::Success,
        JarState::Optional => Tone::Accent,
        JarState::NoKeys => Tone::Neutral,
    };
    view! { <Badge tone>{jar_state(state)}</Badge> }
}

/// Only what needs attention gets a colour.
#[component]
pub(super) fn HealthBadge(health: KeyHealth) -> impl IntoView {
    let label = key_health(&health);
    let (tone, detail) = match health {
        KeyHealth::Healthy => return label.into_any(),
        KeyHealth::NotFetched => return view! { <span class="muted">{label}</span> }.into_any(),
        KeyHealth::JwksFailing(cause) => (Tone::Danger, Some(cause)),
        KeyHealth::NoUsableKeys => (Tone::Danger, None),
        KeyHealth::CertificateExpiring(end) | KeyHealth::CertificateExpired(end) => {
            (Tone::Warning, Some(format!("Valid until {}", date(end))))
        }
    };
    view! { <span title=detail><Badge tone>{label}</Badge></span> }.into_any()
}
