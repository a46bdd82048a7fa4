//! The keys that a request is verified and decrypted with, and the choice among a client's.

use std::sync::Arc;

use jargate_jose::{Algorithm, DecryptionKey, Jws, KeySet, PublicKey};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Fault, text};

/// A client's keys. A JWS header's `jwk`, `jku`, `x5u` and `x5c` never add to them.
#[derive(Clone, Debug, Default)]
pub struct ClientKeys {
    /// Keys that an administrator gave.
    pub uploaded: Vec<PublicKey>,
    /// What the client's JWKS URI held, or why it could not be read.
    pub fetched: Option<Result<Arc<KeySet>, String>>,
}

impl ClientKeys {
    fn key_set(&self) -> Option<&KeySet> {
        self.fetched.as_ref()?.as_deref().ok()
    }

    /// The keys that a header with this `kid` can mean. Never empty.
    pub(crate) fn named(&self, kid: Option<&str>) -> Result<Vec<&PublicKey>, Fault> {
        let has_kid = |key: &PublicKey| kid.is_none() || key.kid() == kid;
        let uploaded = self.uploaded.iter().filter(|key| has_kid(key) || key.kid().is_none());
        let fetched = self.key_set().into_iter().flat_map(|set| &set.keys).filter(|key| has_kid(key));
        let keys: Vec<_> = uploaded.chain(fetched).collect();
        if keys.is_empty() { Err(self.missing_key_fault(kid)) } else { Ok(keys) }
    }

    fn missing_key_fault(&self, kid: Option<&str>) -> Fault {
        if let Some(Err(cause)) = &self.fetched {
            return Fault::JwksUnavailable { cause: cause.clone() };
        }
        let usable: Vec<_> = self.uploaded.iter().chain(self.key_set().into_iter().flat_map(|set| &set.keys)).collect();
        let mut skipped = self.key_set().into_iter().flat_map(|set| &set.skipped);
        if let Some(skipped) = skipped.find(|skipped| kid.is_none() || skipped.kid.as_deref() == kid) {
            return Fault::UnusableKey { cause: skipped.reason.clone() };
        }
        match kid {
            Some(kid) if !usable.is_empty() => {
                let known = text::list(usable.iter().filter_map(|key| key.kid()).map(text::quote));
                Fault::UnknownKid { actual: text::quote(kid), known }
            }
            _ => Fault::NoKeys,
        }
    }
}

/// Those of `keys` whose type and curve fit `algorithm`. Never empty.
pub(crate) fn fitting<'a>(keys: &[&'a PublicKey], algorithm: Algorithm) -> Result<Vec<&'a PublicKey>, Fault> {
    let fitting: Vec<_> = keys.iter().copied().filter(|key| key.fits(algorithm)).collect();
    if fitting.is_empty() {
        let describe = |key: &&PublicKey| format!("{} (for {})", key.kind(), text::list(key.algorithms()));
        return Err(Fault::KeyDoesNotFit { algorithm, keys: text::list(keys.iter().map(describe)) });
    }
    Ok(fitting)
}

/// The one of `keys` that verifies `jws`.
pub(crate) fn signer<'a>(keys: &[&'a PublicKey], jws: &Jws) -> Result<&'a PublicKey, Fault> {
    keys.iter().copied().find(|key| jws.verify(key)).ok_or_else(|| {
        if jws.has_der_signature() {
            return Fault::DerSignature;
        }
        Fault::InvalidSignature { tried: text::list(keys.iter().map(|key| key.thumbprint())) }
    })
}

/// Whether request objects may be, or must be, encrypted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct EncryptionSettings {
    /// The server publishes encryption keys and accepts encrypted request objects.
    pub enabled: bool,
    /// Every request object must be encrypted.
    pub required: bool,
}

/// The encryption settings with the current and previous private keys.
#[derive(Debug, Default)]
pub struct Encryption {
    pub settings: EncryptionSettings,
    pub keys: Vec<DecryptionKey>,
}
