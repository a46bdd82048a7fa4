//! Writes the text of key cards and JWKS fetches.

use std::{collections::HashMap, slice};

use jargate_jose::{PublicKey, SkippedKey, write_keys};
use jargate_oauth::text;
use jargate_service::{Error, JwksFetch, KeyHealth};
use jiff::Timestamp;

use super::info::{CertificateInfo, JwksInfo, KeyInfo};
use crate::{
    clients::labels,
    console::ConsoleSession,
    ui::{in_sentence, pluralize, relative},
};

/// When each of a client's keys last verified a request.
pub struct KeyUsage {
    pub by_thumbprint: HashMap<String, Timestamp>,
    pub now: Timestamp,
}

impl KeyUsage {
    /// A client that is not saved yet has none.
    pub async fn of(session: &ConsoleSession, client_id: Option<&str>) -> Result<Self, Error> {
        let by_thumbprint = match client_id {
            Some(client_id) => session.service.key_status(&session.actor, client_id).await?.last_used,
            None => HashMap::new(),
        };
        Ok(Self { by_thumbprint, now: session.service.now() })
    }

    pub fn describe(&self, keys: &[PublicKey]) -> Vec<KeyInfo> {
        keys.iter().map(|key| self.describe_key(key)).collect()
    }

    pub fn describe_fetch(&self, fetch: JwksFetch) -> JwksInfo {
        let JwksFetch { fetched_at, error, set, .. } = fetch;
        let (when, keys) = (relative(fetched_at, self.now), pluralize(set.keys.len() as u64, "key"));
        let summary = match (&error, set.skipped.len()) {
            (None, 0) => format!("Last fetched {when}: {keys} found."),
            (None, skipped) => format!("Last fetched {when}: {keys} found, {skipped} skipped."),
            (Some(_), _) if set.keys.is_empty() => format!("The last fetch, {when}, failed."),
            (Some(_), _) => format!("The last fetch, {when}, failed. An earlier one found {keys}."),
        };
        let skipped = set.skipped.into_iter().map(|SkippedKey { kid, reason }| match kid {
            Some(kid) => format!("{}: {reason}", text::quote(&kid)),
            None => format!("A key without kid: {reason}"),
        });
        JwksInfo { summary, error, keys: self.describe(&set.keys), skipped: skipped.collect() }
    }

    fn describe_key(&self, key: &PublicKey) -> KeyInfo {
        let health = KeyHealth::of_keys(slice::from_ref(key), self.now);
        KeyInfo {
            stored: write_keys(slice::from_ref(key)),
            kind: key.kind().to_string(),
            algorithms: text::list(key.algorithms()),
            kid: key.kid().map(String::from),
            thumbprint: key.thumbprint().to_owned(),
            certificate: key.certificate().map(|certificate| CertificateInfo {
                subject: certificate.subject.clone(),
                expiry: format!(
                    "{} ({})",
                    in_sentence(certificate.not_after),
                    relative(certificate.not_after, self.now)
                ),
                warning: (health != KeyHealth::Healthy).then(|| labels::key_health(&health).to_owned()),
            }),
            last_use: self.by_thumbprint.get(key.thumbprint()).map(|used_at| relative(*used_at, self.now)),
        }
    }
}
