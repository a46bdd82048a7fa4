//! Gives the pipeline what it needs from outside: the client, its keys, whether a `jti` is spent, and whom
//! `id_token_hint` names.

use std::sync::Arc;

use jargate_jose::Jwe;
use jargate_oauth::{Client, ClientKeys, Context, Examination, Issuer, Parameters, examine, examine_pushed};
use jiff::Timestamp;
use uuid::Uuid;

use super::{authorizer::Authorizer, origin::Origin};
use crate::{
    Result,
    configuration_cache::{Configuration, LoadedClient},
    id_token::IdTokenHint,
    single_use,
};

/// An authorization request, and what it is validated against.
#[derive(Clone)]
pub(super) struct ReceivedRequest {
    pub(super) parameters: Arc<Parameters>,
    pub(super) origin: Origin,
    /// When the browser brought it or its `request_uri`. During a push, the time of that.
    pub(super) received_at: Timestamp,
    pub(super) configuration: Arc<Configuration>,
    pub(super) client: Option<Arc<LoadedClient>>,
    /// The user that `id_token_hint` names.
    pub(super) expected_user: Option<Uuid>,
}

impl ReceivedRequest {
    /// The time that it is validated at. A pushed request outlives its object.
    pub(super) fn checked_at(&self) -> Timestamp {
        self.origin.push().map_or(self.received_at, |push| push.at)
    }

    pub(super) fn settings(&self) -> Option<&Client> {
        self.client.as_ref().map(|client| &client.settings)
    }

    fn examine(&self, issuer: &Issuer, keys: &ClientKeys) -> Examination {
        let (now, client) = (self.checked_at(), self.settings());
        let context = Context { issuer, now, client, keys, encryption: self.configuration.encryption() };
        match self.origin.push() {
            Some(push) => examine_pushed(&self.parameters, push, context),
            None => examine(&self.parameters, context),
        }
    }
}

impl Authorizer<'_> {
    /// Now, in whole milliseconds: tickets and evidence keep no more, and must be validated at the same time again.
    pub(super) fn time_of_arrival(&self) -> Timestamp {
        let now = self.clock.now();
        Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now)
    }

    /// The one way in which a new request is validated, by the endpoints and by the inspector. It spends nothing.
    pub(super) async fn validate(
        &self,
        parameters: Parameters,
        origin: Origin,
        received_at: Timestamp,
    ) -> Result<(ReceivedRequest, Examination)> {
        let (received, mut examination) = self.revalidate(parameters, origin, received_at).await?;
        if let Some((client, object)) = received.client.as_deref().zip(examination.single_use())
            && Box::pin(single_use::is_jti_spent(self.store.read(), &client.settings.client_id, object)).await?
        {
            examination.mark_replayed();
        }
        Ok((received, examination))
    }

    /// Every check but that of the `jti`, which a request that is in progress may have spent itself.
    pub(super) async fn revalidate(
        &self,
        parameters: Parameters,
        origin: Origin,
        received_at: Timestamp,
    ) -> Result<(ReceivedRequest, Examination)> {
        let mut received = self.receive(parameters, origin, received_at).await?;
        let mut examination = self.examine_with_client_keys(&received).await?;
        if let Some(hint) = examination.id_token_hint() {
            match IdTokenHint::verify(hint, self.issuer, &received.configuration.keys.verifying) {
                Some(hint) => received.expected_user = Some(hint.user_id),
                None => examination.mark_invalid_id_token_hint(),
            }
        }
        Ok((received, examination))
    }

    /// Finds the client and the configuration that a request is validated against.
    pub(super) async fn receive(
        &self,
        parameters: Parameters,
        origin: Origin,
        received_at: Timestamp,
    ) -> Result<ReceivedRequest> {
        let configuration = self.configuration.current().await?;
        let client = match parameters.get("client_id") {
            Some(client_id) => self.configuration.find_client(&configuration, client_id).await?,
            None => None,
        };
        let parameters = Arc::new(parameters);
        Ok(ReceivedRequest { parameters, origin, received_at, configuration, client, expected_user: None })
    }

    async fn examine_with_client_keys(&self, received: &ReceivedRequest) -> Result<Examination> {
        let Some(client) = received.client.as_deref().filter(|_| received.parameters.get("request").is_some()) else {
            return self.examine(received, &ClientKeys::default()).await;
        };
        let (mut keys, fetched) = self.jwks.client_keys(client).await?;
        let test_keys = client.test_keys.iter().filter(|test_key| test_key.expires_at > received.checked_at());
        keys.uploaded.extend(test_keys.map(|test_key| test_key.key.clone()));
        let examination = self.examine(received, &keys).await?;
        if examination.might_need_newer_keys() && self.jwks.renew_keys(&mut keys, fetched).await? {
            return self.examine(received, &keys).await;
        }
        Ok(examination)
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
