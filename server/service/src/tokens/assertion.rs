//! Checking a client assertion with the client's keys, and using it once.

use jargate_oauth::{AssertionContext, AssertionExamination, ClientKeys, VerifiedAssertion, examine_assertion};

use super::{call::ClientEndpoint, context::Tokens};
use crate::{Result, configuration_cache::LoadedClient, secret};

pub(super) fn assertion_id(client: &LoadedClient, assertion: &VerifiedAssertion) -> String {
    secret::hash_parts(&["client assertion", &client.settings.client_id, &assertion.jti])
}

impl Tokens<'_> {
    pub(super) fn assertion_context<'a>(
        &'a self,
        client: Option<&'a LoadedClient>,
        endpoint: ClientEndpoint,
    ) -> AssertionContext<'a> {
        let client = client.map(|client| &client.settings);
        AssertionContext { issuer: self.issuer, endpoint: endpoint.into(), now: self.clock.now(), client, keys: None }
    }

    /// Runs the pipeline, and again with newer keys if the client may have rotated them.
    pub(super) async fn examine_assertion(
        &self,
        text: &str,
        client: &LoadedClient,
        endpoint: ClientEndpoint,
    ) -> Result<AssertionExamination> {
        let examine = |keys: &ClientKeys| {
            examine_assertion(
                text,
                AssertionContext { keys: Some(keys), ..self.assertion_context(Some(client), endpoint) },
            )
        };
        let (mut keys, fetched) = self.jwks.client_keys(client).await?;
        let examination = examine(&keys);
        if examination.might_need_newer_keys() && self.jwks.renew_keys(&mut keys, fetched).await? {
            return Ok(examine(&keys));
        }
        Ok(examination)
    }

    /// Runs the pipeline, and spends the `jti` of an assertion that passes it.
    pub(super) async fn use_assertion(
        &self,
        text: &str,
        client: &LoadedClient,
        endpoint: ClientEndpoint,
    ) -> Result<AssertionExamination> {
        let mut examination = self.examine_assertion(text, client, endpoint).await?;
        if let Ok(assertion) = examination.verdict()
            && !self.spend(assertion_id(client, &assertion), assertion.worthless_at).await?
        {
            examination.mark_replayed();
        }
        Ok(examination)
    }
}
