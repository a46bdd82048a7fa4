//! Whether a client's keys can verify its requests, and for how long their certificates last.

use jargate_jose::PublicKey;
use jargate_oauth::{Client, KeySource};
use jargate_store::JwksFetch;
use jiff::{SignedDuration, Timestamp};

const CERTIFICATE_WARNING: SignedDuration = SignedDuration::from_hours(30 * 24);

/// Whether a client's keys need attention.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeyHealth {
    Healthy,
    /// The JWKS URI has not been needed yet.
    NotFetched,
    /// The last fetch failed, for this reason.
    JwksFailing(String),
    NoUsableKeys,
    /// A certificate ends within 30 days. It only carries the key, so nothing stops.
    CertificateExpiring(Timestamp),
    CertificateExpired(Timestamp),
}

/// What [`KeyHealth`] follows from, apart from the time.
#[derive(Clone, Debug)]
pub(crate) enum KeyCondition {
    NotFetched,
    JwksFailing(String),
    NoUsableKeys,
    /// With the end of the certificate that ends first.
    Usable(Option<Timestamp>),
}

impl KeyHealth {
    /// The health of the key whose certificate ends first.
    pub fn of_keys(keys: &[PublicKey], now: Timestamp) -> Self {
        KeyCondition::of_keys(keys).health(now)
    }
}

impl KeyCondition {
    /// That of the active key source, if the client has one.
    pub(crate) fn of(client: &Client, fetch: Option<&JwksFetch>) -> Option<Self> {
        Some(match client.key_source()? {
            KeySource::PlainPublicKey => Self::of_keys(&client.plain_keys().unwrap_or_default()),
            KeySource::JwksUri(uri) => match fetch.filter(|fetch| fetch.uri == uri) {
                None => Self::NotFetched,
                Some(JwksFetch { error: Some(cause), .. }) => Self::JwksFailing(cause.clone()),
                Some(fetch) => Self::of_keys(&fetch.set.keys),
            },
        })
    }

    fn of_keys(keys: &[PublicKey]) -> Self {
        let ends = keys.iter().filter_map(PublicKey::certificate).map(|certificate| certificate.not_after);
        if keys.is_empty() { Self::NoUsableKeys } else { Self::Usable(ends.min()) }
    }

    pub(crate) fn health(&self, now: Timestamp) -> KeyHealth {
        match *self {
            Self::NotFetched => KeyHealth::NotFetched,
            Self::JwksFailing(ref cause) => KeyHealth::JwksFailing(cause.clone()),
            Self::NoUsableKeys => KeyHealth::NoUsableKeys,
            Self::Usable(Some(end)) if end < now => KeyHealth::CertificateExpired(end),
            Self::Usable(Some(end)) if end < now + CERTIFICATE_WARNING => KeyHealth::CertificateExpiring(end),
            Self::Usable(_) => KeyHealth::Healthy,
        }
    }
}
