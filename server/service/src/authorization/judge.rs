//! Gives the pipeline what it needs from the world: the client, its keys, and whether a `jti` is spent.

use std::sync::Arc;

use jargate_jose::Jwe;
use jargate_oauth::{ClientKeys, Context, Examination, Issuer, KeySource, Parameters, SingleUse, examine};
use jiff::Timestamp;

use crate::{
    Result, Service,
    configuration::{Configuration, LoadedClient},
    jwks::FetchedKeys,
    secret,
};

/// An authorization request, and what it is judged against.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) parameters: Arc<Parameters>,
    pub(super) received_at: Timestamp,
    pub(super) configuration: Arc<Configuration>,
    pub(super) client: Option<Arc<LoadedClient>>,
}

impl Case {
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

impl Service {
    /// The one way in which a request is judged, by the endpoint and by the inspector. It spends nothing.
    pub(super) async fn judge(&self, parameters: Parameters, received_at: Timestamp) -> Result<(Case, Examination)> {
        let configuration = self.configuration().await?;
        let client = match parameters.get("client_id") {
            Some(client_id) => self.find_client(&configuration, client_id).await?,
            None => None,
        };
        let case = Case { parameters: Arc::new(parameters), received_at, configuration, client };
        let Some(client) = case.client.as_deref().filter(|_| case.parameters.get("request").is_some()) else {
            let examination = self.examine(&case, &ClientKeys::default()).await?;
            return Ok((case, examination));
        };

        let (mut keys, fetched) = self.client_keys(client).await?;
        let test_keys = client.test_keys.iter().filter(|test_key| test_key.expires_at > received_at);
        keys.uploaded.extend(test_keys.map(|test_key| test_key.key.clone()));
        let mut examination = self.examine(&case, &keys).await?;
        if examination.might_need_newer_keys() && self.renew_keys(&mut keys, fetched).await? {
            examination = self.examine(&case, &keys).await?;
        }
        if let Some(single_use) = examination.single_use()
            && Box::pin(self.read().is_spent(&spent_id(&client.settings.client_id, single_use))).await?
        {
            examination.mark_replayed();
        }
        Ok((case, examination))
    }

    /// A signature check is cheap enough to do in place. A private key operation is not.
    async fn examine(&self, case: &Case, keys: &ClientKeys) -> Result<Examination> {
        if !case.parameters.get("request").is_some_and(Jwe::is_compact) {
            return Ok(case.examine(self.issuer(), keys));
        }
        let (case, issuer, keys) = (case.clone(), self.issuer().clone(), keys.clone());
        self.0.decryption_workers.turn().await?.run(move || case.examine(&issuer, &keys)).await
    }

    /// The keys of a client's active source, for request objects and assertions alike.
    pub(crate) async fn client_keys(&self, client: &LoadedClient) -> Result<(ClientKeys, Option<FetchedKeys>)> {
        let fetched = match client.settings.key_source() {
            Some(KeySource::JwksUri(uri)) => Some(self.fetched_keys(&client.settings.client_id, uri).await?),
            _ => None,
        };
        let keys =
            ClientKeys { uploaded: client.plain_keys.clone(), fetched: fetched.as_ref().map(|it| it.set.clone()) };
        Ok((keys, fetched))
    }

    /// Puts a newer fetched set into `keys`, and returns whether there was one.
    pub(crate) async fn renew_keys(&self, keys: &mut ClientKeys, seen: Option<FetchedKeys>) -> Result<bool> {
        let Some(seen) = seen else { return Ok(false) };
        let newer = self.newer_keys(&seen).await?;
        Ok(newer.map(|set| keys.fetched = Some(set)).is_some())
    }
}
