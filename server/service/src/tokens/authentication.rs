//! Client authentication (RFC 6749 section 2.3). A client can use only the method that it is registered with.

use std::sync::Arc;

use jargate_jose::PublicKey;
use jargate_oauth::{Assertion, AssertionError, AuthenticationMethod};

use super::{
    call::{ClientCall, ClientEndpoint},
    context::Tokens,
    credentials::{Credentials, Reading},
    fault::CallFault,
    refusal::{CallError, Result},
};
use crate::{
    accepted_secrets::accepted_hashes,
    configuration::{Configuration, LoadedClient},
    secret,
};

/// A client that has proved who it is, as far as its method can.
pub(super) struct Authenticated {
    pub(super) client: Arc<LoadedClient>,
    pub(super) configuration: Arc<Configuration>,
    /// The key that verified its assertion.
    pub(super) key: Option<PublicKey>,
}

/// The client that a call names, before it is authenticated.
struct NamedClient {
    client: Arc<LoadedClient>,
    /// Absent if no secret was sent.
    secret_matches: Option<bool>,
}

impl Tokens<'_> {
    /// Authenticates a call. An assertion's `jti` is spent.
    pub(super) async fn authenticate(
        &self,
        call: &ClientCall,
        Credentials { readings, assertion }: Credentials,
        endpoint: ClientEndpoint,
    ) -> Result<Authenticated> {
        let configuration = self.configuration.current().await?;
        let named = self.find_named_client(&configuration, &readings).await?;
        // Syntax comes first, so that its errors do not depend on whether the client exists.
        let assertion = call.check_not_repeated(endpoint).and(assertion);
        let Some(named) = named else {
            assertion?;
            return Err(if readings.is_empty() { CallFault::ClientIdMissing } else { CallFault::UnknownClient }.into());
        };
        let of_client = |error: CallError| error.of_client(&named.client);
        let assertion = assertion.map_err(|fault| of_client(fault.into()))?;
        let key = self.verify(call, &named, assertion, endpoint).await.map_err(of_client)?;
        Ok(Authenticated { client: named.client, configuration, key })
    }

    /// The refusal of a call whose header or body could not be read.
    pub(super) async fn refuse_unreadable(&self, call: &ClientCall, fault: CallFault) -> CallError {
        let readings = Credentials::of(call).readings;
        let named = async { self.find_named_client(&*self.configuration.current().await?, &readings).await };
        match named.await {
            Ok(Some(named)) => CallError::from(fault).of_client(&named.client),
            Ok(None) | Err(_) => fault.into(),
        }
    }

    /// The first client whose secret is right, or else the last that exists: it has the longest id.
    async fn find_named_client(
        &self,
        configuration: &Configuration,
        readings: &[Reading],
    ) -> Result<Option<NamedClient>> {
        let mut named = None;
        for Reading { client_id, secrets } in readings {
            let Some(client) = self.configuration.find_client(configuration, client_id).await? else { continue };
            let secret_matches = (!secrets.is_empty()).then(|| self.has_secret(&client, secrets)).transpose()?;
            named = Some(NamedClient { client, secret_matches });
            if secret_matches == Some(true) {
                break;
            }
        }
        Ok(named)
    }

    /// Whether a reading of the secret is right, which is recorded as its use.
    fn has_secret(&self, client: &LoadedClient, secrets: &[String]) -> Result<bool> {
        let (Some(current), now) = (&client.secret_hash, self.clock.now()) else { return Ok(false) };
        for hash in accepted_hashes(current, client.previous_secret.as_ref(), now) {
            for sent in secrets {
                if self.vault.is_client_secret(hash, &client.settings.client_id, sent)? {
                    self.event_log.secret_uses.record(hash, now);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Returns the key that verified the assertion, if there is one.
    async fn verify(
        &self,
        call: &ClientCall,
        NamedClient { client, secret_matches }: &NamedClient,
        assertion: Option<Assertion>,
        endpoint: ClientEndpoint,
    ) -> Result<Option<PublicKey>> {
        if call.form.get("client_id").is_some_and(|id| id != client.settings.client_id) {
            return Err(CallFault::ClientIdMismatch.into());
        }
        if !client.settings.enabled {
            return Err(CallFault::ClientDisabled.into());
        }
        let registered = client.settings.client_authentication_method;
        let sent = match (&assertion, secret_matches) {
            (Some(_), _) => AuthenticationMethod::PrivateKeyJwt,
            (None, Some(_)) => AuthenticationMethod::ClientSecretBasic,
            (None, None) => AuthenticationMethod::Public,
        };
        if sent != registered {
            return Err(CallFault::WrongAuthenticationMethod { sent, registered }.into());
        }
        match (assertion, secret_matches) {
            (Some(assertion), _) => self.spend_assertion(client, &assertion, endpoint).await.map(Some),
            (None, Some(false)) => Err(CallFault::WrongSecret.into()),
            (None, Some(true) | None) => Ok(None),
        }
    }

    async fn spend_assertion(
        &self,
        client: &LoadedClient,
        assertion: &Assertion,
        endpoint: ClientEndpoint,
    ) -> Result<PublicKey> {
        let (mut keys, fetched) = self.jwks.client_keys(client).await?;
        let mut verified = assertion.verify(&keys, self.issuer, endpoint.into(), self.clock.now());
        let might_be_rotated = matches!(&verified, Err(AssertionError::Jwt(fault)) if fault.might_need_newer_keys());
        if might_be_rotated && self.jwks.renew_keys(&mut keys, fetched).await? {
            verified = assertion.verify(&keys, self.issuer, endpoint.into(), self.clock.now());
        }
        let verified = verified.map_err(CallFault::from)?;

        let id = secret::hash_parts(&["client assertion", &client.settings.client_id, &verified.jti]);
        let transaction = self.store.begin().await?;
        if !transaction.spend(id, verified.worthless_at).await? {
            return Err(CallFault::AssertionReplayed.into());
        }
        transaction.commit().await?;
        Ok(verified.key)
    }
}
