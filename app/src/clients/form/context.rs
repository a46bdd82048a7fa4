//! What the client form shows besides its own fields.

use jargate_jose::PublicKey;
use jargate_oauth::{IdentityProvider, Scope};
use jargate_service::{ClientDetails, Error, JarReadiness, KeyStatus, Readiness, RecentCalls};

use crate::{
    clients::keys::{JwksInfo, KeyUsage},
    console::ConsoleSession,
    ui::CallResult,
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
    pub jar_readiness: JarReadiness,
    pub calls: RecentCalls,
    pub refusals: u64,
}

impl FormContext {
    pub async fn load(
        ConsoleSession { service, actor, .. }: &ConsoleSession,
        client_id: Option<&str>,
    ) -> Result<Self, Error> {
        let (saved, status) = match client_id {
            Some(id) => {
                let (details, readiness) = (service.client(actor, id).await?, service.readiness(actor, id).await?);
                let (calls, jar_readiness) =
                    (service.recent_calls(actor, id).await?, service.jar_readiness(actor, id).await?);
                let refusals = service.activity().count_refusals(actor, id).await?;
                (
                    Some(Saved { details, readiness, jar_readiness, calls, refusals }),
                    service.key_status(actor, id).await?,
                )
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
}
