//! Gives the pipeline what it needs from outside: the client, its keys, and whether a `jti` is spent.

use std::sync::Arc;

use jargate_jose::Jwe;
use jargate_oauth::{ClientKeys, Context, Examination, Issuer, Parameters, SingleUse, examine};
use jiff::Timestamp;

use super::authorizer::Authorizer;
use crate::{
    Result,
    configuration::{Configuration, LoadedClient},
    secret,
};

/// An authorization request, and what it is validated against.
#[derive(Clone)]
pub(super) struct ReceivedRequest {
    pub(super) parameters: Arc<Parameters>,
    pub(super) received_at: Timestamp,
    pub(super) configuration: Arc<Configuration>,
    pub(super) client: Option<Arc<LoadedClient>>,
}

impl ReceivedRequest {
    fn examine(&self, issuer: &Issuer, keys: &ClientKeys) -> Examination {
        let client = self.client.as_ref().map(|client| &client.settings);
        let context =
            Context { issuer, now: self.received_at, client, keys, encryption: self.configuration.encryption() };
        examine(&self.parameters, context)
    }
}

/// The name under which a request object's `jti` is spent.
pub(super) fn spent_id(client_id: &str, single_use: &SingleUse) -> String {
    secret::hash_parts(&["request object", client_id, &single_use.jti])
}

impl Authorizer<'_> {
    /// The one way in which a request is validated, by the endpoint and by the inspector. It spends nothing.
    pub(super) async fn validate(
        &self,
        parameters: Parameters,
        received_at: Timestamp,
    ) -> Result<(ReceivedRequest, Examination)> {
        let configuration = self.configuration.current().await?;
        let client = match parameters.get("client_id") {
            Some(client_id) => self.configuration.find_client(&configuration, client_id).await?,
            None => None,
        };
        let received = ReceivedRequest { parameters: Arc::new(parameters), received_at, configuration, client };
        let Some(client) = received.client.as_deref().filter(|_| received.parameters.get("request").is_some()) else {
            let examination = self.examine(&received, &ClientKeys::default()).await?;
            return Ok((received, examination));
        };

        let (mut keys, fetched) = self.jwks.client_keys(client).await?;
        let test_keys = client.test_keys.iter().filter(|test_key| test_key.expires_at > received_at);
        keys.uploaded.extend(test_keys.map(|test_key| test_key.key.clone()));
        let mut examination = self.examine(&received, &keys).await?;
        if examination.might_need_newer_keys() && self.jwks.renew_keys(&mut keys, fetched).await? {
            examination = self.examine(&received, &keys).await?;
        }
        if let Some(single_use) = examination.single_use()
            && Box::pin(self.store.read().is_spent(&spent_id(&client.settings.client_id, single_use))).await?
        {
            examination.mark_replayed();
        }
        Ok((received, examination))
    }

    /// A signature check is cheap enough to do in place. A private key operation is not.
    async fn examine(&self, received: &ReceivedRequest, keys: &ClientKeys) -> Result<Examination> {
        if !received.parameters.get("request").is_some_and(Jwe::is_compact) {
            return Ok(received.examine(self.issuer, keys));
        }
        let (received, issuer, keys) = (received.clone(), self.issuer.clone(), keys.clone());
        self.decryption_workers.acquire().await?.run(move || received.examine(&issuer, &keys)).await
    }
}
