//! What the client form shows besides its own fields.

use jargate_jose::PublicKey;
use jargate_oauth::{IdentityProvider, Scope};
use jargate_service::{ClientDetails, Error, KeyStatus, Readiness, Verdict};

use crate::{
    clients::keys::{JwksInfo, KeyUsage},
    console::ConsoleSession,
    ui::{CallResult, pluralize},
};

pub struct FormContext {
    /// Absent while a client is being added.
    pub saved: Option<Saved>,
    pub scopes: Vec<Scope>,
    pub providers: Vec<IdentityProvider>,
    pub usage: KeyUsage,
    pub jwks: Option<CallResult<JwksInfo>>,
}

pub struct Saved {
    pub details: ClientDetails,
    pub readiness: Readiness,
}

impl FormContext {
    pub async fn load(
        ConsoleSession { service, actor, .. }: &ConsoleSession,
        client_id: Option<&str>,
    ) -> Result<Self, Error> {
        let (saved, status) = match client_id {
            Some(id) => {
                let (details, readiness) = (service.client(actor, id).await?, service.readiness(actor, id).await?);
                (Some(Saved { details, readiness }), service.key_status(actor, id).await?)
            }
            None => (None, KeyStatus::default()),
        };
        let usage = KeyUsage { by_thumbprint: status.last_used, now: service.now() };
        let jwks = status.last_fetch.map(|fetch| Ok(usage.describe_fetch(fetch)));
        let providers = service.identity_providers().list(actor).await?;
        Ok(Self { saved, scopes: service.scopes(actor).await?, providers, usage, jwks })
    }

    pub fn client_id(&self) -> Option<&str> {
        Some(&self.saved.as_ref()?.details.client.client_id)
    }

    pub fn saved_keys(&self) -> Vec<PublicKey> {
        self.saved.as_ref().and_then(|saved| saved.details.client.plain_keys().ok()).unwrap_or_default()
    }

    /// What turning Require JAR on would break. If there is anything, that step needs confirmation.
    pub fn lockout(&self) -> Option<String> {
        let saved = self.saved.as_ref().filter(|saved| !saved.details.client.require_jar)?;
        let Verdict::PlainTraffic { count, last_day, .. } = saved.readiness.verdict() else { return None };
        let (requests, day) = (pluralize(count, "plain request"), last_day.strftime("%A %-d %B"));
        Some(format!("It sent {requests} this past week, most recently on {day}. Once you save, those are refused."))
    }
}
