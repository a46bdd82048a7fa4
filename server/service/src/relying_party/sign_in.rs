//! The steps of a sign-in. Between them it waits in the database, so any replica can take the callback.

use std::sync::Arc;

use jargate_jose::SigningKey;
use jargate_oauth::{
    ExpectedIdToken, IdToken, Identity, Issuer, Parameters, ProviderClaims, ProviderFault, ProviderMetadata,
    ProviderRequest, SignInHints, read_provider_response,
};
use jargate_store::{ExternalId, PendingSignIn, Store, StoredProvider, Transaction};
use jiff::{SignedDuration, Timestamp};

use super::{
    calls::{self, CodeExchange},
    client_secret::unseal_secret,
    discovery::DiscoveryCache,
    failure::SignInError,
    state::{BoundState, SignInPurpose},
};
use crate::{Caller, Clock, Result, jwks::JwksCache, outbound::HttpClient, passwords::address_key, vault::Vault};

/// How long a user has at the provider.
const LIFETIME: SignedDuration = SignedDuration::from_mins(30);

pub(crate) struct RelyingParty {
    store: Store,
    issuer: Issuer,
    clock: Arc<dyn Clock>,
    vault: Arc<Vault>,
    http: Arc<HttpClient>,
    jwks: Arc<JwksCache>,
    discovery: DiscoveryCache,
}

/// A browser that is to go to a provider.
pub(crate) struct SignInRequest<'a> {
    pub(crate) purpose: SignInPurpose,
    /// A random secret that only this browser can show again.
    pub(crate) browser: &'a str,
    pub(crate) caller: &'a Caller,
    pub(crate) hints: SignInHints<'a>,
    /// Comes back as [`Callback::payload`].
    pub(crate) payload: String,
}

/// A response whose `state` was this browser's, and is now used up.
pub(crate) struct Callback<'a> {
    state: BoundState<'a>,
    response: &'a Parameters,
    pending: PendingSignIn,
}

/// Whom a provider has signed in.
pub(crate) struct VerifiedUser {
    pub(crate) id: ExternalId,
    pub(crate) identity: Identity,
    pub(crate) claims: ProviderClaims,
}

impl Callback<'_> {
    pub(crate) fn payload(&self) -> &str {
        &self.pending.payload
    }
}

impl VerifiedUser {
    /// Fails if the provider has been disabled or replaced meanwhile. If not, that stays so until the commit.
    pub(crate) async fn hold_provider(&self, transaction: &Transaction) -> Result<(), SignInError> {
        let held = transaction.hold_identity_provider(&self.id.provider_id).await?;
        let is_trusted = held.is_some_and(|held| held.settings.enabled && held.settings.has_issuer(&self.id.issuer));
        if is_trusted { Ok(()) } else { Err(ProviderFault::NotAvailable.into()) }
    }
}

impl RelyingParty {
    pub(crate) fn new(
        store: Store,
        issuer: Issuer,
        clock: Arc<dyn Clock>,
        vault: Arc<Vault>,
        http: Arc<HttpClient>,
        jwks: Arc<JwksCache>,
    ) -> Self {
        Self { store, issuer, clock, vault, http, jwks, discovery: DiscoveryCache::new() }
    }

    /// The discovery document, whatever the cache holds.
    pub(crate) async fn rediscover(&self, provider: &StoredProvider) -> Result<Arc<ProviderMetadata>, ProviderFault> {
        self.discovery.forget(provider);
        self.metadata(provider).await
    }

    async fn metadata(&self, provider: &StoredProvider) -> Result<Arc<ProviderMetadata>, ProviderFault> {
        self.discovery.get(&self.http, provider, self.clock.now()).await
    }

