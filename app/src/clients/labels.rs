//! What the console calls a client's settings and states.

use jargate_oauth::{
    AccessTokenFormat, AuthenticationMethod, GrantType, JarState, KeySource, SecurityProfile, SigningAlgorithm,
};
use jargate_service::KeyHealth;
use leptos::prelude::*;

use crate::ui::{Badge, Tone, utc};

/// The values and labels of a `<select>`.
pub(super) fn options<T: Copy + Into<&'static str>>(
    values: &[T],
    label: fn(T) -> &'static str,
) -> Vec<(&'static str, &'static str)> {
    values.iter().map(|&value| (value.into(), label(value))).collect()
}

pub(super) const AUTHENTICATION_METHODS: &[AuthenticationMethod] =
    &[AuthenticationMethod::ClientSecretBasic, AuthenticationMethod::PrivateKeyJwt, AuthenticationMethod::Public];
pub(super) const TOKEN_FORMATS: &[AccessTokenFormat] = &[AccessTokenFormat::Opaque, AccessTokenFormat::Jwt];
pub(super) const GRANT_TYPES: &[GrantType] = &[GrantType::AuthorizationCode, GrantType::ClientCredentials];
pub(super) const SECURITY_PROFILES: &[SecurityProfile] =
    &[SecurityProfile::None, SecurityProfile::Fapi2, SecurityProfile::Fapi2MessageSigning];
pub(super) const SIGNING_ALGORITHMS: &[SigningAlgorithm] =
    &[SigningAlgorithm::Rs256, SigningAlgorithm::Ps256, SigningAlgorithm::Es256];

pub(super) fn authentication_method(method: AuthenticationMethod) -> &'static str {
    match method {
        AuthenticationMethod::ClientSecretBasic => "Client secret",
        AuthenticationMethod::PrivateKeyJwt => "Private key JWT",
        AuthenticationMethod::Public => "Public (PKCE)",
    }
}

pub(super) fn token_format(format: AccessTokenFormat) -> &'static str {
    match format {
        AccessTokenFormat::Opaque => "Opaque",
        AccessTokenFormat::Jwt => "JWT",
    }
}

pub(super) fn grant_type(grant: GrantType) -> &'static str {
    match grant {
        GrantType::AuthorizationCode => "Authorization code",
        GrantType::ClientCredentials => "Client credentials",
    }
}

pub(super) fn security_profile(profile: SecurityProfile) -> &'static str {
    match profile {
        SecurityProfile::None => "No profile",
        SecurityProfile::Fapi2 => "FAPI 2.0",
        SecurityProfile::Fapi2MessageSigning => "FAPI 2.0 Message Signing",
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
    html! { <Badge tone>{jar_state(state)}</Badge> }
}

/// Nothing for a client without a profile.
#[component]
pub(super) fn ProfileBadge(profile: SecurityProfile) -> impl IntoView {
    profile.is_fapi().then(|| html! { <Badge tone=Tone::Accent>{security_profile(profile)}</Badge> })
}

/// Only what needs attention gets a colour.
#[component]
pub(super) fn HealthBadge(health: KeyHealth) -> impl IntoView {
    let label = key_health(&health);
    let (tone, detail) = match health {
        KeyHealth::Healthy => return label.into_any(),
        KeyHealth::NotFetched => return html! { <span class="muted">{label}</span> },
        KeyHealth::JwksFailing(cause) => (Tone::Danger, Some(cause)),
        KeyHealth::NoUsableKeys => (Tone::Danger, None),
        KeyHealth::CertificateExpiring(end) | KeyHealth::CertificateExpired(end) => {
            (Tone::Warning, Some(format!("Valid until {}", utc(end))))
        }
    };
    html! { <span title=detail><Badge tone>{label}</Badge></span> }
}
