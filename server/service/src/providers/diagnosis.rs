//! Test connection and Test sign-in. They work on a disabled provider too, and create no user or session.

use std::sync::Arc;

use jargate_oauth::{Identity, Parameters, ProviderClaims, ProviderFault, ProviderMetadata, SignInHints};
use jargate_store::{JwksFetch, Role, StoredProvider, User};
use tracing::instrument;

use super::{
    console::role_for,
    context::{IdentityProviders, stored},
};
use crate::{
    Admin, Error, Result,
    relying_party::{SignInError, SignInPurpose, SignInRequest, VerifiedUser},
};

/// What was found at a provider whose discovery document could be read.
#[derive(Clone, Debug)]
pub struct ConnectionReport {
    pub metadata: Arc<ProviderMetadata>,
    /// Why an endpoint that the server calls could not be called, a sentence each.
    pub endpoint_errors: Vec<String>,
    /// What the document does not list of the settings, a sentence each.
    pub warnings: Vec<String>,
    pub keys: JwksFetch,
}

/// What a real sign-in would have led to.
#[derive(Clone, Debug)]
pub struct TestedUser {
    pub claims: ProviderClaims,
    pub identity: Identity,
    /// The user that it would update in place of creating one.
    pub existing: Option<User>,
    pub console_role: Option<Role>,
}

impl IdentityProviders<'_> {
    /// Fetches the discovery document and the keys, whatever the caches hold.
    #[instrument(level = "debug", skip_all)]
    pub async fn test_connection(&self, _: Admin<'_>, id: &str) -> Result<Result<ConnectionReport, ProviderFault>> {
        let provider = stored(self.store.read(), id).await?;
        let metadata = match self.relying_party.rediscover(&provider).await {
            Ok(metadata) => metadata,
            Err(fault) => return Ok(Err(fault)),
        };
        let called = std::iter::once(&metadata.token_endpoint).chain(&metadata.userinfo_endpoint);
        let refused = |url: &url::Url| self.http.check(url.as_str()).err().map(|cause| format!("{url}: {cause}"));
        Ok(Ok(ConnectionReport {
            endpoint_errors: called.filter_map(refused).collect(),
            warnings: metadata.warnings(&provider.settings),
            keys: self.jwks.refresh_provider_keys(metadata.jwks_uri.as_str()).await,
            metadata: metadata.clone(),
        }))
    }

    /// The URL at the provider where a test begins. It is bound to the caller's console session.
    #[instrument(level = "debug", skip_all)]
    pub async fn begin_test(
        &self,
        admin: Admin<'_>,
        id: &str,
        force_login: bool,
    ) -> Result<Result<String, ProviderFault>> {
        let request = SignInRequest {
            purpose: SignInPurpose::Test,
            browser: admin.0.session_hash().ok_or(Error::Forbidden)?,
            caller: &admin.0.caller,
            hints: SignInHints { force_login, ..SignInHints::default() },
            payload: String::new(),
        };
        with_fault(self.relying_party.begin(&stored(self.store.read(), id).await?, request).await)
    }

    /// Takes the provider's response to [`IdentityProviders::begin_test`].
    #[instrument(level = "debug", skip_all)]
    pub async fn finish_test(
        &self,
        admin: Admin<'_>,
        id: &str,
        response: &Parameters,
    ) -> Result<Result<TestedUser, ProviderFault>> {
        let session_hash = admin.0.session_hash().ok_or(Error::Forbidden)?;
        with_fault(self.tested_user(&stored(self.store.read(), id).await?, session_hash, response).await)
    }

    async fn tested_user(
        &self,
        provider: &StoredProvider,
        session_hash: &str,
        response: &Parameters,
    ) -> Result<TestedUser, SignInError> {
        let configuration = self.configuration.current().await?;
        let callback =
            self.relying_party.take(SignInPurpose::Test, &provider.settings.id, session_hash, response).await?;
        let VerifiedUser { id, identity, claims } =
            self.relying_party.complete(provider, &callback, configuration.signing_key(), None).await?;
        let existing = self.store.read().external_user(&id.issuer, &id.subject).await?.map(|stored| stored.user);
        Ok(TestedUser { console_role: role_for(&provider.settings, &identity.groups), claims, identity, existing })
    }
}

/// For a test, a fault is a result like any other.
fn with_fault<T>(outcome: Result<T, SignInError>) -> Result<Result<T, ProviderFault>> {
    outcome.map(Ok).or_else(|error| error.into_fault().map(Err))
}