    /// Stores a sign-in, and returns the URL at the provider where it continues.
    pub(crate) async fn begin(
        &self,
        provider: &StoredProvider,
        request: SignInRequest<'_>,
    ) -> Result<String, SignInError> {
        let SignInRequest { purpose, browser, caller, hints, payload } = request;
        let (metadata, state) = (self.metadata(provider).await?, purpose.new_state(browser)?);
        let bound = BoundState { purpose, provider_id: &provider.settings.id, browser, state: &state };

        let (pending, expires_at) =
            (PendingSignIn { issuer: metadata.issuer.clone(), payload }, self.clock.now() + LIFETIME);
        let transaction = self.store.begin().await?;
        transaction.add_pending_sign_in(bound.key_hash(), &address_key(caller.address), pending, expires_at).await?;
        transaction.commit().await?;

        let redirect_uri = &provider.settings.redirect_uri(&self.issuer);
        let (nonce, code_verifier) = (&bound.nonce(), &bound.code_verifier());
        Ok(ProviderRequest { redirect_uri, state: &state, nonce, code_verifier, hints }
            .url(&provider.settings, &metadata))
    }

    /// Uses up the sign-in that `response` answers. Another browser, provider or purpose finds none and spoils none.
    pub(crate) async fn take<'a>(
        &self,
        purpose: SignInPurpose,
        provider_id: &'a str,
        browser: &'a str,
        response: &'a Parameters,
    ) -> Result<Callback<'a>, SignInError> {
        let state = BoundState { purpose, provider_id, browser, state: response.get("state").unwrap_or_default() };
        let key_hash = state.key_hash();
        let pending = self.store.read().pending_sign_in(&key_hash, self.clock.now()).await?;
        let pending = pending.ok_or(ProviderFault::UnknownState)?;
        let transaction = self.store.begin().await?;
        if !transaction.take_pending_sign_in(&key_hash).await? {
            return Err(ProviderFault::UnknownState.into());
        }
        transaction.commit().await?;
        Ok(Callback { state, response, pending })
    }

    /// Redeems the code and verifies what comes back. `max_age` is the one that was asked for, and when.
    pub(crate) async fn complete(
        &self,
        stored: &StoredProvider,
        callback: &Callback<'_>,
        key: &SigningKey,
        max_age: Option<(u64, Timestamp)>,
    ) -> Result<VerifiedUser, SignInError> {
        let provider = &stored.settings;
        // A code must never go to another issuer than the one that made it.
        if !provider.has_issuer(&callback.pending.issuer) {
            return Err(ProviderFault::NotAvailable.into());
        }
        let metadata = self.metadata(stored).await?;
        let exchange = CodeExchange {
            http: &self.http,
            provider,
            metadata: &metadata,
            code: read_provider_response(callback.response, &metadata)?,
            code_verifier: &callback.state.code_verifier(),
            redirect_uri: &provider.redirect_uri(&self.issuer),
        };
        let secret = unseal_secret(&self.vault, stored)?.unwrap_or_default();
        let tokens = exchange.run(&secret, key, self.clock.now()).await?;

        let (issuer, client_id, nonce) = (&metadata.issuer, &provider.client_id, &callback.state.nonce());
        let expected = ExpectedIdToken { issuer, client_id, nonce, max_age, now: self.clock.now() };
        let mut claims = ProviderClaims::from(self.verify(&tokens.id_token, &metadata, expected).await?);
        if let Some((url, access_token)) = metadata.userinfo_endpoint.as_ref().zip(tokens.access_token)
            && claims.is_incomplete(provider)
        {
            claims.add_userinfo(&calls::userinfo(&self.http, url, &access_token).await?)?;
        }
        let identity = claims.identity(provider);
        let id =
            ExternalId { provider_id: provider.id.clone(), issuer: issuer.clone(), subject: identity.subject.clone() };
        Ok(VerifiedUser { id, identity, claims })
    }

    /// After a signature that fails, the keys are fetched once more: the provider may have rotated them.
    async fn verify(
        &self,
        id_token: &str,
        metadata: &ProviderMetadata,
        expected: ExpectedIdToken<'_>,
    ) -> Result<IdToken, SignInError> {
        let uri = metadata.jwks_uri.as_str();
        let verify_with = |set: &Result<Arc<_>, String>| match set {
            Ok(set) => IdToken::verify(id_token, set, expected),
            Err(cause) => Err(calls::unavailable("key set", uri, cause)),
        };
        let seen = self.jwks.fetched_keys(None, uri).await?;
        let outcome = verify_with(&seen.set);
        if let Err(ProviderFault::InvalidSignature { .. }) = outcome
            && let Some(newer) = self.jwks.newer_keys(&seen).await?
        {
            return Ok(verify_with(&newer)?);
        }
        Ok(outcome?)
    }
}
